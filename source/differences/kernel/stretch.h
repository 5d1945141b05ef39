#ifndef polariton_differences_kernel_stretch_h
#define polariton_differences_kernel_stretch_h

#include "differences/kernel/sweep.h"

#include <vector>

namespace Polariton::internal::Kernel
{
/// One cell of a PML stretches its length by kappa + sigma / (alpha - i omega).
struct Stretch
{
  double kappa;
  double sigma;
  double alpha;
};

/// Values on some nodes of a block, in rows along axis 0.
template <typename Value>
struct View
{
  Value *
  at(const std::array<int, 3> &node) const
  {
    return values + (origin + node[0] + node[1] * row + node[2] * plane);
  }

  Value *values;

  /// The place of the block's first node, which the view need not hold.
  Offset origin;
  Offset row;
  Offset plane;
};

/**
 * The PML at one end of one axis of a block. It replaces the second difference along
 * that axis by a stretched one, which takes a tridiagonal solve on each grid line. A bundle of
 * `lanes` neighbouring lines is solved together. doc/method.md has the formulas.
 *
 * A step differences its own differences, so the lines reach one node beyond the block.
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

  /**
   * Write the excess of the stretched over the plain second difference of @p u to the layer's
   * nodes in @p out, and advance the states, for the bundles from that of @p first_line on.
   *
   * Bundles along axis 0 start at row -1, or 0 in one dimension, and write zeros to the node
   * inside the layer and to fewer than `lanes` nodes outside. The others are aligned in their row.
   */
  void
  find_excess(const View<const double> &u,
              const std::array<int, 3> &first_line,
              int n_bundles,
              double *states,
              const View<double> &out) const;

  /**
   * Call `visit(line, first)` for each grid line. @p line is relative to the block's first node,
   * and its `n_states()` states lie `lanes` apart from offset @p first.
   */
  template <typename Visit>
  void
  for_each_line(const Visit &visit) const
  {
    std::array<int, 3> line{};
    for (line[sheet_axis] = sheets.begin; line[sheet_axis] < sheets.end; ++line[sheet_axis])
      for (line[lane_axis] = lines.begin; line[lane_axis] < lines.end; ++line[lane_axis])
        visit(line, first_state(line));
  }

  /// Of one line: two for each cell up to the last that absorbs. A purely real cell needs none.
  std::size_t
  n_states() const;

  int axis;
  int side;

  /// The layer's nodes along its axis.
  Span nodes;

private:
  struct Cell
  {
    double p, r1, g1; ///< The filter that multiplies by the stretch.
    double q, r2, g2; ///< The filter that divides by it.

    /// The factorised tridiagonal matrix, at the node on the cell's inner side.
    double lower, inverse_diagonal, upper;
  };

  Offset
  first_state(const std::array<int, 3> &line) const;

  template <typename Number>
  void
  solve(const double *u, Offset u_step, double *state, double *out, Offset out_step) const;

  template <typename Number>
  void
  solve_rows(const View<const double> &u,
             const std::array<int, 3> &first_line,
             double *state,
             const View<double> &out) const;

  std::vector<Cell> cells;
  Offset n_cells_with_states = 0;

  /// The lines of a bundle lie side by side along one axis, in a sheet that is normal to the other.
  int lane_axis;
  int sheet_axis;
  Span lines;
  Span sheets;
  int first_lane;
  Offset bundles_in_sheet;
};
} // namespace Polariton::internal::Kernel

#endif
