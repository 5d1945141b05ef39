#include "differences/initial_data/initial_data.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class Refraction : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Frequency", "", "Or a vacuum wavelength.");
    section.declare("Angle", "", "Of incidence, from the x axis; 0 if not given.");
    declare_polarization(section);
  }

  Refraction(const Section &section, const Geometry<dim> &geometry)
  {
    const double omega = section.positive("Frequency", Quantity::frequency);
    const double angle = section.has("Angle") ? section.quantity("Angle", Quantity::angle) : 0;
    if (!geometry.scene.is_stack())
      section.refuse("Frequency",
                     "this solution needs flat interfaces. Choose the geometry 'layers'.");
    const Complex k = outgoing_root(wavenumber_square(*geometry.regions[0], omega));
    if (std::abs(angle) >= pi / 2 || (angle != 0 && k.imag() != 0))
      section.refuse(
        "Angle",
        "oblique incidence needs an angle below 90 deg and a first material without loss.");

    const Polarization polarization = read_polarization(section);
    this->axes = axes_of(polarization);
    this->wavenumber = k.real() * std::sin(angle);
    const StackSolution solution(geometry.regions, geometry.scene.host.faces, omega,
                                 this->wavenumber, polarization);
    this->set_harmonic_solution(
      {0, -omega}, [solution](const double x, const double y, const unsigned int region) {
        return solution.field(x, y, region);
      });

    this->axes[0] = this->axes[0] && angle != 0;
    this->field.is_solution = geometry.boundaries[0] == Boundary::exact;
    for (int axis = 1; axis < dim; ++axis)
      {
        const Boundary side = geometry.boundaries[axis];
        const bool varies = axis == 1 && angle != 0;
        if (!this->is_undisturbed(geometry, axis) ||
            (varies && side != Boundary::periodic && side != Boundary::exact))
          this->field.is_solution = false;
      }
  }
};

const bool registered =
  register_plugin<Refraction>("refraction", "a plane wave with all that flat layers make of it.");
} // namespace
} // namespace Polariton::internal
