#include "differences/kernel/panels.h"

#include "differences/kernel/dispatch.h"

namespace Polariton::internal::Kernel
{
namespace
{
/// How many weights ahead of the loop memory is asked for.
constexpr Offset lookahead = 512;
} // namespace

void
Panels::add(const std::size_t first_row, const Panel &panel)
{
  if (panel.empty())
    return;
  Extent &extent = extents.emplace_back(Extent{first_row, 0});
  const auto append = [&](const Column &column, const std::array<double, lanes> &values) {
    columns[0].push_back(column[0]);
    columns[1].push_back(column[1]);
    weights.insert(weights.end(), values.begin(), values.end());
    ++extent.n_columns;
  };
  for (const auto &[column, values] : panel)
    append(column, values);
  while (extent.n_columns % n_sums != 0)
    append(panel.begin()->first, {});
}

void
Panels::add_product(const int numbering, const double *const x, double *const y) const
{
  dispatch([&](auto pack) {
    using Number = decltype(pack);
    constexpr Offset width = Place<Number>::width;
    constexpr Offset n_packs = lanes / width;
    const std::uint32_t *column = columns[numbering].data();
    const double *weight = weights.data();
    for (const auto [first_row, n_columns] : extents)
      {
        Number sums[n_sums][n_packs] = {}; // NOLINT(*-avoid-c-arrays): keeps a pack's attributes
        for (std::size_t j = 0; j < n_columns; j += n_sums)
          for (auto &sum : sums)
            {
              Place<Number>{lookahead}.prefetch(weight);
              const double value = x[*column++];
              for (Offset p = 0; p < n_packs; ++p, weight += width)
                sum[p] += Place<Number>{0}.read(weight) * value;
            }
        for (Offset p = 0; p < n_packs; ++p)
          {
            const Place<Number> i = {p * width};
            i.write(y + first_row, i.read(y + first_row) + (sums[0][p] + sums[1][p]));
          }
      }
  });
}
} // namespace Polariton::internal::Kernel
