#include "light/green.h"

#include "numerics/bessel.h"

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
  if (dim == 2)
    {
      const auto [h0, h1] = first_hankel_functions(z);
      return {imaginary_unit / 4. * h0, -imaginary_unit / 4. * h1 / z};
    }
  const Complex g =
    std::exp(imaginary_unit * z) * (dim == 1 ? imaginary_unit / (2. * k) : 1 / (4 * pi * distance));
  return {g, g * (imaginary_unit * z - (dim - 1) / 2.) / (z * z)};
}

FieldValue
DipoleField::at(const Position &r) const
{
  const double distance = std::sqrt(dot(r, r));
  const auto [g, across] = green(distance);
  const double radial_moment = dot(p, r) / square(distance);
  const Position around = cross(r, p);
  FieldValue value;
  for (int i = 0; i < 3; ++i)
    {
      value.field[i] =
        permeability * omega * omega *
        ((g + (i < dim ? across : 0.)) * p[i] - (g + 1. * dim * across) * radial_moment * r[i]);
      value.curl[i] = permeability * square(omega * k) * across * around[i];
    }
  return value;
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
