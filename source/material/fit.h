#ifndef polariton_material_fit_h
#define polariton_material_fit_h

#include <polariton/material.h>

#include <complex>
#include <vector>

namespace Polariton::internal
{
/// The relative permittivity at one angular frequency.
struct OpticalSample
{
  double omega;
  std::complex<double> epsilon;
};

struct Fit
{
  Material material;

  /// The root mean square of |model / sample - 1|.
  double misfit;
};

/**
 * The passive model with the fewest terms whose misfit is at most @p tolerance or, if no model of
 * up to @p max_terms terms reaches it, the best that was found. The same samples always give the
 * same model.
 */
Fit
fit_material(const std::vector<OpticalSample> &samples, double tolerance, unsigned int max_terms);
} // namespace Polariton::internal

#endif
