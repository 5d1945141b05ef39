#include "differences/geometry/geometry.h"

#include "base/numbers.h"
#include "base/text.h"

namespace Polariton::internal
{
template <int dim>
int
GridRequest<dim>::cells(const double length, const int at_least, const double largest_step) const
{
  const double step =
    largest_step > 0 ? std::min(largest_step * refinement, coarsest_spacing) : coarsest_spacing;
  const double n = refinement * std::max<double>(at_least, std::ceil(length / step * (1 - 1e-9)));
  admit(n);
  if (n > 1e9)
    scheme.refuse("Spacing", "an axis would have more than 1e9 cells. Raise the spacing.");
  return static_cast<int>(n);
}

template <int dim>
Geometry<dim>::Geometry(const Scene &scene)
  : scene(scene)
  , regions(scene.host.media())
{
  static_assert(static_cast<int>(Wall::exact) == static_cast<int>(Boundary::exact));
  for (int axis = 0; axis < dim; ++axis)
    {
      boundaries[axis] = static_cast<Boundary>(scene.walls[axis]);
      size[axis] = scene.size[axis];
    }
}

template <int dim>
void
add_absorbers(Layout<dim> &layout, const GridRequest<dim> &request)
{
  const auto [lower, upper] = layout.extent();
  AbsorberDemand demand = request.absorber;
  for (Patch<dim> &patch : layout.patches)
    for (int axis = 0; axis < dim; ++axis)
      {
        const auto &ends = patch.boundary[axis];
        const auto n_ends =
          static_cast<int>(std::count(ends.begin(), ends.end(), Boundary::absorbing));
        if (n_ends == 0)
          continue;

        const Material &material = *layout.regions[patch.region];
        const double speed = 1 / std::sqrt(material.permittivity * material.permeability);
        const double highest = 2 * pi * speed / (10 * patch.step[axis]);
        demand.band = request.band.value_or(
          Band{std::min(highest, 2 * pi * speed / (10 * lower.distance(upper))), highest});

        // In a domain far below the wavelength, the near field of a body or a dipole reaches the
        // layer. The power that the layer takes from it must be small next to the radiated one.
        if (dim > 1 && request.band && demand.wavenumbers.empty())
          {
            const double size = demand.band.lowest / speed * (upper[axis] - lower[axis]) / 2;
            demand.reflection =
              request.absorber.reflection * std::clamp(5 * std::pow(size, 4), 1e-5, 1.);
          }

        const AbsorberDesign design = design_absorber(demand, material, patch.step[axis]);
        if (design.excess > 1)
          request.log.warn("the absorbing layer in " + material.name + " reflects " +
                           rounded(design.excess, 2) +
                           " times more than was asked for. Narrow the band.");

        const auto depth = static_cast<int>(design.cells.size());
        patch.absorber[axis] = design.cells;
        patch.cells[axis] += n_ends * depth;
        patch.origin[axis] -= ends[0] == Boundary::absorbing ? depth * patch.step[axis] : 0;
      }
}

template struct GridRequest<1>;
template struct GridRequest<2>;
template struct GridRequest<3>;
template class Geometry<1>;
template class Geometry<2>;
template class Geometry<3>;
template void
add_absorbers(Layout<1> &, const GridRequest<1> &);
template void
add_absorbers(Layout<2> &, const GridRequest<2> &);
template void
add_absorbers(Layout<3> &, const GridRequest<3> &);
} // namespace Polariton::internal
