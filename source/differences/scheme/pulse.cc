#include "differences/scheme/pulse.h"

#include "differences/kernel/dense.h"

namespace Polariton::internal
{
Pulse::Pulse(const Band &band, const double clearance, const double transit)
  : duration(2 * (8.6 * 4 / clearance + transit))
  , flat(band)
  , width(clearance / 4)
{
  flat.lowest -= 0.01 * width;
  flat.highest += 0.01 * width;

  const double interval = 2 * pi / duration;
  const int n = static_cast<int>((band.highest - band.lowest + 2 * clearance) / interval);
  double sum = 0;
  for (int q = 0; q <= n; ++q)
    {
      frequencies.push_back(band.lowest - clearance + (q + 0.5) * interval);
      sum += envelope(frequencies.back());
    }
  scale = pi / (interval * sum);
  for (const double omega : frequencies)
    amplitudes.push_back(spectrum(omega) * interval / pi);
}

double
Pulse::envelope(const double omega) const
{
  return (std::erf((omega - flat.lowest) / width) - std::erf((omega - flat.highest) / width)) / 2;
}

Complex
Pulse::spectrum(const double omega) const
{
  return scale * envelope(omega) * std::polar(1., omega * duration / 2);
}

double
Pulse::remainder(const std::function<Complex(double)> &transfer) const
{
  // The end is one period after t = 0. The rate of change counts too, lest a zero deceive.
  Complex value = 0;
  Complex rate = 0;
  double size = 0;
  for (std::size_t q = 0; q < frequencies.size(); ++q)
    {
      const Complex amplitude = amplitudes[q] * transfer(frequencies[q]);
      value += amplitude;
      rate += amplitude * frequencies[q] / frequencies.back();
      size += std::abs(amplitude);
    }
  return (std::abs(value) + std::abs(rate)) / size;
}

Signals::Signals(const Pulse &pulse,
                 const double time_step,
                 const std::function<std::vector<Complex>(double)> &transfer)
  : last_step(static_cast<long>(pulse.duration / time_step))
  , coarse(pulse.frequencies.size())
  , weights(2 * pulse.frequencies.size() * Kernel::vectors_at_once)
{
  for (std::size_t q = 0; q < pulse.frequencies.size(); ++q)
    {
      phase_steps.push_back(pulse.frequencies[q] * time_step);
      const std::vector<Complex> factors = transfer(pulse.frequencies[q]);
      n_signals = factors.size();
      const std::size_t n_columns = 2 * pulse.frequencies.size();
      amplitudes.resize(Kernel::round_up(n_signals) * n_columns);
      for (std::size_t i = 0; i < n_signals; ++i)
        {
          const Complex amplitude = factors[i] * pulse.amplitudes[q];
          const std::size_t place =
            Kernel::round_down(i) * n_columns + 2 * q * Kernel::lanes + i % Kernel::lanes;
          amplitudes[place] = amplitude.real();
          amplitudes[place + Kernel::lanes] = amplitude.imag();
        }
    }
  ready.resize(Kernel::round_up(n_signals) * Kernel::vectors_at_once);
  for (int step = 0; step < period; ++step)
    for (const double phase : phase_steps)
      fine.push_back(std::polar(1., phase * step));
}

void
Signals::find_phases(const long step, double *const phases)
{
  const std::size_t n = phase_steps.size();
  if (coarse_step != step - step % period)
    {
      coarse_step = step - step % period;
      for (std::size_t q = 0; q < n; ++q)
        coarse[q] = std::polar(1., phase_steps[q] * static_cast<double>(coarse_step));
    }
  for (std::size_t q = 0; q < n; ++q)
    {
      const Complex phase = coarse[q] * fine[step % period * n + q];
      phases[2 * q] = phase.real();
      phases[2 * q + 1] = phase.imag();
    }
}

void
Signals::add(const long step, double *const values)
{
  if (step > last_step || n_signals == 0)
    return;
  const std::size_t n_rows = Kernel::round_up(n_signals);
  if (step < first_ready || step >= end_ready)
    {
      const std::size_t n_columns = 2 * phase_steps.size();
      const bool is_next = step == end_ready;
      first_ready = step;
      end_ready = step + (is_next ? Kernel::vectors_at_once : 1);
      for (long i = 0; i < end_ready - first_ready; ++i)
        find_phases(step + i, &weights[i * n_columns]);
      (is_next
         ? Kernel::multiply<Kernel::vectors_at_once>
         : Kernel::multiply<1>)(amplitudes.data(), n_rows, weights.data(), n_columns, ready.data());
    }
  Kernel::add_scaled(1, &ready[(step - first_ready) * n_rows], n_signals, values);
}
} // namespace Polariton::internal
