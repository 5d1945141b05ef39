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

  /**
   * The root mean square, over the samples that absorb, of the error of Im epsilon relative to the
   * measured value plus a floor. It is 0 for lossless samples, and near 1 for a lossless model of
   * an absorbing dielectric. As a loss tangent, the floor is 1% of the largest, within 1e-6 to
   * 0.003, or more if the samples are noisy. Half of a negative Re epsilon adds to it.
   */
  double loss_misfit = 0;

  /// Whether the fit fell short while terms still helped, so that more of them may do better.
  bool ran_out_of_terms = false;
};

/// A model with a larger Fit::loss_misfit does not follow the measured loss.
inline constexpr double loss_misfit_limit = 0.1;

/**
 * The misfit to aim for if the user names none. It is 0.015 if light dies out within a wavelength
 * at every sample, and falls with the least k / n to 1e-3, since errors of phase add up along the
 * path. A formula without appreciable loss gets 1e-4.
 */
double
default_tolerance(const std::vector<OpticalSample> &samples, bool is_formula);

/// The misfits of a given model. The samples are as for fit_material().
Fit
assess_fit(const Material &material, const std::vector<OpticalSample> &samples);

/**
 * The passive model with the fewest terms that is accurate or, if no model of up to @p max_terms
 * terms is, the best that was found. A model is accurate if its misfit is at most @p tolerance, it
 * misses no sample by more than 3 times that, and its loss misfit is at most twice the tolerance,
 * taken within 0.01 to 0.05. The same samples always give the same model.
 *
 * The samples may come in any order and the frequencies in any unit. Beyond being passive,
 * - the permittivity at high frequency is at least 1;
 * - no resonance or damping rate exceeds 10 times the highest sample frequency;
 * - a resonance in the band is wider than the gap between the samples around it;
 * - samples with loss give a model with loss, if it may have a term, and samples without any give
 *   a model without any; a loss tangent up to 1e-13 is taken for rounding;
 * - as far as it costs no accuracy, Im epsilon / |epsilon| at each sample is at most 4 times the
 *   sum of the measured value and a millionth of the largest measured value;
 * - there are no more parameters than measured numbers, though three are always allowed.
 *
 * If accuracy is out of reach, a term is kept only if it lowers the two misfits, combined, by 7%.
 * Conductivity counts as a term.
 *
 * @throws std::invalid_argument unless there are samples, all finite and at positive frequencies.
 */
Fit
fit_material(const std::vector<OpticalSample> &samples, double tolerance, unsigned int max_terms);
} // namespace Polariton::internal

#endif
