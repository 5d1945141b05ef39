#include "numerics/bessel.h"

namespace Polariton::internal
{
Bessel::Bessel(Complex z, const int order)
  : h(order + 2)
{
  if (std::abs(z) < 1e-14)
    z = 1e-14;

  // Miller's downward recurrence, as ratios so that nothing overflows.
  const int top = 2 * ((order + static_cast<int>(1.2 * std::abs(z))) / 2 + 16);
  j.assign(top + 2, 0.);
  for (int n = top; n > 0; --n)
    j[n] = z / (2. * n - z * j[n + 1]);
  j[0] = 1;
  Complex sum = 1;
  Complex power = 2;
  for (int n = 1; n <= top; ++n)
    {
      j[n] *= j[n - 1];
      sum += (power *= -imaginary_unit) * j[n];
    }
  const Complex scale = std::exp(-imaginary_unit * z) / sum;
  for (Complex &value : j)
    value *= scale;

  // Neumann's series for Y_0, and its derivative for Y_1 (Abramowitz and Stegun 9.1.88).
  const Complex logarithm = std::log(z / 2.) + 0.57721566490153286;
  Complex y0 = logarithm * j[0];
  Complex y1 = logarithm * j[1] - j[0] / z;
  for (int n = 2; n < top; n += 2)
    {
      const double weight = (n % 4 == 0 ? 2. : -2.) / n;
      y0 -= 2 * weight * j[n];
      y1 += weight * (j[n - 1] - j[n + 1]);
    }
  h[0] = j[0] + Complex(0, 2 / pi) * y0;
  h[1] = j[1] + Complex(0, 2 / pi) * y1;
  for (int n = 1; n <= order; ++n)
    h[n + 1] = 2. * n / z * h[n] - h[n - 1];
}

std::array<Complex, 2>
first_hankel_functions(const Complex z)
{
  const double x = z.real();
  constexpr double near_axis = 1e-4;
  if (!(x > 0 && z.imag() < near_axis * std::min(x, 1.)))
    {
      const Bessel general(z, 1);
      return {{general.h[0], general.h[1]}};
    }

  // Three terms of Taylor's series, with H_0' = -H_1 and H_1' = H_0 - H_1 / x.
  const Complex h0(j0(x), y0(x));
  const Complex h1(j1(x), y1(x));
  const Complex slope = h0 - h1 / x;
  const Complex step(0, z.imag());
  return {{h0 - step * (h1 + step / 2. * slope),
           h1 + step * (slope + step / 2. * ((h1 / x - slope) / x - h1))}};
}
} // namespace Polariton::internal
