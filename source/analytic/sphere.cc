#include "analytic/sphere.h"

namespace Polariton::internal
{
namespace
{
/// The Riccati-Bessel functions psi and xi of one argument, as ratios that cannot overflow.
struct Riccati
{
  Riccati(const Complex z, const int order)
    : regular(order + 1)
    , outgoing(order + 1, imaginary_unit)
    , log_ratio(order + 1)
  {
    Complex slope = 0;
    for (int n = order + 20 + static_cast<int>(1.2 * std::abs(z)); n > 0; --n)
      {
        slope = 1. * n / z - 1. / (slope + 1. * n / z);
        regular[std::min(n - 1, order)] = slope;
      }
    // The Wronskian gives psi from xi, which has no zeros to lose digits at.
    Complex log_xi = imaginary_unit * (z - pi / 2);
    for (int n = 1; n <= order; ++n)
      {
        const Complex lift = 1. / (1. * n / z - outgoing[n - 1]);
        outgoing[n] = lift - 1. * n / z;
        log_xi -= std::log(lift);
        log_ratio[n] = std::log(imaginary_unit / (outgoing[n] - regular[n])) - 2. * log_xi;
      }
  }

  /// The outgoing over the regular part of the function whose logarithmic derivative is this.
  Complex
  mixture(const int n, const Complex slope) const
  {
    return (regular[n] - slope) / (outgoing[n] - slope);
  }

  /// psi' / psi, xi' / xi and log(psi / xi), for each order.
  std::vector<Complex> regular;
  std::vector<Complex> outgoing;
  std::vector<Complex> log_ratio;
};
} // namespace

SphereSolution::SphereSolution(const std::vector<const Material *> &materials,
                               const std::vector<double> &radii,
                               const double omega)
  : wavenumber(outgoing_root(wavenumber_square(*materials[0], omega)).real())
{
  const double size = wavenumber * radii[0];
  const int order = static_cast<int>(size + 6 * std::cbrt(size)) + 8;
  coefficients.resize(order);

  // The logarithmic derivative by r, over epsilon for a and over mu for b, is continuous.
  constexpr double of_zero_field = 1e30;
  std::vector<std::array<Complex, 2>> continuous(order + 1, {{0., of_zero_field}});
  for (std::size_t layer = materials.size(); layer-- > 0;)
    {
      const Material &material = *materials[layer];
      const Complex k = outgoing_root(wavenumber_square(material, omega));
      const std::array<Complex, 2> scale = {
        {k / material.epsilon(omega), k / material.permeability}};
      const bool is_core = layer == radii.size();
      const Riccati inner(k * radii[is_core ? layer - 1 : layer], order);
      const Riccati outer(k * radii[layer > 0 ? layer - 1 : 0], order);
      for (int n = 1; n <= order; ++n)
        for (const int kind : {0, 1})
          {
            const Complex within =
              is_core ? 0. : inner.mixture(n, continuous[n][kind] / scale[kind]);
            const Complex without = within * std::exp(inner.log_ratio[n] - outer.log_ratio[n]);
            continuous[n][kind] =
              scale[kind] * (outer.regular[n] - without * outer.outgoing[n]) / (1. - without);
            if (layer == 0)
              coefficients[n - 1][kind] = within * std::exp(inner.log_ratio[n]);
          }
    }
}

double
SphereSolution::scattering_area() const
{
  double sum = 0;
  int n = 0;
  for (const auto &[a, b] : coefficients)
    sum += (2 * ++n + 1) * (std::norm(a) + std::norm(b));
  return 2 * pi * sum / square(wavenumber);
}

double
SphereSolution::extinction_area() const
{
  double sum = 0;
  int n = 0;
  for (const auto &[a, b] : coefficients)
    sum += (2 * ++n + 1) * (a + b).real();
  return 2 * pi * sum / square(wavenumber);
}
} // namespace Polariton::internal
