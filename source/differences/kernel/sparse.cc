#include "differences/kernel/sparse.h"

#include <algorithm>

namespace Polariton::internal::Kernel
{
SparseMatrix::SparseMatrix(const std::vector<std::vector<Entry>> &rows)
{
  for (std::uint32_t i = 0; i < rows.size(); ++i)
    if (!rows[i].empty())
      row_order.push_back(i);
  n_rows = row_order.size();

  // Sorting nearby rows by length leaves little to pad, and keeps them near in memory.
  const auto is_longer = [&](const auto a, const auto b) {
    return rows[a].size() > rows[b].size();
  };
  for (std::size_t i = 0; i < n_rows; i += 64 * slice)
    std::stable_sort(row_order.data() + i, row_order.data() + std::min(i + 64 * slice, n_rows),
                     is_longer);

  for (std::size_t first = 0; first < n_rows; first += slice)
    {
      for (std::size_t j = 0; j < rows[row_order[first]].size(); ++j)
        for (std::size_t i = first; i < first + slice; ++i)
          {
            const std::vector<Entry> &row = rows[row_order[std::min(i, n_rows - 1)]];
            const Entry entry = j < row.size() ? row[j] : Entry{row[0].column, 0};
            columns[0].push_back(entry.column[0]);
            columns[1].push_back(entry.column[1]);
            weights.push_back(entry.weight);
          }
      slice_begin.push_back(weights.size());
    }
}

void
SparseMatrix::add_product(const int numbering, const double *const x, double *const y) const
{
  const std::uint32_t *const column = columns[numbering].data();
  for (std::size_t s = 0; s + 1 < slice_begin.size(); ++s)
    {
      std::array<double, slice> sums{};
      for (std::size_t k = slice_begin[s]; k < slice_begin[s + 1]; k += slice)
#pragma GCC unroll 4
        for (std::size_t i = 0; i < slice; ++i)
          sums[i] += weights[k + i] * x[column[k + i]];
      for (std::size_t i = 0; i < slice && s * slice + i < n_rows; ++i)
        y[row_order[s * slice + i]] += sums[i];
    }
}
} // namespace Polariton::internal::Kernel
