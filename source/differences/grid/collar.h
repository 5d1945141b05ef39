#ifndef polariton_differences_grid_collar_h
#define polariton_differences_grid_collar_h

#include "differences/grid/layout.h"

namespace Polariton::internal
{
/// A mapped patch that runs from an interface into the Cartesian patch of its region.
template <int dim>
class Collar
{
public:
  static std::optional<Collar>
  of(const Patch<dim> &patch)
  {
    for (const int side : {0, 1})
      if (patch.boundary[dim - 1][1 - side] == Boundary::overlap)
        return Collar(patch, side);
    return std::nullopt;
  }

  static std::vector<Collar>
  all_in(const Layout<dim> &layout, const unsigned int region)
  {
    std::vector<Collar> collars;
    for (const Patch<dim> &patch : layout.patches)
      if (const auto collar = of(patch); collar && patch.region == region)
        collars.push_back(*collar);
    return collars;
  }

  /// Turns an index across the patch into the number of lines from the interface, and back.
  double
  depth(const double index) const
  {
    return side == 0 ? index : patch->cells[dim - 1] - index;
  }

  double
  depth_of(const Point<dim> &point) const
  {
    return depth(patch->index_coordinates(point)[dim - 1]);
  }

  /// From the interface.
  double
  distance_of(const Point<dim> &point) const
  {
    return depth_of(point) * patch->step[dim - 1];
  }

  /// The depth from which the Cartesian nodes are active.
  double
  hole_depth() const
  {
    return patch->hole_depth / patch->step[dim - 1];
  }

  const Patch<dim> *patch;

private:
  Collar(const Patch<dim> &patch, const int side)
    : patch(&patch)
    , side(side)
  {
  }

  int side;
};
} // namespace Polariton::internal

#endif
