#ifndef polariton_differences_geometry_slabs_h
#define polariton_differences_geometry_slabs_h

#include "differences/geometry/geometry.h"

namespace Polariton::internal
{
/**
 * One Cartesian patch for each region, side by side along x between consecutive @p faces and
 * centred on the other axes, whose lengths are those of @p size.
 */
template <int dim>
Layout<dim>
lay_out_slabs(const Geometry<dim> &geometry,
              const std::vector<double> &faces,
              const Tensor<1, dim> &size,
              const GridRequest<dim> &request);
} // namespace Polariton::internal

#endif
