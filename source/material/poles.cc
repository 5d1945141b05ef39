#include "material/poles.h"

#include <algorithm>
#include <cmath>

namespace Polariton
{
std::complex<double>
Material::epsilon(const std::complex<double> omega) const
{
  std::complex<double> sum = permittivity;
  for (const internal::Pole &pole : internal::poles_of(*this))
    sum += pole(std::complex<double>(0, -1) * omega);
  return sum;
}

bool
Material::is_dispersive() const
{
  return !internal::poles_of(*this).empty();
}

namespace internal
{
std::complex<double>
Pole::operator()(const std::complex<double> s) const
{
  return first_order ? b1 / (s + g) : (b0 + b1 * s) / (s * s + g * s + w);
}

std::array<std::complex<double>, 2>
Pole::roots() const
{
  if (first_order)
    return {{-g, -g}};
  // The smaller root comes from the product of the two, which does not cancel.
  const auto larger = -g / 2 - std::sqrt(std::complex<double>(g * g / 4 - w));
  return {{larger, w == 0 ? 0. : w / larger}};
}

std::vector<Pole>
poles_of(const Material &material)
{
  std::vector<Pole> poles;
  for (const auto &[plasma, damping] : material.drude_terms)
    poles.push_back({false, plasma * plasma, 0, damping, 0});
  for (const auto &[strength, resonance, damping] : material.lorentz_terms)
    poles.push_back({false, strength * resonance * resonance, 0, damping, resonance * resonance});
  for (const auto &[strength, time] : material.debye_terms)
    poles.push_back({true, 0, strength / time, 1 / time, 0});
  for (const auto &[amplitude, resonance, broadening, phase] : material.critical_point_terms)
    {
      const double scale = 2 * amplitude * resonance;
      poles.push_back({false, scale * (resonance * std::cos(phase) - broadening * std::sin(phase)),
                       -scale * std::sin(phase), 2 * broadening,
                       resonance * resonance + broadening * broadening});
    }
  poles.push_back({true, 0, material.conductivity, 0, 0});

  const auto is_zero = [](const Pole &pole) { return pole.b0 == 0 && pole.b1 == 0; };
  poles.erase(std::remove_if(poles.begin(), poles.end(), is_zero), poles.end());
  return poles;
}

std::optional<double>
find_gain(const Material &material)
{
  const std::vector<Pole> poles = poles_of(material);

  // Im epsilon varies on the scale of the distance to the nearest pole, so sample geometrically
  // away from each one, and from zero, until every term is deep in its asymptotic regime.
  std::vector<double> frequencies;
  for (const Pole &pole : poles)
    for (const std::complex<double> root : pole.roots())
      {
        const double centre = std::abs(root.imag());
        if (root.real() > 0 || (root.real() == 0 && pole.b0 < 0))
          return std::abs(root);
        const double size = std::abs(root) > 0 ? std::abs(root) : std::abs(pole.b1);
        for (int i = -700; i <= 500 && size > 0; ++i)
          {
            const double distance = size * std::pow(10., i / 100.) * 1.001;
            frequencies.insert(frequencies.end(), {distance, centre + distance, centre - distance});
          }
      }

  std::optional<double> worst;
  double worst_share = -1e-9;
  for (const double omega : frequencies)
    if (omega > 0)
      {
        double loss = 0;
        double size = 0;
        for (const Pole &pole : poles)
          {
            const double term = pole({0, -omega}).imag();
            loss += term;
            size += std::abs(term);
          }
        if (loss < worst_share * size)
          {
            worst_share = loss / size;
            worst = omega;
          }
      }
  return worst;
}
} // namespace internal
} // namespace Polariton
