#ifndef polariton_differences_monitors_running_transform_h
#define polariton_differences_monitors_running_transform_h

#include "base/numbers.h"
#include "method/state_archive.h"

namespace Polariton::internal
{
/**
 * The Fourier transforms of many signals, summed as their samples arrive.
 *
 * Once the source is off, the signals are sums of the same few damped modes, so one linear
 * recurrence predicts them all. With it the rest of the sum has a closed form, and a run need not
 * wait for its resonances to ring down.
 */
class RunningTransform
{
public:
  /// @p phase_steps are the frequencies times the interval between samples.
  RunningTransform(std::vector<double> phase_steps, std::size_t n_signals);

  /// @p is_free says that nothing drives the field any more.
  void
  add(long sample, const std::vector<double> &values, bool is_free);

  /// For each frequency and signal, the sum of the samples times exp(i phase_step sample).
  std::vector<std::vector<Complex>>
  sums(bool with_predicted_rest) const;

  void
  exchange(StateArchive &archive);

private:
  /// The c of u[n] = c[0] u[n - 1] + c[1] u[n - 2] + ...; none if there are too few free samples.
  std::vector<double>
  recurrence() const;

  std::vector<double> phase_steps;
  std::size_t n_signals;

  /// Two rows for each frequency, the real and the imaginary part.
  Table partial_sums;
  Table free_samples;
  long last_sample = 0;
};
} // namespace Polariton::internal

#endif
