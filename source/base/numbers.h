#ifndef polariton_base_numbers_h
#define polariton_base_numbers_h

#include "base/assertion.h"

#include <polariton/units.h>

#include <array>
#include <complex>

namespace Polariton::internal
{
using Complex = std::complex<double>;

/// The complex amplitudes of Ex, Ey and Ez.
using Amplitude = std::array<Complex, 3>;

/// x, y and z, with zeros beyond the dimension.
using Position = std::array<double, 3>;

using Units::pi;
inline constexpr Complex imaginary_unit(0, 1);

template <typename Number>
constexpr Number
square(const Number x)
{
  return x * x;
}

inline double
norm_square(const Amplitude &field)
{
  return std::norm(field[0]) + std::norm(field[1]) + std::norm(field[2]);
}

inline Position
displacement(const Position &from, const Position &to)
{
  return {{to[0] - from[0], to[1] - from[1], to[2] - from[2]}};
}

inline double
dot(const Position &a, const Position &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Position
cross(const Position &a, const Position &b)
{
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

/// Without a conjugate.
inline Complex
dot(const Amplitude &a, const Amplitude &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Of two vectors of the plane.
inline double
dot(const Complex a, const Complex b)
{
  return a.real() * b.real() + a.imag() * b.imag();
}

/// Positive if @p b points to the left of @p a.
inline double
cross(const Complex a, const Complex b)
{
  return a.real() * b.imag() - a.imag() * b.real();
}

/// The root that makes exp(i k x) travel or decay towards +x.
inline Complex
outgoing_root(const Complex k_square)
{
  const Complex k = std::sqrt(k_square);
  return k.imag() < -k.real() ? -k : k;
}
} // namespace Polariton::internal

#endif
