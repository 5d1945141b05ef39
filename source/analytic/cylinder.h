#ifndef polariton_analytic_cylinder_h
#define polariton_analytic_cylinder_h

#include "light/stack.h"

namespace Polariton::internal
{
/// A plane wave of unit amplitude along +x that meets a layered cylinder: the Mie series.
class CylinderSolution
{
public:
  /// From the host inwards. With as many radii as materials, the core is a perfect conductor.
  CylinderSolution(const std::vector<const Material *> &materials,
                   const std::vector<double> &radii,
                   double omega,
                   Polarization polarization);

  Amplitude
  field(double x, double y, unsigned int layer) const;

  double
  scattering_width() const;

  double
  extinction_width() const;

private:
  /// Hz for p and Ez for s is the sum of i^n (regular_n J_n + outgoing_n H_n) exp(i n phi).
  struct Layer
  {
    Complex k;
    Complex weight;
    std::vector<Complex> regular;
    std::vector<Complex> outgoing;
  };

  std::vector<Layer> layers;
  int order;
  Polarization polarization;
};
} // namespace Polariton::internal

#endif
