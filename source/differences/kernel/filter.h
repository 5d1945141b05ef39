#ifndef polariton_differences_kernel_filter_h
#define polariton_differences_kernel_filter_h

#include "differences/kernel/sweep.h"

namespace Polariton::internal::Kernel
{
/**
 * Sixth-order dissipation on a box of nodes: minus `inverse_volume` times the sum over the axes of
 * D3^T weight D3, where D3 is the third difference over a window of four nodes. In this form it
 * removes energy whatever the weights, so windows can be left out freely.
 */
class Filter
{
public:
  /// The box lies in arrays that are laid out by @p block.
  Filter(const Grid &block, const std::array<int, 3> &size, const std::vector<int> &axes);

  /// Filter `u + factor v`. Both point at the first node of the box.
  void
  evaluate(const double *u, double factor, const double *v, double *scratch);

  /// Add a multiple of the result to an array.
  void
  add_to(double *array, double factor) const;

  Offset
  scratch_size() const;

  /// The layout of the arrays below. A window's weight is at its first node; an axis
  /// without windows has no weights.
  Grid grid;
  std::array<std::vector<double>, 3> weight;
  std::vector<double> inverse_volume;

private:
  std::array<Offset, 3> block_stride;
  std::vector<double> result;
};
} // namespace Polariton::internal::Kernel

#endif
