#ifndef polariton_analytic_sphere_h
#define polariton_analytic_sphere_h

#include "light/stack.h"

namespace Polariton::internal
{
/// A plane wave that meets a layered sphere: the Mie series.
class SphereSolution
{
public:
  /// From the host inwards. With as many radii as materials, the core is a perfect conductor.
  SphereSolution(const std::vector<const Material *> &materials,
                 const std::vector<double> &radii,
                 double omega);

  double
  scattering_area() const;

  double
  extinction_area() const;

  /// Mie's a and b, from the order 1.
  std::vector<std::array<Complex, 2>> coefficients;

private:
  double wavenumber;
};
} // namespace Polariton::internal

#endif
