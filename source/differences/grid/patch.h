#ifndef polariton_differences_grid_patch_h
#define polariton_differences_grid_patch_h

#include "differences/grid/box.h"
#include "differences/kernel/stretch.h"

#include <deal.II/base/point.h>

#include <memory>
#include <optional>
#include <vector>

namespace dealii
{
template <int dim, int spacedim, int chartdim>
class ChartManifold;
}

namespace Polariton::internal
{
using dealii::Point;
using dealii::Tensor;

/// With zeros for the axes beyond the dimension.
template <int dim>
std::array<double, 3>
coordinates_of(const Point<dim> &point)
{
  std::array<double, 3> coordinates{};
  for (int axis = 0; axis < dim; ++axis)
    coordinates[axis] = point[axis];
  return coordinates;
}

/// What lies beyond one end of one axis of a patch. Users choose among the first five.
enum class Boundary
{
  periodic,
  conductor,
  magnetic,
  absorbing,
  exact,
  interface,
  overlap,
  hole ///< No active node comes near this end.
};

/// Weights on nodes of one patch.
using Stencil = std::vector<std::pair<Index, double>>;

/// A set of nodes of a two-dimensional patch, as the spans of each of its rows.
using RowSpans = std::vector<std::vector<Kernel::Span>>;

bool
contains(const RowSpans &rows, const Index &node);

/// Derivatives at a node of the index coordinates r, which are orthogonal.
template <int dim>
struct Metric
{
  std::array<Tensor<1, dim>, dim> gradient;
  std::array<double, dim> laplacian;
  double volume;
};

/**
 * A logical box of nodes in one material. Nodes 0 to `cells` lie along each axis, the last being
 * the first again if the axis is periodic; indices beyond these are ghosts. Node i has the chart
 * coordinates `origin + i * step`, which are its position unless the patch has a mapping.
 *
 * A node is either active, and then the scheme steps it, or a constraint defines its value.
 */
template <int dim>
class Patch
{
public:
  using Mapping = dealii::ChartManifold<dim, dim, dim>;

  /// Give the patch a mapping, once its box is final.
  void
  set_mapping(std::shared_ptr<const Mapping> chart);

  bool
  is_mapped() const;

  /// All nodes but ghosts.
  Box
  nodes() const;

  /// Less the walls whose values are given. Holes are not taken out.
  Box
  stepped() const;

  /// Less the PMLs.
  Box
  physical() const;

  /// The node of the patch that a node beyond a periodic end repeats.
  Index
  wrapped(Index node) const;

  bool
  is_active(const Index &node) const;

  /// Whether the node is active, or on a wall, or within the stencil of an active node.
  bool
  has_value(const Index &node) const;

  std::size_t
  n_nodes() const;

  Point<dim>
  position(const Index &node) const;

  /// The same between nodes.
  Point<dim>
  position_at(const std::array<double, dim> &coordinates) const;

  /// The inverse of position_at(), for any point.
  std::array<double, dim>
  index_coordinates(const Point<dim> &point) const;

  Metric<dim>
  metric(const Index &node) const;

  Stencil
  laplacian(const Index &node, int order) const;

  /// The derivative along a Cartesian axis.
  Stencil
  derivative(const Index &node, int axis, int order) const;

  /// A bound on the eigenvalues of minus the second-order Laplacian.
  double
  spectral_radius() const;

  /// The number of the patch's material in the Layout.
  unsigned int region = 0;

  Index cells{};
  std::array<std::array<Boundary, 2>, dim> boundary{};
  Point<dim> origin;
  Tensor<1, dim> step;

  /// The outermost cells at each absorbing end of an axis.
  std::array<std::vector<Kernel::Stretch>, dim> absorber;

  /// For a patch that overlaps a Cartesian one: how far from the interface the hole in that one
  /// ends.
  double hole_depth = 0;

  /// For a Cartesian patch that curves cut: its nodes outside the holes, and those far from them.
  RowSpans outside_holes;
  RowSpans far_from_holes;

private:
  Point<dim>
  chart_point(const Index &node) const;

  Box
  metric_box() const;

  std::shared_ptr<const Mapping> mapping;
  std::vector<Metric<dim>> metrics;
};
} // namespace Polariton::internal

#endif
