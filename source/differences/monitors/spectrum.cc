#include "base/text.h"
#include "differences/monitors/gauge.h"
#include "differences/monitors/running_transform.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
std::vector<std::unique_ptr<Gauge>>
gauges_for(const RunContext<dim> &context)
{
  const Scene &scene = context.problem.scene;
  std::vector<std::unique_ptr<Gauge>> list;
  if (context.excitation->dipole)
    list.push_back(observe_decay_rate(context));
  else if (scene.is_stack())
    list.push_back(observe_stack(context));
  if constexpr (dim == 2)
    {
      if (scene.is_grating())
        list.push_back(observe_grating(context));
      if (scene.has_lone_bodies() && is_clear(*context.geometry.regions[0], *context.problem.band))
        list.push_back(observe_radiation(context));
    }
  if (!context.probes.empty())
    list.push_back(observe_probes(context));
  for (const auto &measure : context.problem.measures)
    if (measure->needs == Measure::Needs::fields)
      list.push_back(observe_measure(context, *measure));
    else if (measure->needs == Measure::Needs::response)
      context.problem.root.subsection("Scheme").refuse(
        "Method", "differences cannot measure the " + measure->name + ". Choose 'elements'.");
  return list;
}

/// Transforms what the gauges ask for, and tells when their values have stopped changing.
template <int dim>
class Spectrum : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare(
      "Predict ring-down", "true",
      "End early by summing the decaying modes in closed form. Maps switch this off.");
  }

  Spectrum(const Section &section, const RunContext<dim> &context)
    : context(context)
    , frequencies(context.spectrum_frequencies)
  {
    if (context.source == nullptr)
      return;
    gauges = gauges_for(context);
    predicts = section.flag("Predict ring-down") && context.map_frequencies.empty();
    tables_at_last_check.resize(gauges.size());

    const auto append = [&](const std::vector<double> &more) {
      frequencies.insert(frequencies.end(), more.begin(), more.end());
    };
    const Problem &problem = context.problem;
    append(context.map_frequencies);
    first_far_field = frequencies.size();
    if (problem.scene.has_lone_bodies())
      append(problem.far_field_frequencies);
    first_signal = frequencies.size();
    if (!problem.signal_frequencies.empty())
      append(context.excitation->needs_sweep ? context.spectrum_frequencies
                                             : problem.signal_frequencies);

    steps_between_samples =
      sampling_interval(context.source->pulse, context.discretization.time_step);

    for (const auto &gauge : gauges)
      n_signals += static_cast<double>(gauge->samples.size());
    if (n_signals * static_cast<double>(frequencies.size()) > 1e8)
      section.refuse("Points", "the transforms would take more than 4 GB. Ask for fewer points.");
  }

  double
  memory_estimate() const override
  {
    // The sums, their copy at a check, the incident field, and the tables that are compared.
    return 5 * sizeof(Complex) * n_signals * static_cast<double>(frequencies.size());
  }

  void
  exchange(StateArchive &archive) override
  {
    transform->exchange(archive);
    archive.exchange("change", settling.change);
    archive.exchange("quiet checks", settling.n_quiet_checks);
    archive.exchange("quiet time", settling.quiet_time);
    archive.exchange("last check", settling.time_of_last_check);
    archive.exchange("next check", settling.sample_of_next_check);
    for (std::size_t i = 0; i < gauges.size(); ++i)
      archive.exchange("check " + std::to_string(i), tables_at_last_check[i], std::nullopt);
  }

  std::string
  status() const override
  {
    if (settling.time_of_last_check == 0)
      return "";
    return settling.change < context.tolerance
             ? "listening for echoes"
             : "the spectrum still changes by " + rounded(settling.change, 2) +
                 ", against a tolerance of " + rounded(context.tolerance, 2);
  }

  long
  interval() const override
  {
    return steps_between_samples;
  }

  void
  attach(const Solver<dim> &solver) override
  {
    for (const auto &gauge : gauges)
      for (const Form &form : gauge->samples)
        rows.push_back(solver.dof_handler.resolve(form));
    std::vector<double> phase_steps;
    for (const double omega : frequencies)
      phase_steps.push_back(omega * sample_time());
    transform.emplace(phase_steps, rows.size());
  }

  void
  observe(Solver<dim> &solver) override
  {
    const long sample = solver.state.step / steps_between_samples;
    const double pulse_samples = context.source->pulse.duration / sample_time();
    const bool is_free = static_cast<double>(sample) > pulse_samples;
    transform->add(sample, solver.sample(rows), is_free);

    double &next_check = settling.sample_of_next_check;
    if (is_free && static_cast<double>(sample) >= next_check)
      {
        check(solver.time());
        next_check = static_cast<double>(sample) +
                     std::max(12., 0.15 * static_cast<double>(sample) - 0.12 * pulse_samples);
      }
  }

  bool
  has_settled() const override
  {
    // The silence between two echoes is not the end.
    return settling.n_quiet_checks >= 2 && settling.quiet_time >= context.round_trip_time;
  }

  void
  finish(Solver<dim> &solver, Results &results) override
  {
    if (solver.time() < context.source->pulse.duration)
      context.problem.log.warn(
        "the run ended before its pulse did, so the spectrum is wrong. Remove 'End "
        "time' and 'Steps'.");
    else if (!has_settled())
      context.problem.log.warn(
        "the run was cut short before its spectrum had settled to " +
        rounded(context.tolerance, 2) +
        ". summary.json gives its last change. Run for longer, or raise Time/Tolerance.");
    report_so_far(results);
  }

  void
  report_so_far(Results &results) override
  {
    results.summary.last_spectrum_change =
      std::max(results.summary.last_spectrum_change.value_or(0), settling.change);

    const auto amplitudes = amplitudes_per_unit_source();
    for (std::size_t f = 0; f < context.spectrum_frequencies.size(); ++f)
      {
        Rows found;
        for_each_gauge(amplitudes[f], [&](Gauge &gauge, const Complex *const own) {
          merge(gauge.evaluate(frequencies[f], own), found);
          merge(gauge.phases(frequencies[f], own), found);
        });
        found.erase("");
        add_rows(found, frequencies[f], context.problem.is_dimensionless, results);
      }
    for (std::size_t f = first_signal; f < frequencies.size(); ++f)
      add_rows(signal_rows(amplitudes[f]), frequencies[f], context.problem.is_dimensionless,
               results);
    add_far_field(amplitudes, results);
    add_uncertainty(amplitudes, results);
  }

private:
  double
  sample_time() const
  {
    return static_cast<double>(steps_between_samples) * context.discretization.time_step;
  }

  std::vector<std::vector<Complex>>
  amplitudes_per_unit_source() const
  {
    auto amplitudes = transform->sums(predicts);
    for (std::size_t f = 0; f < frequencies.size(); ++f)
      {
        const Complex scale = sample_time() / context.source->pulse.spectrum(frequencies[f]);
        for (Complex &amplitude : amplitudes[f])
          amplitude *= scale;
      }
    return amplitudes;
  }

  template <typename Action>
  void
  for_each_gauge(const std::vector<Complex> &amplitudes, const Action &action) const
  {
    const Complex *own = amplitudes.data();
    for (const auto &gauge : gauges)
      {
        action(*gauge, own);
        own += gauge->samples.size();
      }
  }

  /// Compare each column with its values at the last check, relative to its peak.
  void
  check(const double time)
  {
    std::map<const Gauge *, Table> now;
    const auto amplitudes = amplitudes_per_unit_source();
    for (std::size_t f = 0; f < first_signal; ++f)
      for_each_gauge(amplitudes[f], [&](Gauge &gauge, const Complex *const own) {
        Row all;
        for (const auto &table : gauge.evaluate(frequencies[f], own))
          all.insert(all.end(), table.second.begin(), table.second.end());
        now[&gauge].add(all);
      });

    double change = 0;
    for (std::size_t i = 0; i < gauges.size(); ++i)
      {
        const Table &table = now[gauges[i].get()];
        Table &before = tables_at_last_check[i];
        change = std::max(
          change, before.rows.empty() ? 1 : table.difference(before, !gauges[i]->are_fractions));
        before = table;
      }

    // If the changes shrink slowly, those still to come add up to more than the last one.
    const double ratio = std::min(change / std::max(settling.change, 1e-300), 0.8);
    const bool is_quiet = change * std::max(1., ratio / (1 - ratio)) < context.tolerance;
    settling.n_quiet_checks = is_quiet ? settling.n_quiet_checks + 1 : 0;
    settling.quiet_time = is_quiet ? settling.quiet_time + time - settling.time_of_last_check : 0;
    settling.time_of_last_check = time;
    settling.change = change;
  }

  /// A spurious wave interferes with the real one. A deep dip is judged by the peak.
  void
  add_uncertainty(const std::vector<std::vector<Complex>> &amplitudes, Results &results) const
  {
    std::vector<std::pair<double, double>> powers;
    for (std::size_t f = 0; f < context.spectrum_frequencies.size(); ++f)
      for_each_gauge(amplitudes[f], [&](const Gauge &gauge, const Complex *const own) {
        if (const auto found = gauge.radiated_and_spurious(frequencies[f], own);
            found && found->first > 0)
          powers.push_back(*found);
      });
    const double peak = powers.empty() ? 0 : std::max_element(powers.begin(), powers.end())->first;
    for (const auto &[radiated, spurious] : powers)
      {
        double &uncertainty = results.summary.far_field_uncertainty.emplace(
          results.summary.far_field_uncertainty.value_or(0));
        uncertainty = std::max(uncertainty,
                               2 * std::sqrt(radiated * spurious) / std::max(radiated, peak / 100));
      }
  }

  void
  add_far_field(const std::vector<std::vector<Complex>> &amplitudes, Results &results) const
  {
    if (!context.problem.scene.has_lone_bodies() || results.tables.count(Tables::spectrum) == 0)
      return;
    std::vector<std::size_t> chosen;
    for (std::size_t f = first_far_field; f < first_signal; ++f)
      chosen.push_back(f);
    if (const Table &spectrum = results.tables[Tables::spectrum]; chosen.empty())
      {
        const std::vector<double> first = spectrum.column(spectrum.columns[2]);
        chosen.push_back(std::max_element(first.begin(), first.end()) - first.begin());
      }

    for (int degrees = 0; degrees < 360; ++degrees)
      {
        Row row = {{"angle_deg", degrees}};
        for (const std::size_t f : chosen)
          for_each_gauge(amplitudes[f], [&](const Gauge &gauge, const Complex *const own) {
            if (const auto power = gauge.far_field(frequencies[f], own, degrees * Units::deg))
              row.emplace_back(far_field_column(frequencies[f]), *power);
          });
        if (row.size() > 1)
          results.tables[Tables::far_field].add(row);
      }
  }

  const RunContext<dim> &context;

  /// Those of the spectrum, of the maps, of the far field, and of the signals for resonances.
  std::vector<double> frequencies;
  std::size_t first_far_field = 0;
  std::size_t first_signal = 0;

  std::vector<std::unique_ptr<Gauge>> gauges;
  double n_signals = 0;
  bool predicts = false;
  long steps_between_samples = 0;
  std::vector<SparseRow> rows;
  std::optional<RunningTransform> transform;

  struct Settling
  {
    double change = 1;
    int n_quiet_checks = 0;
    double quiet_time = 0;
    double time_of_last_check = 0;
    double sample_of_next_check = 0;
  };
  Settling settling;
  std::vector<Table> tables_at_last_check;
};

const bool registered = register_plugin<Spectrum>("spectrum", "results against frequency.");
} // namespace
} // namespace Polariton::internal
