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
 *
 * The samples may come in any order and the frequencies in any unit. Beyond being passive,
 * - the permittivity at high frequency is at least 1;
 * - no resonance or damping rate exceeds 10 times the highest sample frequency;
 * - a resonance in the band is wider than the gap between the samples around it;
 * - at each sample, Im epsilon / |epsilon| is at most 4 times the sum of the measured value and a
 *   millionth of the largest measured value, and samples without any loss give a model without any;
 * - there are no more parameters than measured numbers, though three are always allowed.
 *
 * If the tolerance is out of reach, a term is kept only if it lowers the misfit by 7%.
 * Conductivity counts as a term.
 *
 * @throws std::invalid_argument unless there are samples, all finite and at positive frequencies.
 */
Fit
fit_material(const std::vector<OpticalSample> &samples, double tolerance, unsigned int max_terms);
} // namespace Polariton::internal

#endif
