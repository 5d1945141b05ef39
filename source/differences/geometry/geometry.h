#ifndef polariton_differences_geometry_geometry_h
#define polariton_differences_geometry_geometry_h

#include "base/log.h"
#include "differences/grid/layout.h"
#include "differences/scheme/absorber_design.h"
#include "input/registry.h"
#include "scene/scene.h"

namespace Polariton::internal
{
/// What a run asks of the grid.
template <int dim>
struct GridRequest
{
  /// The upper bound on the spacing of this run.
  double
  spacing() const
  {
    return coarsest_spacing / refinement;
  }

  /// How many cells a length gets. Each level of refinement doubles them exactly.
  int
  cells(double length, int at_least, double largest_step = 0) const;

  double coarsest_spacing;
  int refinement;

  /// Padding that is left to the geometry grows to hold these.
  std::vector<Point<dim>> points_to_cover;

  /// A layer is designed for the size of the domain if the run has no band.
  std::optional<Band> band;
  AbsorberDemand absorber;

  /// The subsection that holds `Spacing`, for refusals.
  Section scheme;

  /// Refuses a number of nodes that cannot fit in memory.
  std::function<void(double n_nodes)> admit;
  Log &log;
};

/// A scene as a family of grids can cover it.
template <int dim>
class Geometry
{
public:
  explicit Geometry(const Scene &scene);

  virtual ~Geometry() = default;

  virtual Layout<dim>
  create_layout(const GridRequest<dim> &request) const = 0;

  /// The smallest radius of curvature, or one as hard to resolve as a gap or a coating. Infinite
  /// without curves.
  virtual double
  feature_size() const
  {
    return std::numeric_limits<double>::infinity();
  }

  const Scene &scene;

  /// The circumference of the largest body over 2 pi; zero without bodies.
  double body_size = 0;

  /// As in Layout. A stack or a grating lists them along x, and a body from its surface inwards.
  std::vector<const Material *> regions;

  std::array<Boundary, dim> boundaries{};

  /// The length of each axis that the user has fixed, and zero for the others.
  Tensor<1, dim> size;
};

/// Lengthen the patches beyond their absorbing ends by layers that meet the request.
template <int dim>
void
add_absorbers(Layout<dim> &layout, const GridRequest<dim> &request);

/// Between two ends of an axis. With fewer, the two interfaces of a film are unstable together.
inline constexpr int fewest_cells = 6;

/// Of the cell depths on the two sides of an interface. From about 2, waves in a thin film grow.
inline constexpr double largest_step_ratio = 1.4;
} // namespace Polariton::internal

#endif
