#include "simulator/composition.h"

#include "base/text.h"

#include <boost/algorithm/string/predicate.hpp>

namespace Polariton::internal
{
namespace
{
std::map<std::string, std::shared_ptr<const Source>>
incoherent_sources(const Problem &problem)
{
  return problem.source ? problem.source->incoherent_parts()
                        : std::map<std::string, std::shared_ptr<const Source>>();
}

/// The layers in which powers add: the first, the incoherent ones and the last.
std::vector<unsigned int>
thick_layers(const Host &host)
{
  std::vector<unsigned int> layers = host.incoherent_layers;
  layers.insert(layers.begin(), 0);
  layers.push_back(host.materials.size() - 1);
  return layers;
}

/// Of the light's wave in an inner layer, across its thickness.
Complex
phase_across(const Problem &problem, const unsigned int layer, const double omega)
{
  const Host &host = problem.scene.host;
  return (host.faces[layer] - host.faces[layer - 1]) *
         outgoing_root(wavenumber_square(*host.materials[layer], omega) -
                       square(problem.wave()->tangential_wavenumber(omega)));
}

/// The powers of two waves add only if these travel, or if one has died before it meets the other.
void
require_travelling_waves(const Problem &problem)
{
  constexpr double opaque = 1e-6;
  constexpr double most_cross_power = 0.01;
  const Scene &scene = problem.scene;
  for (const unsigned int layer : scene.host.incoherent_layers)
    for (const double omega : problem.frequencies)
      if (const Complex phase = phase_across(problem, layer, omega);
          std::exp(-2 * phase.imag()) > opaque &&
          std::exp(-2 * phase.imag()) * phase.imag() > most_cross_power * std::abs(phase.real()))
        scene.section.refuse(
          "Incoherent", "at " + scene.section.format(2 * pi / omega, Quantity::length) +
                          ", light fades in the layer of " + scene.host.materials[layer]->name +
                          " about as fast as it oscillates, and some gets through. Powers do not "
                          "add there: leave this material out of the list.");
}

/// The coherent stack from one layer to another, in either direction.
Problem
between(Problem problem, const unsigned int from, const unsigned int to)
{
  const Host whole = problem.scene.host;
  Host &host = problem.scene.host = {{whole.materials[from]}, {}, {}};
  for (unsigned int layer = from; layer != to;)
    {
      const auto face = [&](const unsigned int behind) {
        return whole.faces[from < to ? behind : behind - 1];
      };
      host.faces.push_back(std::abs(face(layer) - face(from)));
      layer = from < to ? layer + 1 : layer - 1;
      host.materials.push_back(whole.materials[layer]);
    }
  return problem;
}

/// What one coherent stack does to unit power. Light that cannot travel towards it gives zeros.
struct Shares
{
  Shares() = default;

  Shares(const Results &results,
         const std::string &spectrum,
         const std::string &layers,
         const std::size_t row)
  {
    const auto finite = [](const double value) { return std::isfinite(value) ? value : 0; };
    reflected = finite(results.tables.at(spectrum).at(row, "R"));
    transmitted = finite(results.tables.at(spectrum).at(row, "T"));
    if (const auto found = results.tables.find(layers); found != results.tables.end())
      for (const double share : found->second.values(row))
        absorbed.push_back(finite(share));
  }

  double reflected = 0;
  double transmitted = 0;
  std::vector<double> absorbed;
};

/// The share of the power that passes each face. Part 2g is stack g from the front, and 2g + 1 from
/// behind.
std::vector<double>
incoherent_flux(const Problem &problem, const double omega, const std::vector<Shares> &parts)
{
  const Host &host = problem.scene.host;
  const std::vector<unsigned int> thick = thick_layers(host);
  const std::size_t n_stacks = thick.size() - 1;

  // From the far end: what comes back out of the layer behind each stack, and out of the stack
  // itself.
  std::vector<double> passing(n_stacks);
  std::vector<double> echo(n_stacks);
  double reflected = 0;
  for (std::size_t g = n_stacks; g-- > 0;)
    {
      if (g + 1 < n_stacks)
        passing[g] = std::exp(-2 * phase_across(problem, thick[g + 1], omega).imag());
      echo[g] = square(passing[g]) * reflected;
      reflected =
        parts[2 * g].reflected + parts[2 * g].transmitted * parts[2 * g + 1].transmitted * echo[g] /
                                   std::max(1 - parts[2 * g + 1].reflected * echo[g], 1e-300);
    }

  std::vector<double> flux;
  double arriving = 1;
  for (std::size_t g = 0; g < n_stacks; ++g)
    {
      const Shares &front = parts[2 * g];
      const Shares &back = parts[2 * g + 1];
      const double leaving =
        arriving * front.transmitted / std::max(1 - back.reflected * echo[g], 1e-300);
      const double returning = leaving * echo[g];
      flux.push_back(arriving * (1 - front.reflected) - returning * back.transmitted);
      for (std::size_t i = 0; i + 1 < thick[g + 1] - thick[g]; ++i)
        flux.push_back(flux.back() -
                       (i < front.absorbed.size() ? arriving * front.absorbed[i] : 0) -
                       (i < back.absorbed.size()
                          ? returning * back.absorbed.rbegin()[static_cast<std::ptrdiff_t>(i)]
                          : 0));
      flux.back() = leaving - returning;
      arriving = leaving * passing[g];
    }
  return flux;
}

Results
compose_incoherent(const Problem &problem, const Results *const parts, const std::size_t n_parts)
{
  Results results;
  double error = 0;
  for (std::size_t part = 0; part < n_parts; ++part)
    {
      results.summary.merge(parts[part].summary);
      error += parts[part].summary.error_estimate.value_or(0);
    }

  // Each spectrum, and where the absorption of its layers goes.
  const std::vector<std::pair<std::string, std::string>> names = {
    {Tables::spectrum, Tables::layers},
    {Tables::spectrum.name + closed_form_ending, Tables::layers.name + closed_form_ending},
    {Tables::spectrum_of_data, ""},
    {Tables::spectrum_of_model, ""}};
  for (const auto &[spectrum, layers] : names)
    for (std::size_t row = 0;
         row < problem.frequencies.size() && parts[0].tables.count(spectrum) != 0; ++row)
      {
        std::vector<Shares> shares(n_parts + 1);
        for (std::size_t part = 0; part < n_parts; ++part)
          shares[part] = {parts[part], spectrum, layers, row};
        const double omega = problem.frequencies[row];
        Rows rows = stack_rows(problem.scene.host, incoherent_flux(problem, omega, shares));
        add_rows({{spectrum, rows[Tables::spectrum]}}, omega, problem.is_dimensionless, results);
        if (!layers.empty())
          add_rows({{layers, rows[Tables::layers]}}, omega, problem.is_dimensionless, results);
      }
  if (results.summary.error_estimate)
    {
      results.summary.error_estimate = error;
      for (const double omega : problem.frequencies)
        add_rows({{Tables::spectrum_error, {{"R", error}, {"T", error}, {"A", error}}}}, omega,
                 problem.is_dimensionless, results);
    }
  return results;
}

/// Powers are averaged. Fields keep a table for each part, by its ending, but maps show the rms of
/// |E|.
Results
mean_of(const std::map<std::string, Results> &parts)
{
  Results results;
  for (const auto &[ending, part] : parts)
    results.summary.merge(part.summary);
  for (const auto &[name, first] : parts.begin()->second.tables)
    {
      bool adds = TableKind::of(name).has(TableKind::adds);
      std::map<std::string, const Table *> all;
      for (const auto &[ending, part] : parts)
        {
          const Table &own =
            *(all[ending] = part.tables.count(name) != 0 ? &part.tables.at(name) : &first);
          adds = adds && own.columns == first.columns && own.rows.size() == first.rows.size();
        }
      const std::size_t end =
        boost::ends_with(name, closed_form_ending) ? name.rfind('-') : name.size();
      for (const auto &[ending, own] : all)
        if (!adds)
          results.tables[std::string(name).insert(end, ending)] = *own;
      if (!adds)
        continue;

      Table &mean = results.tables[name] = first;
      for (std::size_t i = 0; i < mean.rows.size(); ++i)
        for (std::size_t j = 0; j < mean.columns.size(); ++j)
          {
            const bool is_rms = mean.columns[j] == "abs_E";
            double sum = 0;
            for (const auto &[ending, own] : all)
              sum += is_rms ? square(own->rows[i][j]) : own->rows[i][j];
            sum /= static_cast<double>(all.size());
            mean.rows[i][j] = is_rms ? std::sqrt(sum) : sum;
          }
    }
  return results;
}

Results
compose_layers(const Problem &problem, const Results *const parts, const std::size_t n_parts)
{
  return problem.scene.host.incoherent_layers.empty() ? parts[0]
                                                      : compose_incoherent(problem, parts, n_parts);
}
} // namespace

std::vector<Problem>
coherent_parts(const Problem &problem)
{
  std::vector<Problem> parts;
  if (const auto sources = incoherent_sources(problem); !sources.empty())
    {
      Problem whole = problem;

      // The two peaks differ, and the patterns to be averaged must have one wavelength.
      if (whole.far_field_frequencies.empty())
        whole.far_field_frequencies = {problem.frequencies[problem.frequencies.size() / 2]};
      for (const auto &[ending, source] : sources)
        {
          whole.source = source;
          whole.suffix = ending + problem.suffix;
          for (const Problem &part : coherent_parts(whole))
            parts.push_back(part);
        }
      return parts;
    }
  if (problem.scene.host.incoherent_layers.empty())
    return {problem};

  if (!problem.wave() || !problem.points_to_cover().empty() || !problem.map_frequencies.empty() ||
      !problem.signal_frequencies.empty())
    problem.scene.section.refuse(
      "Incoherent",
      "such layers have powers but no field. They need a plane wave, and no probes, maps, "
      "observables or resonances.");
  require_travelling_waves(problem);
  const std::vector<unsigned int> thick = thick_layers(problem.scene.host);
  for (std::size_t g = 0; g + 1 < thick.size(); ++g)
    {
      parts.push_back(between(problem, thick[g], thick[g + 1]));
      if (g + 2 < thick.size())
        parts.push_back(between(problem, thick[g + 1], thick[g]));
    }
  return parts;
}

Results
compose(const Problem &problem, const std::vector<Results> &parts)
{
  const auto sources = incoherent_sources(problem);
  if (sources.empty())
    return compose_layers(problem, parts.data(), parts.size());
  ASSERT(parts.size() % sources.size() == 0);
  const std::size_t n_each = parts.size() / sources.size();
  std::map<std::string, Results> of_sources;
  for (const auto &[ending, source] : sources)
    of_sources.emplace(ending, compose_layers(problem, &parts[n_each * of_sources.size()], n_each));
  return mean_of(of_sources);
}

void
warn_of_thick_layers(const Problem &problem)
{
  constexpr double most_wavelengths = 100;
  const Host &host = problem.scene.host;
  for (unsigned int layer = 1; layer < host.faces.size() && problem.wave(); ++layer)
    {
      if (host.materials[layer] == nullptr)
        continue;
      const double thickness = host.faces[layer] - host.faces[layer - 1];
      const Complex phase =
        thickness * outgoing_root(wavenumber_square(*host.materials[layer], problem.band->lowest));
      if (phase.real() > 2 * pi * most_wavelengths && phase.imag() < 3 &&
          std::count(host.incoherent_layers.begin(), host.incoherent_layers.end(), layer) == 0)
        problem.log.warn(
          "the layer of " + host.materials[layer]->name + " is " +
          rounded(phase.real() / (2 * pi), 3) +
          " wavelengths thick, and its fringes will fill the spectrum. If your instrument averages "
          "them, " +
          (problem.scene.is_stack()
             ? "set 'Incoherent = " + host.materials[layer]->name + "' in the model 'layers'."
             : "make that layer the last, and endless."));
    }
}
} // namespace Polariton::internal
