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
  using Kind = typename Geometry<dim>::Kind;
  std::vector<std::unique_ptr<Gauge>> list;
  if (context.excitation->dipole)
    list.push_back(observe_decay_rate(context));
  else if (context.geometry.kind == Kind::stack)
    list.push_back(observe_stack(context));
  if constexpr (dim == 2)
    {
      if (context.geometry.kind == Kind::grating)
        list.push_back(observe_grating(context));
      if (context.geometry.kind == Kind::bodies &&
          is_transparent(*context.geometry.regions[0], *context.band))
        list.push_back(observe_radiation(context));
    }
  if (!context.probes.empty())
    list.push_back(observe_probes(context));
  return list;
}

/// How long light can be under way before it returns, unless it is absorbed first.
template <int dim>
double
round_trip_time(const Discretization<dim> &discretization, const Band &band)
{
  const Layout<dim> &layout = discretization.layout;
  double time = 0;
  for (unsigned int p = 0; p < layout.patches.size(); ++p)
    {
      const Patch<dim> &patch = layout.patches[p];
      const auto k = [&](const double omega) {
        return outgoing_root(wavenumber_square(layout.material(p), omega) -
                             square(discretization.wavenumber));
      };
      const double length =
        patch.is_mapped()
          ? 0
          : patch.position(patch.physical().begin).distance(patch.position(patch.physical().end));
      double longest = 0;
      for (int i = 0; i <= 200; ++i)
        {
          const double omega = band.lowest + (band.highest - band.lowest) * i / 200;
          const double slowness = std::abs((k(1.001 * omega) - k(omega)).real()) / (0.001 * omega);
          longest =
            std::max(longest, slowness * length / std::max(1., length * k(omega).imag() / 20));
        }
      time += 2 * longest;
    }
  return time;
}

/// Transforms what the gauges ask for, and tells when their values have stopped changing.
template <int dim>
class Spectrum : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Compare with closed form", "false",
                    "Also write and plot the analytic answer: for layers, a lone cylinder, a "
                    "shallow sinusoid, or a "
                    "dipole in an open box.");
    section.declare("Far field at", "",
                    "Wavelengths for the angular pattern of bodies. By default that of the peak.");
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
    compares = section.flag("Compare with closed form");
    predicts = section.flag("Predict ring-down") && context.map_frequencies.empty();
    const auto has_closed_form = [&](const auto &o) {
      return !o->closed_form(context.band->lowest).empty();
    };
    if (compares && std::none_of(gauges.begin(), gauges.end(), has_closed_form))
      section.refuse("Compare with closed form",
                     "this problem has none. Use Convergence/Levels for an error estimate.");

    frequencies.insert(frequencies.end(), context.map_frequencies.begin(),
                       context.map_frequencies.end());
    first_far_field = frequencies.size();
    if (context.geometry.kind == Geometry<dim>::Kind::bodies)
      for (const double omega : section.list("Far field at", Quantity::frequency))
        {
          if (!context.band->holds(omega))
            section.refuse("Far field at", "each must lie between From and To.");
          frequencies.push_back(omega);
        }

    steps_between_samples =
      sampling_interval(context.source->pulse, context.discretization.time_step);
    const auto [lowest, highest] = std::minmax_element(frequencies.begin(), frequencies.end());
    round_trip = round_trip_time(context.discretization, {*lowest, *highest});

    double n_signals = 0;
    for (const auto &gauge : gauges)
      n_signals += static_cast<double>(gauge->samples.size());
    if (n_signals * static_cast<double>(frequencies.size()) > 1e8)
      section.refuse("Points", "the transforms would take more than 4 GB. Ask for fewer points.");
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
    transform.emplace(this->memory, phase_steps, rows.size());
    this->memory.figures["change"] = 1;
    this->memory.figures["quiet checks"] = 0;
    this->memory.figures["quiet time"] = 0;
  }

  void
  observe(Solver<dim> &solver) override
  {
    const long sample = solver.state.step / steps_between_samples;
    const double pulse_samples = context.source->pulse.duration / sample_time();
    const bool is_free = static_cast<double>(sample) > pulse_samples;
    transform->add(sample, solver.sample(rows), is_free);

    double &next_check = this->memory.figures["next check"];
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
    return this->memory.figures.at("quiet checks") >= 2 &&
           this->memory.figures.at("quiet time") >= round_trip;
  }

  void
  finish(Solver<dim> &solver, Results &results) override
  {
    if (solver.time() < context.source->pulse.duration)
      context.log.warn("the run ended before its pulse did, so the spectrum is wrong. Remove 'End "
                       "time' and 'Steps'.");
    else if (!has_settled())
      context.log.warn(
        "the run was cut short before its spectrum had settled to " +
        rounded(context.tolerance, 2) +
        ". summary.json gives its last change. Run for longer, or raise Time/Tolerance.");
    results.figures["last_spectrum_change"] =
      std::max(results.figures["last_spectrum_change"], this->memory.figures.at("change"));

    const auto amplitudes = amplitudes_per_unit_source();
    for (std::size_t f = 0; f < context.spectrum_frequencies.size(); ++f)
      {
        std::map<std::string, Row> rows_of_tables;
        const auto collect = [&](const Rows &found, const std::string &suffix) {
          for (const auto &[name, row] : found)
            if (!name.empty())
              {
                Row &whole =
                  rows_of_tables.emplace(name + suffix, context.frequency_columns(frequencies[f]))
                    .first->second;
                whole.insert(whole.end(), row.begin(), row.end());
              }
        };
        for_each_gauge(amplitudes[f], [&](Gauge &gauge, const Complex *const own) {
          collect(gauge.evaluate(frequencies[f], own), "");
          collect(compares ? gauge.closed_form(frequencies[f]) : Rows(), "-analytic");
        });
        for (const auto &[name, row] : rows_of_tables)
          results.tables[name].add(row);
      }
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
    for (std::size_t f = 0; f < frequencies.size(); ++f)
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
        Table &before = this->memory.tables["check " + std::to_string(i)];
        change = std::max(
          change, before.rows.empty() ? 1 : table.difference(before, !gauges[i]->are_fractions));
        before = table;
      }

    // If the changes shrink slowly, those still to come add up to more than the last one.
    auto &figures = this->memory.figures;
    const double ratio = std::min(change / std::max(figures["change"], 1e-300), 0.8);
    figures["quiet checks"] = change * std::max(1., ratio / (1 - ratio)) < context.tolerance
                                ? figures["quiet checks"] + 1
                                : 0;
    figures["quiet time"] =
      figures["quiet checks"] > 0 ? figures["quiet time"] + time - figures["last check"] : 0;
    figures["last check"] = time;
    figures["change"] = change;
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
        double &uncertainty = results.figures["far_field_uncertainty"];
        uncertainty = std::max(uncertainty,
                               2 * std::sqrt(radiated * spurious) / std::max(radiated, peak / 100));
      }
  }

  void
  add_far_field(const std::vector<std::vector<Complex>> &amplitudes, Results &results) const
  {
    if (context.geometry.kind != Geometry<dim>::Kind::bodies ||
        results.tables.count("spectrum") == 0)
      return;
    std::vector<std::size_t> chosen;
    for (std::size_t f = first_far_field; f < frequencies.size(); ++f)
      chosen.push_back(f);
    if (const Table &spectrum = results.tables["spectrum"]; chosen.empty())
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
              row.emplace_back("at_" + rounded(2 * pi / frequencies[f], 8) + "_nm", *power);
          });
        if (row.size() > 1)
          results.tables["far-field"].add(row);
      }
  }

  const RunContext<dim> &context;

  /// Those of the spectrum, of the maps, and of the far field.
  std::vector<double> frequencies;
  std::size_t first_far_field = 0;

  std::vector<std::unique_ptr<Gauge>> gauges;
  bool compares = false;
  bool predicts = false;
  long steps_between_samples = 0;
  double round_trip = 0;
  std::vector<SparseRow> rows;
  std::optional<RunningTransform> transform;
};

const bool registered = register_plugin<Spectrum>("spectrum", "results against frequency.");
} // namespace
} // namespace Polariton::internal
