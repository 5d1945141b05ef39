#ifndef polariton_differences_monitors_gauge_h
#define polariton_differences_monitors_gauge_h

#include "differences/monitors/sampling.h"
#include "method/measure.h"

namespace Polariton::internal
{
/// A quantity against frequency that follows from the transforms of some values of the field.
class Gauge
{
public:
  virtual ~Gauge() = default;

  /// @p amplitudes are those of the samples, for a source of unit strength.
  virtual Rows
  evaluate(double omega, const Complex *amplitudes) = 0;

  /// Further tables, which have settled when the others have.
  virtual Rows
  phases(double /*omega*/, const Complex * /*amplitudes*/) const
  {
    return {};
  }

  /// The power per radian in a direction, on the scale of the spectrum, if that is defined.
  virtual std::optional<double>
  far_field(double /*omega*/, const Complex * /*amplitudes*/, double /*angle*/) const
  {
    return std::nullopt;
  }

  /// The power of the far field in all directions, and the part of it that no real field has.
  virtual std::optional<std::pair<double, double>>
  radiated_and_spurious(double /*omega*/, const Complex * /*amplitudes*/) const
  {
    return std::nullopt;
  }

  std::vector<Form> samples;

  /// Whether the columns are shares of 1, and settle to an absolute tolerance.
  bool are_fractions = false;
};

/// R, T, A and the absorption in each layer.
template <int dim>
std::unique_ptr<Gauge>
observe_stack(const RunContext<dim> &context);

/// R, T, A and the diffraction orders.
std::unique_ptr<Gauge>
observe_grating(const RunContext<2> &context);

/// What leaves a box around bodies: their widths, or the radiative rate of a dipole, and the far
/// field.
std::unique_ptr<Gauge>
observe_radiation(const RunContext<2> &context);

/// The decay rate of a dipole over that in its own material alone.
template <int dim>
std::unique_ptr<Gauge>
observe_decay_rate(const RunContext<dim> &context);

/// The complex field at the probes.
template <int dim>
std::unique_ptr<Gauge>
observe_probes(const RunContext<dim> &context);

/// One that needs only the field at its points.
template <int dim>
std::unique_ptr<Gauge>
observe_measure(const RunContext<dim> &context, const Measure &measure);
} // namespace Polariton::internal

#endif
