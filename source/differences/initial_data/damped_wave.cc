#include "differences/initial_data/initial_data.h"
#include "material/poles.h"
#include "numerics/dense.h"

namespace Polariton::internal
{
namespace
{
using Polynomial = std::vector<double>;

/// sum += a b
void
add_product(Polynomial &sum, const Polynomial &a, const Polynomial &b)
{
  sum.resize(std::max(sum.size(), a.size() + b.size() - 1));
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; j < b.size(); ++j)
      sum[i + j] += a[i] * b[j];
}

/// The root of mu epsilon(s) s^2 + k^2 with Im s < 0 that is nearest to the wave without
/// dispersion.
std::optional<Complex>
wave_rate(const Material &material, const double k)
{
  // In units of k, epsilon is numerator / denominator.
  Polynomial numerator = {material.permittivity};
  Polynomial denominator = {1};
  for (const Pole &pole : poles_of(material))
    {
      const Polynomial top =
        pole.first_order ? Polynomial{pole.b1 / k} : Polynomial{pole.b0 / (k * k), pole.b1 / k};
      const Polynomial bottom =
        pole.first_order ? Polynomial{pole.g / k, 1} : Polynomial{pole.w / (k * k), pole.g / k, 1};
      const Polynomial old_numerator = std::exchange(numerator, {});
      const Polynomial old_denominator = std::exchange(denominator, {});
      add_product(numerator, old_numerator, bottom);
      add_product(numerator, top, old_denominator);
      add_product(denominator, old_denominator, bottom);
    }
  add_product(denominator, numerator, {0, 0, material.permeability});

  const Complex undamped(0, -1 / std::sqrt(material.permittivity * material.permeability));
  std::optional<Complex> best;
  for (const Complex root : polynomial_roots(denominator))
    if (root.imag() < -1e-6 * std::abs(root) &&
        (!best || std::abs(root - undamped) < std::abs(*best - undamped)))
      best = root;
  return best ? std::optional(*best * k) : std::nullopt;
}

template <int dim>
class DampedWave : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Wavenumber", "", "The k of Ey = exp(ikx + st), or of Ez for s.");
    declare_polarization(section);
  }

  DampedWave(const Section &section, const Geometry<dim> &geometry)
  {
    const double k = section.positive("Wavenumber", Quantity::wavenumber);
    if (!geometry.scene.is_uniform())
      section.refuse("Wavenumber", "this wave needs a uniform medium. Choose the geometry 'box'.");
    const std::optional<Complex> rate = wave_rate(*geometry.regions[0], k);
    if (!rate)
      section.refuse("Wavenumber", "no wave of this length oscillates in the material. Raise it.");

    const int axis = read_polarization(section) == Polarization::p ? 1 : 2;
    this->axes[axis] = true;
    this->set_harmonic_solution(*rate, [=](const double x, double /*y*/, unsigned int /*region*/) {
      Amplitude value{};
      value[axis] = std::polar(1., k * x);
      return value;
    });

    const double periods = k * geometry.size[0] / (2 * pi);
    if (geometry.boundaries[0] == Boundary::periodic &&
        std::abs(periods - std::round(periods)) > 1e-6)
      section.refuse("Wavenumber",
                     "the periodic box must hold a whole number of wavelengths. Change one of the "
                     "two, or set 'Boundaries = exact'.");
    this->field.is_solution =
      geometry.boundaries[0] == Boundary::periodic || geometry.boundaries[0] == Boundary::exact;
    for (int other = 1; other < dim; ++other)
      this->field.is_solution = this->field.is_solution && this->is_undisturbed(geometry, other);
  }
};

const bool registered =
  register_plugin<DampedWave>("damped wave", "a plane wave that decays in a uniform medium.");
} // namespace
} // namespace Polariton::internal
