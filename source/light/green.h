#ifndef polariton_light_green_h
#define polariton_light_green_h

#include "light/stack.h"

namespace Polariton::internal
{
/**
 * The field of the polarisation epsilon_0 p delta(x) in a uniform medium. In two dimensions the
 * dipole is a line, and in one a sheet.
 */
class DipoleField
{
public:
  DipoleField(int dim, const std::array<double, 3> &moment, const Material &material, double omega);

  /// At this displacement from the dipole.
  FieldValue
  at(const Position &r) const;

  Amplitude
  operator()(const Position &r) const
  {
    return at(r).field;
  }

  /// omega Im(p . E) at the dipole, if the medium has no loss: the power, as |E|^2 Re(n / mu) is an
  /// intensity.
  double
  power() const;

private:
  /// The scalar Green's function g, and g' / (k^2 r).
  std::pair<Complex, Complex>
  green(double distance) const;

  int dim;
  std::array<double, 3> p;
  double omega;
  double permeability;
  Complex k;
};
} // namespace Polariton::internal

#endif
