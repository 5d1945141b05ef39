#include "differences/kernel/interpolator.h"

#include "differences/kernel/dispatch.h"
#include "differences/kernel/transpose.h"

namespace Polariton::internal::Kernel
{
Interpolator::Interpolator(const Offset row_stride)
  : row_stride(row_stride)
{
}

std::size_t
Interpolator::add(const Offset first_node, const Weights &along_row, const Weights &across_rows)
{
  const std::size_t lane = n_squares % lanes;
  Batch &batch = lane == 0 ? batches.emplace_back() : batches.back();
  batch.first_nodes[lane] = first_node;
  for (int i = 0; i < width; ++i)
    {
      batch.along_row[i][lane] = along_row[i];
      batch.across_rows[i][lane] = across_rows[i];
    }
  return n_squares++;
}

std::size_t
Interpolator::n_values() const
{
  return batches.size() * lanes;
}

template <typename Number, typename Value>
void
Interpolator::interpolate(const Value value, double *values) const
{
  constexpr int n_lanes = Place<Number>::width;
  for (const Batch &batch : batches)
    {
      for_each_pack<Number>(0, lanes, [&](const Place<Number> squares) {
        Number total = {};
        const auto add_column = [&](const int i, const Number sums) {
          if (i < width)
            total += squares.read(batch.along_row[i].data()) * sums;
        };
        transpose<Number>(
          [&](const int lane) {
            const Place<Number> first = {batch.first_nodes[squares.index + lane]};
            Number sum = batch.across_rows[0][squares.index + lane] * value(first);
            for (Offset j = 1; j < width; ++j)
              sum += batch.across_rows[j][squares.index + lane] * value(first + j * row_stride);
            return sum;
          },
          add_column);

        // A column that the register had no room for is fetched value by value.
        for (int i = n_lanes; i < width; ++i)
          {
            const auto row = [&](const Offset j) {
              Number result;
              for (int lane = 0; lane < n_lanes; ++lane)
                result[lane] = value(
                  Place<double>{batch.first_nodes[squares.index + lane] + i + j * row_stride});
              return squares.read(batch.across_rows[j].data()) * result;
            };
            Number sums = row(0);
            for (Offset j = 1; j < width; ++j)
              sums += row(j);
            add_column(i, sums);
          }
        squares.write(values, total);
      });
      values += lanes;
    }
}

void
Interpolator::evaluate(const double *const u, const double *const v, double *const values) const
{
  const auto plain = [u](const auto i) { return i.read(u); };
  const auto difference = [u, v](const auto i) { return i.read(u) - i.read(v); };
  dispatch([&](auto pack) {
    if (v == nullptr)
      interpolate<decltype(pack)>(plain, values);
    else
      interpolate<decltype(pack)>(difference, values);
  });
}
} // namespace Polariton::internal::Kernel
