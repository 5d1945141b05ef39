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
  batch.across_rows[lane] = across_rows;
  for (int i = 0; i < width; ++i)
    batch.along_row[i][lane] = along_row[i];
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
  for (const Batch &batch : batches)
    {
      for_each_pack<Number>(0, lanes, [&](const Place<Number> squares) {
        Number total = {};
        for_each_pack<Number>(0, width, [&](const Place<Number> columns) {
          const auto sum_of_rows = [&](const int lane) {
            const Weights &weights = batch.across_rows[squares.index + lane];
            const Place<Number> first = columns + batch.first_nodes[squares.index + lane];
            Number sum = weights[0] * value(first);
            for (Offset j = 1; j < width; ++j)
              sum += weights[j] * value(first + j * row_stride);
            return sum;
          };
          transpose<Number>(sum_of_rows, [&](const int i, const Number sums) {
            if (columns.index + i < width)
              total += squares.read(batch.along_row[columns.index + i].data()) * sums;
          });
        });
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
