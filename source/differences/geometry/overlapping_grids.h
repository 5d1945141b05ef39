#ifndef polariton_differences_geometry_overlapping_grids_h
#define polariton_differences_geometry_overlapping_grids_h

#include "differences/geometry/geometry.h"
#include "shape/smooth_curve.h"

namespace Polariton::internal
{
/// Parallel interfaces along one curve.
struct CurvedBody
{
  std::shared_ptr<const Curve> curve;

  /// The distance of each interface from the curve, ascending from zero.
  std::vector<double> offsets;

  /// The region inside each interface; none for a perfect conductor, which only the core can be.
  std::vector<std::optional<unsigned int>> regions;
};

/// Curved interfaces in a host, which is region 0.
struct CurvedDomain
{
  /// The radius of curvature, the gap or the coating that limits the spacing most.
  struct Feature
  {
    /// A radius, or the radius that is as hard to resolve as the other two.
    double size = std::numeric_limits<double>::infinity();
    std::string kind;
    double length = 0;
    Complex place;
  };

  Feature
  finest_feature() const;

  /**
   * A thin patch along each side of each interface, and a Cartesian patch with holes for the rest
   * of each region. Refuses a spacing that is too coarse for that.
   */
  Layout<2>
  create_layout(const Geometry<2> &geometry, const GridRequest<2> &request) const;

  std::vector<CurvedBody> bodies;

  /// The least distance from the outermost interface to the walls.
  double padding = 0;
};

/// For a scene with bodies in 2D. Refuses corners, contact and layers, which need elements.
std::unique_ptr<Geometry<2>>
create_curves(const Scene &scene);
} // namespace Polariton::internal

#endif
