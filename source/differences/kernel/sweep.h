#ifndef polariton_differences_kernel_sweep_h
#define polariton_differences_kernel_sweep_h

#include "differences/kernel/recursion.h"

#include <array>
#include <vector>

namespace Polariton::internal::Kernel
{
/// Nodes around a block, on each side of each axis in use, that its arrays have room for.
inline constexpr int halo = 3;

/// Doubles before and after an array that a loop may read, so that it can run in whole vectors.
inline constexpr int slack = 2 * lanes;

/// The nodes from @p begin up to @p end of a row.
struct Span
{
  int begin;
  int end;
};

/// The stepped nodes of a block and how they lie in memory. Axis 0 is contiguous.
struct Grid
{
  Grid() = default;

  /// Rows start on a cache line, and their stride avoids aliasing in the cache.
  Grid(int dim, const std::array<int, 3> &size);

  /// The distance in memory from one node to another.
  Offset
  offset(const std::array<int, 3> &from, const std::array<int, 3> &to) const
  {
    return (to[0] - from[0]) + (to[1] - from[1]) * stride[1] + (to[2] - from[2]) * stride[2];
  }

  /// Call `action(span)` for the stepped parts of a row.
  template <typename Action>
  void
  for_each_span(const int row, const Action &action) const
  {
    const Span whole = {0, size[0]};
    const Span *span = spans.empty() ? &whole : spans[row].data();
    for (const Span *end = span + (spans.empty() ? 1 : spans[row].size()); span != end; ++span)
      action(*span);
  }

  int dim = 1;
  std::array<int, 3> size{};
  std::array<Offset, 3> stride{};

  /// The length of one array, and the place in it of the first stepped node.
  Offset length = 0;
  Offset origin = 0;

  /// For each row of a two-dimensional grid with holes; empty if there are none.
  std::vector<std::vector<Span>> spans;
};

/**
 * The coefficients of one step. With L = (c0 dt)^2 / mu times the Laplacian and V = E - E_previous,
 * the drive is L2 E at order 2, and at order 4
 *
 *     L4 (E + rho V) + beta / m L2 (L2 E - load_weight S).
 */
struct Operator
{
  int order = 4;
  double rho = 0;
  double beta = 0;
  double load_weight = 1;

  /// Of the second difference along each axis of a Cartesian grid.
  std::array<double, 3> weight{};

  /// An analytic direction adds -shift E to L E.
  double shift = 0;

  /**
   * Empty on a Cartesian grid. On a mapped one, four arrays laid out like a field: the weights of
   * the second and of the first difference along axis 0, then those along axis 1.
   */
  AlignedVector metric;
};

/// The doubles of scratch space that sweep() needs.
Offset
sweep_scratch(const Grid &grid);

/**
 * Take one component of a block one step on, in a single pass through memory. @p fields point at
 * the first stepped node, and their halos must be filled.
 */
void
sweep(const Grid &grid,
      const Operator &op,
      const Recursion &recursion,
      const Fields &fields,
      double *scratch);
} // namespace Polariton::internal::Kernel

#endif
