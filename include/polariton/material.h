#ifndef polariton_material_h
#define polariton_material_h

#include <complex>
#include <limits>
#include <string>
#include <vector>

namespace Polariton
{
/**
 * A linear, isotropic medium whose permittivity is a sum of terms. Time dependence is
 * exp(-i omega t), so a passive medium has Im epsilon >= 0.
 *
 * Like all of the library, it uses units in which c0 = 1 and lengths are in nm: a frequency or
 * rate is omega / c0 in rad/nm, and a time is c0 t in nm. Units::eV and its kin convert.
 *
 * @code
 * Material silver;
 * silver.permittivity = 5;
 * silver.drude_terms  = {{8.9 * Units::eV, 0.03872 * Units::eV}};
 * const auto epsilon  = silver.epsilon(2 * Units::eV);
 * @endcode
 */
struct Material
{
  /// -plasma^2 / (omega^2 + i damping omega)
  struct Drude
  {
    double plasma;
    double damping;
  };

  /// strength resonance^2 / (resonance^2 - omega^2 - i damping omega)
  struct Lorentz
  {
    double strength;
    double resonance;
    double damping;
  };

  /// strength / (1 - i omega time)
  struct Debye
  {
    double strength;
    double time;
  };

  /// A W [exp(i phase) / (W - omega - i G) + exp(-i phase) / (W + omega + i G)]
  struct CriticalPoint
  {
    double amplitude;  ///< A
    double resonance;  ///< W
    double broadening; ///< G
    double phase;
  };

  /// The relative permittivity at a real or complex angular frequency.
  std::complex<double>
  epsilon(std::complex<double> omega) const;

  /// Whether the permittivity depends on the frequency.
  bool
  is_dispersive() const;

  std::string name = "vacuum";

  /// The limit of epsilon at high frequency, to which the terms add.
  double permittivity = 1;
  double permeability = 1;

  /// sigma / epsilon_0, a rate. It adds i conductivity / omega.
  double conductivity = 0;

  std::vector<Drude> drude_terms;
  std::vector<Lorentz> lorentz_terms;
  std::vector<Debye> debye_terms;
  std::vector<CriticalPoint> critical_point_terms;

  /// The angular frequencies between which the model describes the real material.
  double lowest_frequency = 0;
  double highest_frequency = std::numeric_limits<double>::infinity();

  /// Where the numbers come from.
  std::string citation;
};
} // namespace Polariton

#endif
