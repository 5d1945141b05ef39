#include "analytic/cylinder.h"

#include "numerics/bessel.h"

namespace Polariton::internal
{
namespace
{
Complex
slope(const std::vector<Complex> &z, const int n)
{
  return n == 0 ? -z[1] : (z[n - 1] - z[n + 1]) / 2.;
}
} // namespace

CylinderSolution::CylinderSolution(const std::vector<const Material *> &materials,
                                   const std::vector<double> &radii,
                                   const double omega,
                                   const Polarization polarization)

  : polarization(polarization)
{
  const bool is_p = polarization == Polarization::p;
  const double size = std::sqrt(std::abs(wavenumber_square(*materials[0], omega))) * radii[0];
  order = static_cast<int>(size + 4 * std::cbrt(size)) + 14;
  for (const Material *material : materials)
    layers.push_back({outgoing_root(wavenumber_square(*material, omega)),
                      is_p ? material->epsilon(omega) : material->permeability,
                      std::vector<Complex>(order + 1, 1.), std::vector<Complex>(order + 1)});

  // Go outwards with the value and the flux at each surface, then scale to the incident wave.
  for (std::size_t i = radii.size(); i-- > 0;)
    {
      Layer &outer = layers[i];
      const Bessel out(outer.k * radii[i], order);
      const Layer *const inner = i + 1 < layers.size() ? &layers[i + 1] : nullptr;
      const Bessel in(inner != nullptr ? inner->k * radii[i] : 1., order);
      for (int n = 0; n <= order; ++n)
        {
          Complex value = is_p ? 1 : 0;
          Complex derivative = is_p ? 0 : 1;
          if (inner != nullptr)
            {
              value = inner->regular[n] * in.j[n] + inner->outgoing[n] * in.h[n];
              derivative =
                (inner->regular[n] * slope(in.j, n) + inner->outgoing[n] * slope(in.h, n)) *
                (inner->k / inner->weight) / (outer.k / outer.weight);
            }
          const Complex wronskian = 2. * imaginary_unit / (pi * outer.k * radii[i]);
          outer.regular[n] = (value * slope(out.h, n) - derivative * out.h[n]) / wronskian;
          outer.outgoing[n] = (derivative * out.j[n] - value * slope(out.j, n)) / wronskian;
        }
    }
  for (int n = 0; n <= order; ++n)
    {
      const Complex incident = layers[0].regular[n];
      for (Layer &layer : layers)
        {
          layer.regular[n] /= incident;
          layer.outgoing[n] /= incident;
        }
      layers[0].regular[n] = 0; // the incident wave is added whole
    }
}

Amplitude
CylinderSolution::field(const double x, const double y, const unsigned int number) const
{
  const Layer &layer = layers[number];
  const Bessel bessel(layer.k * std::hypot(x, y), order + 1);
  const double phi = std::atan2(y, x);

  // d/dx +- i d/dy turns the wave of order n into -+k times that of order n +- 1.
  const Complex incident = number == 0 ? std::exp(imaginary_unit * layer.k * x) : 0.;
  std::array<Complex, 3> sums = {{imaginary_unit * incident, incident, -imaginary_unit * incident}};
  for (int n = -order; n <= order; ++n)
    for (int step = -1; step <= 1; ++step)
      {
        const int m = n + step;
        const Complex outgoing = layer.outgoing[std::abs(n)];
        const Complex radial = layer.regular[std::abs(n)] * bessel.j[std::abs(m)] +
                               (outgoing == 0. ? 0. : outgoing * bessel.h[std::abs(m)]);
        sums[step + 1] += radial * std::polar(1., m * phi + n * pi / 2 + std::min(m, 0) * pi);
      }
  if (polarization == Polarization::s)
    return {{0., 0., sums[1]}};

  const Complex d_dx = layer.k * (sums[0] - sums[2]) / 2.;
  const Complex d_dy = imaginary_unit * layer.k * (sums[0] + sums[2]) / 2.;
  const Complex scale = imaginary_unit * layers[0].weight / (layers[0].k * layer.weight);
  return {{scale * d_dy, -scale * d_dx, 0.}};
}

double
CylinderSolution::scattering_width() const
{
  double sum = 0;
  for (int n = -order; n <= order; ++n)
    sum += std::norm(layers[0].outgoing[std::abs(n)]);
  return 4 * sum / layers[0].k.real();
}

double
CylinderSolution::extinction_width() const
{
  double sum = 0;
  for (int n = -order; n <= order; ++n)
    sum -= layers[0].outgoing[std::abs(n)].real();
  return 4 * sum / layers[0].k.real();
}
} // namespace Polariton::internal
