#include "light/green.h"

#include "base/bessel.h"

namespace Polariton::internal
{
DipoleField::DipoleField(const int dim,
                         const std::array<double, 3> &moment,
                         const Material &material,
                         const double omega)
  : dim(dim)
  , p(moment)
  , omega(omega)
  , permeability(material.permeability)
  , k(outgoing_root(wavenumber_square(material, omega)))
{
}

std::pair<Complex, Complex>
DipoleField::green(const double distance) const
{
  const Complex z = k * distance;
  Complex g =
    std::exp(imaginary_unit * z) * (dim == 1 ? imaginary_unit / (2. * k) : 1 / (4 * pi * distance));
  Complex across = g * (imaginary_unit * z - (dim - 1) / 2.) / (z * z);
  if (dim == 2)
    {
      const Bessel bessel(z, 1);
      g = imaginary_unit / 4. * bessel.h[0];
      across = -imaginary_unit / 4. * bessel.h[1] / z;
    }
  return {g, across};
}

Amplitude
DipoleField::curl(const std::array<double, 3> &r) const
{
  const Complex scale =
    permeability * square(omega * k) * green(std::hypot(r[0], r[1], r[2])).second;
  return {{scale * (r[1] * p[2] - r[2] * p[1]), scale * (r[2] * p[0] - r[0] * p[2]),
           scale * (r[0] * p[1] - r[1] * p[0])}};
}

Amplitude
DipoleField::operator()(const std::array<double, 3> &r) const
{
  const double distance = std::hypot(r[0], r[1], r[2]);
  const auto [g, across] = green(distance);
  const double radial_moment = (p[0] * r[0] + p[1] * r[1] + p[2] * r[2]) / square(distance);
  Amplitude field;
  for (int i = 0; i < 3; ++i)
    field[i] =
      permeability * omega * omega *
      ((g + (i < dim ? across : 0.)) * p[i] - (g + 1. * dim * across) * radial_moment * r[i]);
  return field;
}

double
DipoleField::power() const
{
  const double g = dim == 1 ? 1 / (2 * k.real()) : dim == 2 ? 0.25 : k.real() / (4 * pi);
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += square(p[i]) * (i < dim ? 1 - 1. / dim : 1);
  return permeability * std::pow(omega, 3) * g * sum;
}
} // namespace Polariton::internal
