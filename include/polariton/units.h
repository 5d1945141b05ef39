#ifndef polariton_units_h
#define polariton_units_h

namespace Polariton
{
/// The kinds of value that a parameter can hold.
enum class Quantity
{
  number,
  length,
  time,
  frequency,
  angle,
  wavenumber,
  conductivity
};

/**
 * The library measures lengths in nm and sets c0 = 1. Multiply by these constants to get there:
 * `10 * Units::fs` is a time and `2 * Units::eV` an angular frequency.
 */
namespace Units
{
inline constexpr double pi = 3.14159265358979323846;

inline constexpr double nm = 1;
inline constexpr double um = 1e3;
inline constexpr double m = 1e9;
inline constexpr double fs = 299.792458;
inline constexpr double s = 1e15 * fs;
inline constexpr double Hz = 2 * pi / s;
inline constexpr double THz = 1e12 * Hz;
inline constexpr double eV = 2 * pi / 1239.8419843320026;
inline constexpr double deg = pi / 180;

/// A conductivity of 1 S/m over epsilon_0 (CODATA 2018).
inline constexpr double S_per_m = 1 / (8.8541878128e-12 * s);
} // namespace Units
} // namespace Polariton

#endif
