#ifndef polariton_differences_scheme_stepper_h
#define polariton_differences_scheme_stepper_h

#include "base/numbers.h"
#include "differences/scheme/convolution.h"

namespace Polariton::internal
{
/// The choice of time stepping.
struct Scheme
{
  int order = 4;

  /// RC2 or RC4 of Jenkinson and Banks, in place of the general convolution.
  bool follows_paper = false;
};

/**
 * One step in one material, as a linear map on the values of a node. The map is read off the
 * kernel itself, so that interfaces, sources and initial data need to know no dispersion model.
 */
class Stepper : public Convolution
{
public:
  Stepper(const Material &material, const Scheme &scheme, double time_step);

  /// E, the previous E, and the convolution states.
  unsigned int
  n_values() const;

  /// The values of a node whose field has always been exp(s t), at t = 0.
  std::vector<Complex>
  harmonic(Complex s) const;

  /// The permittivity that the step gives to a slowly varying field of this frequency.
  Complex
  effective_permittivity(double omega) const;

  int order;
  double time_step;
  double mass;

  /// (c0 dt)^2 / mu, which turns the Laplacian into L.
  double scale;

  /// Each value after a step is `update[i]` times the values before, plus `from_drive[i]` times
  /// the drive.
  std::vector<NodeWeights> update;
  NodeWeights from_drive;

private:
  /// The states, then the drive.
  std::vector<Complex>
  solve_harmonic(Complex z) const;
};

/**
 * The largest stable time step in a material, on a grid whose second-order Laplacian has no
 * eigenvalue below -@p spectral_radius.
 */
double
stable_time_step(const Material &material, const Scheme &scheme, double spectral_radius);
} // namespace Polariton::internal

#endif
