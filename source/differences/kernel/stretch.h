#ifndef polariton_differences_kernel_stretch_h
#define polariton_differences_kernel_stretch_h

#include "differences/kernel/pack.h"
#include "differences/kernel/sweep.h"

#include <vector>

namespace Polariton::internal::Kernel
{
/// One cell of an absorbing layer stretches its length by kappa + sigma / (alpha - i omega).
struct Stretch
{
  double kappa;
  double sigma;
  double alpha;
};

/**
 * The absorbing layer at one end of one axis of a block. It replaces the second difference along
 * that axis by a stretched one, which takes a tridiagonal solve on each grid line. Neighbouring
 * lines share the lanes of a SIMD register. doc/method.md has the formulas.
 */
class StretchedLayer
{
public:
  /// The field is zero on the wall beyond the last cell.
  static constexpr std::size_t max_cells = 64;

  /// @p cells run outwards. Rates and @p time_step are in units of the spacing.
  StretchedLayer(
    const Grid &grid, int axis, int side, const std::vector<Stretch> &cells, double time_step);

  /// The doubles of state that one use of the layer in each step needs.
  Offset
  state_size() const;

  /// Within the layer, set @p out to the stretched second difference of @p u.
  void
  replace(const double *u, double *state, double *out) const;

  /// Within the layer, add @p weight times the stretched less the plain difference to @p out.
  void
  correct(const double *u, double *state, double weight, double *out) const;

  /**
   * Call `visit(line, first)` for each grid line. @p line is relative to the block's first node,
   * and its `2 * n_cells()` states lie `pack_size` apart from offset @p first.
   */
  template <typename Visit>
  void
  for_each_line(const Visit &visit) const
  {
    for (std::size_t b = 0; b < bundles.size(); ++b)
      for (int lane = 0; lane < bundles[b].n_lines; ++lane)
        {
          std::array<int, 3> line = bundles[b].first_line;
          line[lane_axis] += lane;
          visit(line, static_cast<Offset>(b * 2 * cells.size() * pack_size) + lane);
        }
  }

  std::size_t
  n_cells() const;

  int axis;
  int side;

private:
  struct Cell
  {
    double p, r1, g1; ///< The filter that multiplies by the stretch.
    double q, r2, g2; ///< The filter that divides by it.

    /// The factorised tridiagonal matrix, at the node on the cell's inner side.
    double lower, inverse_diagonal, upper;
  };

  /// Lines that are solved together.
  struct Bundle
  {
    std::array<int, 3> first_line;
    Offset inner_node;
    int n_lines;
  };

  template <typename Store>
  void
  solve(const double *u, double *state, const Store &store) const;

  std::vector<Cell> cells;
  std::vector<Bundle> bundles;
  int lane_axis;
  Offset lane_stride;
  Offset outward;
};
} // namespace Polariton::internal::Kernel

#endif
