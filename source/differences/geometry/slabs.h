#ifndef polariton_differences_geometry_slabs_h
#define polariton_differences_geometry_slabs_h

#include "differences/geometry/geometry.h"

namespace Polariton::internal
{
/**
 * One Cartesian patch for each layer of a scene without bodies. Under a plane wave the sides are
 * periodic, since the field of bare layers is.
 */
template <int dim>
std::unique_ptr<Geometry<dim>>
create_slabs(const Scene &scene, bool meets_plane_wave);
} // namespace Polariton::internal

#endif
