#include "base/text.h"
#include "differences/monitors/gauge.h"
#include "differences/monitors/harmonic_point.h"

namespace Polariton::internal
{
namespace
{
/// The dipole's power is omega Im(p . E) at its own place, where only the real part is singular.
template <int dim>
class DecayRate : public Gauge
{
public:
  explicit DecayRate(const RunContext<dim> &context)
    : context(context)
  {
    const auto &[position, moment] = *context.excitation->dipole;
    const Interpolation weights = context.discretization.layout.interpolate(position).value();
    samples.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      samples[0].add(moment[axis], real_part(context.discretization, weights, axis));
    is_defined =
      is_clear(context.discretization.layout.material(weights.patch), *context.problem.band);
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    // A table without a name is not written, but the run waits for it to settle.
    if (!is_defined)
      return {{"", {{"field", std::abs(amplitudes[0])}}}};
    const double rate = omega * amplitudes[0].imag() /
                        context.excitation->power(context.discretization.layout, omega);
    return {{Tables::spectrum, {{"decay_rate", rate + (context.source->incident ? 1 : 0)}}}};
  }

private:
  const RunContext<dim> &context;
  bool is_defined;
};

template <int dim>
class ProbeSpectra : public Gauge
{
public:
  explicit ProbeSpectra(const RunContext<dim> &context)
    : context(context)
  {
    for (const Point<dim> &point : context.probes)
      {
        const Interpolation weights = context.discretization.layout.interpolate(point).value();
        regions.push_back(context.discretization.layout.patches[weights.patch].region);
        for (int axis = 0; axis < 3; ++axis)
          samples.push_back(real_part(context.discretization, weights, axis));
      }
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    std::vector<Amplitude> fields;
    for (std::size_t i = 0; i < regions.size(); ++i)
      {
        fields.push_back(context.source->incident_in(regions[i], context.probes[i], omega));
        for (int axis = 0; axis < 3; ++axis)
          fields.back()[axis] += amplitudes[3 * i + axis];
      }
    Axes axes{};
    for (const Component &component : context.discretization.components)
      axes[component.axis] = true;
    return probe_rows(fields, axes);
  }

private:
  const RunContext<dim> &context;
  std::vector<unsigned int> regions;
};

template <int dim>
class MeasureGauge : public Gauge
{
public:
  MeasureGauge(const RunContext<dim> &context, const Measure &measure)
    : context(context)
    , measure(measure)
  {
    for (const Position &position : measure.points)
      {
        const HarmonicPoint<dim> &point = points.emplace_back(context, position, true);
        if (!point.is_inside() && context.problem.scene.fill_at(position).material != nullptr)
          context.problem.scene.section.refuse(
            "",
            in_quotes(measure.name) + " asks for a point outside the domain. Enlarge the domain.");
        for (const Form &form : point.forms(Field::current))
          samples.push_back(form);
      }
  }

  Rows
  evaluate(const double omega, const Complex *amplitudes) override
  {
    Measure::Fields fields;
    for (const HarmonicPoint<dim> &point : points)
      {
        fields.push_back(point.total(omega, amplitudes));
        amplitudes += point.n_forms();
      }
    return measure.evaluate(context.problem, {omega}, fields);
  }

private:
  const RunContext<dim> &context;
  const Measure &measure;
  std::vector<HarmonicPoint<dim>> points;
};
} // namespace

template <int dim>
std::unique_ptr<Gauge>
observe_measure(const RunContext<dim> &context, const Measure &measure)
{
  return std::make_unique<MeasureGauge<dim>>(context, measure);
}

template <int dim>
std::unique_ptr<Gauge>
observe_decay_rate(const RunContext<dim> &context)
{
  return std::make_unique<DecayRate<dim>>(context);
}

template <int dim>
std::unique_ptr<Gauge>
observe_probes(const RunContext<dim> &context)
{
  return std::make_unique<ProbeSpectra<dim>>(context);
}

template std::unique_ptr<Gauge>
observe_decay_rate(const RunContext<1> &);
template std::unique_ptr<Gauge>
observe_decay_rate(const RunContext<2> &);
template std::unique_ptr<Gauge>
observe_decay_rate(const RunContext<3> &);
template std::unique_ptr<Gauge>
observe_probes(const RunContext<1> &);
template std::unique_ptr<Gauge>
observe_probes(const RunContext<2> &);
template std::unique_ptr<Gauge>
observe_probes(const RunContext<3> &);
template std::unique_ptr<Gauge>
observe_measure(const RunContext<1> &, const Measure &);
template std::unique_ptr<Gauge>
observe_measure(const RunContext<2> &, const Measure &);
template std::unique_ptr<Gauge>
observe_measure(const RunContext<3> &, const Measure &);
} // namespace Polariton::internal
