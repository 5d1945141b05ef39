#include "differences/monitors/gauge.h"
#include "light/green.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
bool
is_open_box(const Geometry<dim> &geometry)
{
  return geometry.kind == Geometry<dim>::Kind::uniform &&
         std::count(geometry.boundaries.begin(), geometry.boundaries.end(), Boundary::absorbing) ==
           dim;
}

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
      is_transparent(context.discretization.layout.material(weights.patch), *context.band);
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    // A table without a name is not written, but the run waits for it to settle.
    if (!is_defined)
      return {{"", {{"field", std::abs(amplitudes[0])}}}};
    const double rate = omega * amplitudes[0].imag() /
                        context.excitation->power(context.discretization.layout, omega);
    return {{"spectrum", {{"decay_rate", rate + (context.source->incident ? 1 : 0)}}}};
  }

  Rows
  closed_form(const double /*omega*/) const override
  {
    return is_defined && is_open_box(context.geometry) ? Rows{{"spectrum", {{"decay_rate", 1}}}}
                                                       : Rows();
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
    return rows([&](const std::size_t i) {
      Amplitude value = context.source->incident_in(regions[i], context.probes[i], omega);
      for (int axis = 0; axis < 3; ++axis)
        value[axis] += amplitudes[3 * i + axis];
      return value;
    });
  }

  Rows
  closed_form(const double omega) const override
  {
    const auto &dipole = context.excitation->dipole;
    if (!dipole || !is_open_box(context.geometry) ||
        std::count(context.probes.begin(), context.probes.end(), dipole->position) > 0)
      return {};
    const DipoleField field(dim, dipole->moment, *context.geometry.regions[0], omega);
    return rows([&](const std::size_t i) {
      return field(coordinates_of(Point<dim>(context.probes[i] - dipole->position)));
    });
  }

private:
  template <typename Field>
  Rows
  rows(const Field &field_at) const
  {
    Row row;
    for (std::size_t i = 0; i < regions.size(); ++i)
      {
        const Amplitude value = field_at(i);
        for (const Component &component : context.discretization.components)
          if (const std::string name =
                std::string("E") + "xyz"[component.axis] + "_" + std::to_string(i);
              !component.imaginary)
            row.insert(row.end(), {{name + "_real", value[component.axis].real()},
                                   {name + "_imag", value[component.axis].imag()}});
      }
    return {{"probe-spectra", row}};
  }

  const RunContext<dim> &context;
  std::vector<unsigned int> regions;
};
} // namespace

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
} // namespace Polariton::internal
