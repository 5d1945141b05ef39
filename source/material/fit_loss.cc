#include "material/fit_loss.h"

#include <algorithm>
#include <cmath>

namespace Polariton::internal::Fitting
{
namespace
{
/// The floor of the loss tangent as a share of the largest one.
constexpr double relative_floor = 0.01;

/// The floor is at least the loss tangent that absorbs about 1% in a thousand wavelengths.
constexpr double least_floor = 1e-6;

/// However strong the absorption is elsewhere, a film of ten wavelengths shows this loss tangent.
constexpr double greatest_floor = 0.003;

/// The floor in units of the scatter, which makes it about ten standard deviations of the noise.
constexpr double noise_floor = 20;

/// Light is reflected before it has crossed an absorption length of a metal, so this share of a
/// negative Re epsilon is added to the scale.
constexpr double metal_share = 0.5;

double
tangent(const OpticalSample &sample)
{
  return sample.epsilon.imag() / magnitude(sample);
}

/// The typical height by which a loss tangent sticks out beyond both of its neighbours. It is zero
/// unless two samples in five zigzag, and so does not take lines or edges for noise.
double
scatter(const std::vector<OpticalSample> &samples)
{
  constexpr std::size_t fewest_samples = 10;
  if (samples.size() < fewest_samples)
    return 0;
  std::vector<double> heights;
  for (std::size_t i = 1; i + 1 < samples.size(); ++i)
    {
      const double left = tangent(samples[i]) - tangent(samples[i - 1]);
      const double right = tangent(samples[i]) - tangent(samples[i + 1]);
      heights.push_back(left * right > 0 ? std::min(std::abs(left), std::abs(right)) : 0);
    }
  std::sort(heights.begin(), heights.end());
  return heights[heights.size() * 3 / 5];
}

/// A like figure from the samples with gain, which only noise can give them. The worst two may
/// be slips.
double
undershoot(const std::vector<OpticalSample> &samples)
{
  constexpr std::size_t n_slips = 2;
  if (samples.size() <= n_slips)
    return 0;
  std::vector<double> tangents(samples.size());
  std::transform(samples.begin(), samples.end(), tangents.begin(), tangent);
  std::sort(tangents.begin(), tangents.end());
  return std::max(0., -tangents[n_slips] / 2);
}
} // namespace

double
magnitude(const OpticalSample &sample)
{
  return std::max(std::abs(sample.epsilon), 1e-6);
}

double
loss(const OpticalSample &sample)
{
  return std::max(0., sample.epsilon.imag());
}

double
largest_tangent(const std::vector<OpticalSample> &samples)
{
  constexpr double rounding = 1e-13;
  double largest = 0;
  for (const OpticalSample &sample : samples)
    largest = std::max(largest, tangent(sample));
  return largest > rounding ? largest : 0;
}

LossMeasure::LossMeasure(const std::vector<OpticalSample> &samples)
{
  const double largest = largest_tangent(samples);
  const double noise = std::max(scatter(samples), undershoot(samples));
  const double resolution = std::max(least_floor, std::min(noise_floor * noise, largest));
  const double floor = std::max(resolution, std::min(relative_floor * largest, greatest_floor));

  double n_absorbing = 0;
  for (const OpticalSample &sample : samples)
    {
      const double measured = loss(sample) + metal_share * std::max(0., -sample.epsilon.real());
      scales.push_back(measured + floor * magnitude(sample));
      n_absorbing += std::norm((measured + resolution * magnitude(sample)) / scales.back());
    }
  if (largest > 0)
    mean = 1 / std::sqrt(n_absorbing);
}
} // namespace Polariton::internal::Fitting
