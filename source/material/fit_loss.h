#ifndef polariton_material_fit_loss_h
#define polariton_material_fit_loss_h

// A film about one absorption length thick turns a relative error of the loss into an error of
// its absorptance, however small the loss is next to epsilon. The loss therefore has a measure of
// its own. It is relative down to a floor, since a few poles cannot follow an edge to zero.

#include "material/fit.h"

namespace Polariton::internal::Fitting
{
/// What errors of epsilon are measured against. It is positive even at a zero of epsilon.
double
magnitude(const OpticalSample &sample);

/// Im epsilon, with negative values taken for noise around zero.
double
loss(const OpticalSample &sample);

/// The largest ratio of the loss to the magnitude: 0 if the samples are lossless up to rounding.
double
largest_tangent(const std::vector<OpticalSample> &samples);

/// How errors of the loss are measured.
struct LossMeasure
{
  /// The samples must be in ascending order.
  explicit LossMeasure(const std::vector<OpticalSample> &samples);

  /// What the error at each sample is divided by.
  std::vector<double> scales;

  /// The factor that turns the norm of these ratios into their mean over the absorbing samples, so
  /// that a wide transparent range does not dilute an edge. It is 0 for lossless samples.
  double mean = 0;
};
} // namespace Polariton::internal::Fitting

#endif
