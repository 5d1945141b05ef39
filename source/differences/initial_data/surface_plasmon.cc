#include "differences/initial_data/initial_data.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class SurfacePlasmon : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Frequency", "", "Or a vacuum wavelength.");
  }

  SurfacePlasmon(const Section &section, const Geometry<dim> &geometry)
  {
    const double omega = section.positive("Frequency", Quantity::frequency);
    if (!geometry.scene.is_stack() || geometry.regions.size() != 2 ||
        geometry.scene.host.ends_in_conductor())
      section.refuse("Frequency",
                     "this solution needs one flat interface. Choose 'layers' with two materials.");

    const Material &left = *geometry.regions[0];
    const Material &right = *geometry.regions[1];
    const std::array<Complex, 2> epsilon = {{left.epsilon(omega), right.epsilon(omega)}};
    const Complex ky =
      omega * std::sqrt(epsilon[0] * epsilon[1] *
                        (left.permeability * epsilon[1] - right.permeability * epsilon[0]) /
                        (square(epsilon[1]) - square(epsilon[0])));
    const std::array<Complex, 2> kx = {
      {-imaginary_unit * std::sqrt(ky * ky - wavenumber_square(left, omega)),
       imaginary_unit * std::sqrt(ky * ky - wavenumber_square(right, omega))}};
    if (!(std::abs(kx[0] / epsilon[0] - kx[1] / epsilon[1]) <
          1e-8 * std::abs(kx[0] / epsilon[0])) ||
        (epsilon[0] * epsilon[1]).real() >= 0)
      section.refuse("Frequency",
                     "this interface binds no wave at this frequency. The permittivities must have "
                     "opposite signs and a negative sum: lower the frequency.");
    if (dim == 1 && ky.imag() != 0)
      section.refuse(
        "Frequency",
        "this plasmon decays along y, which one dimension cannot hold. Set 'Dimension = 2'.");

    this->axes = axes_of(Polarization::p);
    this->wavenumber = ky.real();
    this->set_harmonic_solution(
      {0, -omega}, [=](const double x, const double y, const unsigned int side) {
        const Complex ex =
          epsilon[0] / epsilon[side] * std::exp(imaginary_unit * (kx[side] * x + ky * y));
        return Amplitude{{ex, -ex * kx[side] / ky, 0.}};
      });

    const Boundary along = dim > 1 ? geometry.boundaries[1 % dim] : Boundary::periodic;
    this->field.is_solution =
      geometry.boundaries[0] == Boundary::exact &&
      (along == Boundary::exact || (along == Boundary::periodic && ky.imag() == 0)) &&
      (dim < 3 || this->is_undisturbed(geometry, dim - 1));
  }
};

const bool registered = register_plugin<SurfacePlasmon>(
  "surface plasmon", "the wave bound to one flat interface, travelling towards +y.");
} // namespace
} // namespace Polariton::internal
