#ifndef polariton_base_numbers_h
#define polariton_base_numbers_h

#include <polariton/units.h>

#include <array>
#include <complex>

namespace Polariton::internal
{
using Complex = std::complex<double>;

/// The complex amplitudes of Ex, Ey and Ez.
using Amplitude = std::array<Complex, 3>;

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

/// The root that makes exp(i k x) travel or decay towards +x.
inline Complex
outgoing_root(const Complex k_square)
{
  const Complex k = std::sqrt(k_square);
  return k.imag() < -k.real() ? -k : k;
}
} // namespace Polariton::internal

#endif
