#include "simulator/refinement.h"

#include "base/text.h"
#include "postprocess/comparisons.h"
#include "postprocess/resonances.h"

#include <numeric>
#include <utility>

namespace Polariton::internal
{
namespace
{
/// A closed form is good to this, relative to its peak.
constexpr double rounding_error = 1e-12;

/// If the changes shrink more slowly than this, those to come are taken to shrink at this rate.
constexpr double slowest_rate = 0.85;

/// Changes that shrink faster than this are not believed.
constexpr double fastest_rate = 0.1;

/// Unsettled poles may ask for so many further solves, if the last had at most so many unknowns.
constexpr int most_solves_for_poles = 2;
constexpr double most_unknowns_for_poles = 1e5;

Supervisor
at_level(Supervisor supervisor, const unsigned int level)
{
  supervisor.name += " " + std::to_string(level);
  return supervisor;
}

Results
stored_or_solved(const Problem &problem,
                 Method &method,
                 const Supervisor &own,
                 const unsigned int level)
{
  if (std::optional<Results> stored = own.journal.find(own.name))
    {
      if (own.journal.was_loaded(own.name))
        problem.log.say_once("Resuming after level " + std::to_string(level + 1) + ".");
      return std::move(*stored);
    }
  Results results = method.solve(level, own);

  // A stack within an incoherent one gives no numbers for light that cannot reach it.
  if (const auto spectrum = results.tables.find(Tables::spectrum);
      spectrum != results.tables.end() &&
      (!problem.wave() || problem.wave()->cover == problem.scene.host.materials[0]))
    for (const std::vector<double> &row : spectrum->second.rows)
      if (!std::isfinite(std::accumulate(row.begin(), row.end(), 0.)))
        throw Breakdown("the spectrum is not finite at " +
                        problem.root.format(row[0], Quantity::length) + ".");
  return results;
}

/// The error of each value: its own change times @p share, but at least @p floor of the scale.
Table
error_table(const Table &coarse, Table fine, const double share, const double floor)
{
  for (std::size_t j = 0; j < fine.columns.size(); ++j)
    {
      const std::vector<double> values = fine.column(fine.columns[j]);
      const double scale = Tables::spectrum.has_absolute_errors(fine)
                             ? 1
                             : std::abs(*std::max_element(values.begin(), values.end()));
      for (std::size_t i = 0; i < values.size() && !is_frequency_column(fine.columns[j]); ++i)
        fine.rows[i][j] = share * std::abs(values[i] - coarse.rows[i][j]) + floor * scale;
    }
  return fine;
}

/// No scene absorbs less than nothing, so a negative A is off by at least its size. This shows what
/// all levels miss alike, such as the echo of an order that grazes a PML.
double
negative_absorptance(const Results &results)
{
  const auto spectrum = results.tables.find(Tables::spectrum);
  if (spectrum == results.tables.end() || !spectrum->second.has("A"))
    return 0;
  const std::vector<double> values = spectrum->second.column("A");
  return -*std::min_element(values.begin(), values.end());
}

class Refinement
{
public:
  Refinement(const Problem &problem,
             Method &method,
             const Supervisor &supervisor,
             const double geometry_error)
    : problem(problem)
    , method(method)
    , supervisor(supervisor)
    , geometry_error(geometry_error)
    , accuracy(problem.accuracy ? problem.accuracy : method.usual_accuracy())
  {
  }

  Results
  run()
  {
    coarse = fine = stored_or_solved(problem, method, at_level(supervisor, 0), 0);
    if (method.is_exact())
      estimate = rounding_error;
    else if (accuracy || seeks_poles())
      do
        ask_for_signals();
      while (refine() && accuracy && !is_accurate());
    if (seeks_poles())
      add_resonances();
    if (accuracy)
      add_estimate();

    method.finish(level, fine, at_level(supervisor, level));
    if (problem.compares_with_closed_form)
      add_closed_forms(problem, fine);
    if (problem.source)
      add_spectrum_of_data(problem, fine);
    return fine;
  }

private:
  bool
  seeks_poles() const
  {
    return !problem.signal_frequencies.empty();
  }

  /// Finer levels are of no use once the error of the geometry is most of the whole.
  bool
  is_accurate() const
  {
    return estimate <= std::max(*accuracy - geometry_error, geometry_error / 4);
  }

  /// Go to the next level, and return whether there is one.
  bool
  refine()
  {
    supervisor.journal.add(at_level(supervisor, level).name, fine);
    try
      {
        coarse = std::exchange(
          fine, stored_or_solved(problem, method, at_level(supervisor, level + 1), level + 1));
      }
    catch (const CannotRefine &limit)
      {
        obstacle = limit.what();
        return false;
      }
    catch (const Interrupted &stop)
      {
        throw Interrupted(stop.what(), fine);
      }
    ++level;

    // Where the changes shrink slowly, those still to come add up to more than the last.
    const double change = change_between(coarse, fine);
    const double earlier = std::exchange(last_change, change);
    const double rate = change > 0 ? std::min(change / earlier, slowest_rate) : 0;
    share = std::max(method.error_over_change(level),
                     change > 3 * solver_error() ? rate / (1 - rate) : 1);

    // Two levels can agree by chance, where errors of opposite sign shrink at different rates.
    const double expected = std::isfinite(earlier) ? fastest_rate * earlier : 0;
    estimate = std::max(
      {std::max(share * change, method.error_over_change(level) * expected) + solver_error(),
       fine.summary.power_imbalance.value_or(0), negative_absorptance(fine)});
    return true;
  }

  Resonances
  resonances() const
  {
    return {problem, fine.tables.at(Tables::signals), coarse.tables.at(Tables::signals), share};
  }

  /// Have the next solve look closely at the unsettled poles. Returns whether it will.
  bool
  ask_for_signals()
  {
    if (!seeks_poles())
      return false;
    const Resonances found = resonances();
    return !found.doubts.empty() && method.add_signal_frequencies(found.wanted);
  }

  void
  add_resonances()
  {
    for (int n = 0; n < most_solves_for_poles && obstacle.empty() &&
                    fine.summary.nodes.value() < most_unknowns_for_poles && ask_for_signals();
         ++n)
      if (method.is_exact())
        coarse = fine = method.solve(0, at_level(supervisor, 0));
      else
        refine();
    Resonances found = resonances();
    fine.tables[Tables::resonances] = std::move(found.table);
    if (!found.doubts.empty())
      problem.log.warn(found.doubts);
  }

  /// The error that a level would have even on a perfect mesh.
  double
  solver_error() const
  {
    return std::max({rounding_error, fine.summary.last_spectrum_change.value_or(0),
                     fine.summary.rounding_error.value_or(0)});
  }

  void
  add_estimate()
  {
    const double total = estimate + geometry_error;
    fine.summary.error_estimate = total;
    fine.summary.levels = level + 1;
    if (fine.tables.count(Tables::spectrum) != 0 && std::isfinite(total))
      fine.tables[Tables::spectrum_error] =
        error_table(coarse.tables.at(Tables::spectrum), fine.tables.at(Tables::spectrum), share,
                    solver_error() + geometry_error);
    if (fine.tables.count(Tables::probe_spectra) != 0 && level > 0)
      fine.summary.probe_error_estimate =
        share * coarse.tables.at(Tables::probe_spectra)
                  .difference(fine.tables.at(Tables::probe_spectra), true);
    if (!(total <= *accuracy))
      problem.log.warn(
        "the accuracy of " + rounded(*accuracy, 2) + " was not reached, and the error is " +
        (std::isfinite(total) ? "about " + rounded(total, 2) : "not known") +
        (obstacle.empty()
           ? ". The table of an outline does not fix its shape that well: give more "
             "points, or set 'Smoothing' to the true one."
           : ". There is no finer level: " + obstacle + (obstacle.back() == '.' ? "" : ".")));
  }

  const Problem &problem;
  Method &method;
  const Supervisor &supervisor;
  double geometry_error;
  std::optional<double> accuracy;

  unsigned int level = 0;
  Results coarse;
  Results fine;

  /// The error of the fine results, and the same over their change from the coarse ones.
  double estimate = std::numeric_limits<double>::infinity();
  double share = 0;
  double last_change = std::numeric_limits<double>::infinity();
  std::string obstacle;
};
} // namespace

double
change_between(const Results &coarse, const Results &fine)
{
  double change = 0;
  for (const auto &[name, table] : fine.tables)
    if (const TableKind &kind = TableKind::of(name);
        name == kind.name &&
        (kind.has(TableKind::counts_towards_accuracy) ||
         (&kind == &Tables::probe_spectra && fine.tables.count(Tables::spectrum) == 0)))
      change = std::max(change,
                        coarse.tables.at(name).difference(table, !kind.has_absolute_errors(table)));
  return change;
}

Results
solve_level(const Problem &problem,
            Method &method,
            const Supervisor &supervisor,
            const unsigned int level)
{
  const Supervisor own = at_level(supervisor, level);
  Results results = stored_or_solved(problem, method, own, level);
  own.journal.add(own.name, results);
  return results;
}

Results
solve_to_accuracy(const Problem &problem,
                  Method &method,
                  const Supervisor &supervisor,
                  const double geometry_error)
{
  return Refinement(problem, method, supervisor, geometry_error).run();
}
} // namespace Polariton::internal
