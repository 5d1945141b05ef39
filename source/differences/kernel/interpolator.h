#ifndef polariton_differences_kernel_interpolator_h
#define polariton_differences_kernel_interpolator_h

#include "differences/kernel/aligned.h"

#include <array>

namespace Polariton::internal::Kernel
{
/**
 * Interpolation from squares of nodes in a two-dimensional block. Their weights are products of one
 * along each axis, and serve every array of the block.
 */
class Interpolator
{
public:
  static constexpr int width = 5;
  using Weights = std::array<double, width>;

  explicit Interpolator(Offset row_stride);

  /// Returns the place of the square's value among those of evaluate().
  std::size_t
  add(Offset first_node, const Weights &along_row, const Weights &across_rows);

  /// Write the values of @p u, less those of @p v unless it is null.
  void
  evaluate(const double *u, const double *v, double *values) const;

  /// How many values that is: the squares in whole cache lines.
  std::size_t
  n_values() const;

private:
  /// The rows of a square are summed in one register. Transposed, each square then has one lane.
  struct alignas(lanes * sizeof(double)) Batch
  {
    std::array<std::array<double, lanes>, width> along_row;
    std::array<std::array<double, lanes>, width> across_rows;
    std::array<Offset, lanes> first_nodes;
  };

  template <typename Number, typename Value>
  void
  interpolate(Value value, double *values) const;

  Offset row_stride;
  std::vector<Batch> batches;
  std::size_t n_squares = 0;
};
} // namespace Polariton::internal::Kernel

#endif
