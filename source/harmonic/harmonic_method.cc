#include "harmonic/harmonic_method.h"

#include "harmonic/paraview.h"
#include "postprocess/far_field.h"
#include "postprocess/pictures.h"
#include "postprocess/transients.h"

#include <numeric>
#include <set>

namespace Polariton::internal
{
namespace
{
/// Each frequency has its cost, so those of the spectrum serve if they are as dense.
std::vector<double>
signal_frequencies_of(const Problem &problem)
{
  const std::vector<double> &wanted = problem.signal_frequencies;
  std::vector<double> own = problem.frequencies;
  std::sort(own.begin(), own.end());
  own.erase(std::unique(own.begin(), own.end()), own.end());
  const auto is_gap = [&](const double low, const double high) {
    return (high - low) * static_cast<double>(wanted.size()) > 2 * (own.back() - own.front());
  };
  return !wanted.empty() && own.size() >= wanted.size() && own.size() <= 3 * wanted.size() &&
             std::adjacent_find(own.begin(), own.end(), is_gap) == own.end()
           ? own
           : wanted;
}

std::vector<Position>
points_to_watch(const Problem &problem)
{
  std::vector<Position> points;
  for (const auto &measure : problem.measures)
    points.insert(points.end(), measure->points.begin(), measure->points.end());

  // These lie along the diagonal of the scene's box, and off its middle.
  constexpr double first_share = 0.2;
  constexpr double step = 0.11;
  const auto [lower, upper] = box_to_show(problem);
  for (std::size_t i = 0; i < n_extra_points; ++i)
    {
      Position &point = points.emplace_back();
      for (int axis = 0; axis < problem.scene.dim; ++axis)
        point[axis] =
          lower[axis] + (upper[axis] - lower[axis]) * (first_share + step * static_cast<double>(i));
    }
  return points;
}

} // namespace

HarmonicMethod::HarmonicMethod(const Problem &problem, Surroundings surroundings)
  : problem(problem)
  , surroundings(std::move(surroundings))
  , watched(points_to_watch(problem))
  , signal_frequencies(signal_frequencies_of(problem))
{
}

std::vector<double>
HarmonicMethod::all_frequencies() const
{
  std::set<double> all;
  for (const std::vector<double> *const list :
       {&problem.frequencies, &problem.map_frequencies, &problem.far_field_frequencies,
        &signal_frequencies})
    all.insert(list->begin(), list->end());
  return {all.begin(), all.end()};
}

bool
HarmonicMethod::add_signal_frequencies(const std::vector<double> &frequencies)
{
  for (const double omega : frequencies)
    if (std::count(signal_frequencies.begin(), signal_frequencies.end(), omega) == 0)
      signal_frequencies.push_back(omega);
  return true;
}

void
HarmonicMethod::measure(const double omega, const bool with_points, Rows &rows) const
{
  const Solution &solution = solution_at(omega);
  const Measure::Fields all = with_points ? solution.watched(omega) : Measure::Fields();
  ASSERT(!with_points || all.size() == watched.size());
  std::optional<Response> response;
  auto first = all.begin();
  for (const auto &each : problem.measures)
    if (each->points.empty() != with_points)
      {
        if (!response && (!with_points || each->needs == Measure::Needs::response))
          response.emplace(solution.response(omega)).tolerance = accuracy() / 10;
        const auto end = first + static_cast<std::ptrdiff_t>(each->points.size());
        const Measure::Fields own(std::exchange(first, end), end);
        merge(response ? each->evaluate(problem, *response, own)
                       : each->evaluate(problem, {omega}, own),
              rows);
      }
}

Results
HarmonicMethod::solve(const unsigned int level, const Supervisor &supervisor)
{
  Results results = {{}, find_solutions(level, supervisor), ""};
  solved_level = level;

  // Plugins have points, and need not bear threads.
  const unsigned int n_threads = surroundings.resources.usable_threads();
  std::vector<Rows> rows(problem.frequencies.size());
  for_each_on_threads(rows.size(), n_threads, [&](const std::size_t i) {
    measure(problem.frequencies[i], false, rows[i]);
  });
  for (std::size_t i = 0; i < rows.size(); ++i)
    {
      measure(problem.frequencies[i], true, rows[i]);
      add_rows(rows[i], problem.frequencies[i], problem.is_dimensionless, results);
    }
  for (const double omega : signal_frequencies)
    add_rows(signal_rows(solution_at(omega).signals(omega)), omega, problem.is_dimensionless,
             results);

  Summary &summary = results.summary;
  for (Summary::Figure *const figure :
       {&summary.nodes, &summary.steps, &summary.spacing, &summary.stepping_seconds,
        &summary.memory_estimate_bytes, &summary.last_spectrum_change, &summary.time_step})
    *figure = figure->value_or(0);
  summary.runs = summary.runs.value_or(1);
  summary.ranks = surroundings.resources.n_ranks();
  summary.threads = n_threads;
  summary.power_imbalance = power_imbalance(problem, results.tables.at(Tables::spectrum));
  return results;
}

void
HarmonicMethod::finish(const unsigned int level, Results &results, const Supervisor &supervisor)
{
  if (solved_level != level)
    find_solutions(level, supervisor);
  solved_level = level;
  std::vector<std::vector<Amplitude>> fields;
  for (const double omega : problem.frequencies)
    {
      std::vector<Amplitude> &own = fields.emplace_back();
      for (const FieldValue &value : solution_at(omega).watched(omega))
        own.push_back(std::isfinite(norm_square(value.field)) ? value.field : Amplitude{});
      own.erase(own.begin() + static_cast<std::ptrdiff_t>(problem.probes.size()),
                own.end() - n_extra_points);
    }
  add_transients(problem, fields, results);

  if (problem.has_far_field())
    {
      std::vector<Response> responses;
      for (const double omega : far_field_frequencies(problem, results.tables.at(Tables::spectrum)))
        responses.push_back(solution_at(omega).response(omega));
      results.tables[Tables::far_field] = far_field_table(problem, responses);
      results.summary.far_field_uncertainty = results.summary.error_estimate.value_or(0);
    }
  for (const double omega : problem.map_frequencies)
    add_maps(omega, results);
}

std::vector<FieldValue>
HarmonicMethod::field_at(const double omega, const std::vector<Position> &points) const
{
  return solution_at(omega).field_at(omega, points);
}

void
HarmonicMethod::add_maps(const double omega, Results &results) const
{
  const Solution &solution = solution_at(omega);
  const std::vector<double> of_bodies = solution.response(omega).absorbed;
  Rows rows;
  if (!problem.has_far_field())
    measure(omega, false, rows);
  const double absorbed =
    problem.has_far_field()
      ? std::accumulate(of_bodies.begin(), of_bodies.end(), 0.) / problem.source_power(omega)
      : rows.at(Tables::spectrum).back().second;
  add_rows({{Tables::maps, {{"absorbed", absorbed}}}}, omega, problem.is_dimensionless, results);
  if (!surroundings.directory)
    return;
  add_map(
    problem, windows_in(problem, box_to_show(problem)), omega,
    [&](const std::vector<Position> &points) { return solution.field_at(omega, points); }, results);
  write(map_name(omega) + problem.suffix, solution.cell_blocks(omega), omega);
}

void
HarmonicMethod::write(const std::string &stem,
                      const CellBlocks &blocks,
                      const std::optional<double> omega) const
{
  together(surroundings.resources.communicator, [&] {
    if (surroundings.directory && surroundings.resources.rank() == 0)
      write_cell_blocks(problem, blocks, omega, *surroundings.directory / (stem + ".vtu"));
  });
}

} // namespace Polariton::internal
