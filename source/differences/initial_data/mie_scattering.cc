#include "analytic/cylinder.h"
#include "differences/initial_data/initial_data.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class MieScattering : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Frequency", "", "Or a vacuum wavelength.");
    declare_polarization(section);
  }

  MieScattering(const Section &section, const Geometry<dim> &geometry)
  {
    const double omega = section.positive("Frequency", Quantity::frequency);
    const std::optional<Concentric> wire = as_concentric(geometry.scene);
    if (!wire || wire->centre != Position{})
      section.refuse(
        "Frequency",
        "this solution needs one cylinder at the origin. Choose the geometry 'cylinder'.");
    const Polarization polarization = read_polarization(section);
    this->axes = axes_of(polarization);
    const CylinderSolution solution(wire->materials, wire->radii, omega, polarization);
    this->set_harmonic_solution(
      {0, -omega}, [solution](const double x, const double y, const unsigned int region) {
        return solution.field(x, y, region);
      });
    this->field.is_solution =
      std::count(geometry.boundaries.begin(), geometry.boundaries.end(), Boundary::exact) == dim;
  }
};

const bool registered = register_plugin<MieScattering>(
  "mie scattering", "a plane wave along +x with all that a layered cylinder makes of it.");
} // namespace
} // namespace Polariton::internal
