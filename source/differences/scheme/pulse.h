#ifndef polariton_differences_scheme_pulse_h
#define polariton_differences_scheme_pulse_h

#include "base/band.h"
#include "base/numbers.h"
#include "differences/kernel/aligned.h"

#include <functional>
#include <vector>

namespace Polariton::internal
{
/**
 * A pulse of unit peak whose spectrum is flat over a band and falls off like an error function on
 * both sides. It is a short sum of harmonics that is switched off before it repeats, so a source
 * needs to be described only in the frequency domain.
 */
class Pulse
{
public:
  /**
   * The spectrum falls to 1e-8 within @p clearance of the band. The pulse is still negligible at
   * t = 0 and at its end wherever it arrives up to @p transit earlier or later.
   */
  Pulse(const Band &band, double clearance, double transit);

  /// The Fourier transform of the real signal, with the kernel exp(i omega t).
  Complex
  spectrum(double omega) const;

  /// What is left of the response to the pulse when that is switched off, relative to its size.
  double
  remainder(const std::function<Complex(double)> &transfer) const;

  double duration;

  /// The signal is the real part of the sum of `amplitudes[q] exp(-i frequencies[q] t)`.
  std::vector<double> frequencies;
  std::vector<Complex> amplitudes;

private:
  double
  envelope(double omega) const;

  Band flat;
  double width;
  double scale = 0;
};

/// Many real signals that are the pulse seen through different transfer functions.
class Signals
{
public:
  Signals() = default;

  /// `transfer(omega)` gives one factor for each signal.
  Signals(const Pulse &pulse,
          double time_step,
          const std::function<std::vector<Complex>(double)> &transfer);

  /// Add the signals at a step to @p values. The result does not depend on earlier calls.
  void
  add(long step, double *values);

private:
  static constexpr long period = 64;

  /// Write the cosine and sine of each frequency's phase at a step.
  void
  find_phases(long step, double *phases);

  long last_step = -1;
  std::size_t n_signals = 0;
  std::vector<double> phase_steps;

  /// For Kernel::multiply(): a row for each signal, and each frequency's real and imaginary part.
  Kernel::AlignedVector amplitudes;

  /// The signals at the steps from `first_ready` up to `end_ready`. If steps are asked for one
  /// after the other, a pass through the amplitudes serves several.
  Kernel::AlignedVector ready;
  long first_ready = -1;
  long end_ready = -1;

  /// A phase is that of the last multiple of the period times that of the remaining steps.
  long coarse_step = -1;
  std::vector<Complex> coarse;
  std::vector<Complex> fine;
  std::vector<double> weights;
};
} // namespace Polariton::internal

#endif
