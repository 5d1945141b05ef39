#include "differences/monitors/running_transform.h"

#include "base/hash.h"
#include "differences/kernel/dense.h"
#include "numerics/dense.h"

namespace Polariton::internal
{
namespace
{
constexpr std::size_t most_remembered = 96;

/// The recurrence is fitted to this many fixed mixtures of the signals, which hold all their modes.
constexpr std::size_t n_mixtures = 8;
} // namespace

RunningTransform::RunningTransform(std::vector<double> phases, const std::size_t n_signals)
  : phase_steps(std::move(phases))
  , n_signals(n_signals)
{
  partial_sums.rows.assign(2 * phase_steps.size(), std::vector<double>(n_signals));
}

void
RunningTransform::add(const long sample, const std::vector<double> &values, const bool is_free)
{
  auto &sums = partial_sums.rows;
  for (std::size_t f = 0; f < phase_steps.size(); ++f)
    {
      const Complex phase = std::polar(1., phase_steps[f] * static_cast<double>(sample));
      Kernel::add_scaled(phase.real(), values.data(), n_signals, sums[2 * f].data());
      Kernel::add_scaled(phase.imag(), values.data(), n_signals, sums[2 * f + 1].data());
    }
  last_sample = sample;

  auto &recent = free_samples.rows;
  if (recent.size() == most_remembered)
    recent.erase(recent.begin());
  if (is_free)
    recent.push_back(values);
}

void
RunningTransform::exchange(StateArchive &archive)
{
  archive.exchange("sums", partial_sums, n_signals, 2 * phase_steps.size());
  archive.exchange("free samples", free_samples, n_signals);
  archive.exchange("last sample", last_sample);
}

std::vector<double>
RunningTransform::recurrence() const
{
  const auto &recent = free_samples.rows;
  const std::size_t order = recent.size() / 2;
  if (order < 4)
    return {};

  std::vector<double> matrix;
  std::vector<double> known;
  for (std::size_t m = 0; m < n_mixtures; ++m)
    {
      std::vector<double> mixture(recent.size());
      for (std::size_t s = 0; s < n_signals; ++s)
        {
          const double weight = uniform_from(s * n_mixtures + m);
          for (std::size_t n = 0; n < recent.size(); ++n)
            mixture[n] += weight * recent[n][s];
        }
      for (std::size_t n = order; n < recent.size(); ++n)
        {
          if (!(std::abs(mixture[n]) < 1e100))
            return {};
          known.push_back(mixture[n]);
          for (std::size_t j = 1; j <= order; ++j)
            matrix.push_back(mixture[n - j]);
        }
    }
  // The shortest solution puts the roots that the modes do not need well inside the unit circle.
  return solve_least_squares(matrix, known, 1e-10);
}

std::vector<std::vector<Complex>>
RunningTransform::sums(const bool with_predicted_rest) const
{
  const auto &recent = free_samples.rows;
  const std::vector<double> c = with_predicted_rest ? recurrence() : std::vector<double>();
  std::vector<std::vector<Complex>> result(phase_steps.size());
  for (std::size_t f = 0; f < phase_steps.size(); ++f)
    {
      std::vector<double> real = partial_sums.rows[2 * f];
      std::vector<double> imaginary = partial_sums.rows[2 * f + 1];

      // Summing the recurrence over all later samples gives the rest in terms of the last ones.
      const Complex z = std::polar(1., phase_steps[f]);
      std::vector<Complex> weights(c.size() + 1);
      for (std::size_t i = c.size(); i-- > 0;)
        weights[i] = z * (c[i] + weights[i + 1]);
      for (std::size_t i = 0; i < c.size(); ++i)
        {
          const Complex weight = weights[i] / (1. - weights[0]) *
                                 std::polar(1., phase_steps[f] * static_cast<double>(last_sample));
          Kernel::add_scaled(weight.real(), recent[recent.size() - 1 - i].data(), n_signals,
                             real.data());
          Kernel::add_scaled(weight.imag(), recent[recent.size() - 1 - i].data(), n_signals,
                             imaginary.data());
        }

      result[f].resize(n_signals);
      for (std::size_t s = 0; s < n_signals; ++s)
        result[f][s] = {real[s], imaginary[s]};
    }
  return result;
}
} // namespace Polariton::internal
