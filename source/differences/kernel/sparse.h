#ifndef polariton_differences_kernel_sparse_h
#define polariton_differences_kernel_sparse_h

#include <array>
#include <cstdint>
#include <vector>

namespace Polariton::internal::Kernel
{
/// A sparse matrix whose columns alternate between two numberings.
class SparseMatrix
{
public:
  struct Entry
  {
    std::array<std::uint32_t, 2> column;
    double weight;
  };

  SparseMatrix() = default;

  explicit SparseMatrix(const std::vector<std::vector<Entry>> &rows);

  /// Add the product with @p x to @p y.
  void
  add_product(int numbering, const double *x, double *y) const;

private:
  /// Rows are stored interleaved in slices, so that their sums do not wait for each other.
  static constexpr std::size_t slice = 4;

  std::size_t n_rows = 0;
  std::vector<std::uint32_t> row_order;
  std::vector<std::size_t> slice_begin = {0};
  std::array<std::vector<std::uint32_t>, 2> columns;
  std::vector<double> weights;
};
} // namespace Polariton::internal::Kernel

#endif
