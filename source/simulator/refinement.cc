#include "simulator/refinement.h"

#include "base/text.h"
#include "postprocess/comparisons.h"
#include "postprocess/resonances.h"

#include <utility>

namespace Polariton::internal
{
namespace
{
/// A closed form is good to this, relative to its peak.
constexpr double rounding_error = 1e-12;

/// If the changes shrink more slowly than this, those to come are taken to shrink at this rate.
constexpr double slowest_rate = 0.85;

/// The largest change of the tables that `Accuracy` speaks of.
double
change_between(const Results &coarse, const Results &fine)
{
  double change = 0;
  for (const auto &[name, table] : fine.tables)
    if (name == "spectrum" || name == "orders" ||
        (name == "probe-spectra" && fine.tables.count("spectrum") == 0))
      change =
        std::max(change, coarse.tables.at(name).difference(table, !holds_fractions(name, table)));
  return change;
}

/// The error of each value: its own change times @p share, but at least @p floor of the scale.
Table
error_table(const Table &coarse, Table fine, const double share, const double floor)
{
  for (std::size_t j = 0; j < fine.columns.size(); ++j)
    {
      const std::vector<double> values = fine.column(fine.columns[j]);
      const double scale =
        holds_fractions("", fine) ? 1 : std::abs(*std::max_element(values.begin(), values.end()));
      for (std::size_t i = 0; i < values.size() && !is_frequency_column(fine.columns[j]); ++i)
        fine.rows[i][j] = share * std::abs(values[i] - coarse.rows[i][j]) + floor * scale;
    }
  return fine;
}

class Refinement
{
public:
  Refinement(const Problem &problem,
             Method &method,
             const Supervisor &supervisor,
             const bool writes_journal)
    : problem(problem)
    , method(method)
    , supervisor(supervisor)
    , writes_journal(writes_journal)
    , accuracy(problem.accuracy ? problem.accuracy : method.usual_accuracy())
  {
  }

  Results
  run()
  {
    fine = solve(0);
    coarse = fine;
    if (method.is_exact())
      estimate = rounding_error;
    else if (accuracy || !problem.signal_frequencies.empty())
      refine();

    if (accuracy)
      add_estimate();
    if (!problem.signal_frequencies.empty())
      fine.tables["resonances"] = find_resonances(problem, fine.tables.at(signals_table),
                                                  coarse.tables.at(signals_table), share);
    method.finish(level, fine, at_level(level));
    if (problem.compares_with_closed_form)
      add_closed_forms(problem, fine);
    if (problem.light)
      add_spectrum_of_data(problem, fine);
    return fine;
  }

private:
  Supervisor
  at_level(const unsigned int number) const
  {
    Supervisor own = supervisor;
    own.name += " " + std::to_string(number);
    return own;
  }

  Results
  solve(const unsigned int number) const
  {
    const Supervisor own = at_level(number);
    std::optional<Results> stored = own.journal.find(own.name);
    if (stored)
      problem.log.say("Resuming after level " + std::to_string(number + 1) + ".");
    return stored ? std::move(*stored) : method.solve(number, own);
  }

  void
  refine()
  {
    double last_change = std::numeric_limits<double>::infinity();
    do
      {
        supervisor.journal.add(at_level(level).name, fine, writes_journal);
        try
          {
            coarse = std::exchange(fine, solve(level + 1));
          }
        catch (const CannotRefine &limit)
          {
            obstacle = limit.what();
            return;
          }
        catch (const Interrupted &stop)
          {
            throw Interrupted(stop.what(), fine);
          }
        ++level;

        // Where the changes shrink slowly, those still to come add up to more than the last.
        const double change = change_between(coarse, fine);
        const double rate =
          change > 0 ? std::min(change / std::exchange(last_change, change), slowest_rate) : 0;
        share =
          std::max(method.error_over_change(), change > 3 * solver_error() ? rate / (1 - rate) : 1);
        const auto imbalance = fine.figures.find("power_imbalance");
        estimate = std::max(share * change + solver_error(),
                            imbalance == fine.figures.end() ? 0 : imbalance->second);
      }
    while (accuracy && !(estimate <= *accuracy));
  }

  /// The error that a level would have even on a perfect mesh.
  double
  solver_error() const
  {
    double error = rounding_error;
    for (const char *const name : {"last_spectrum_change", "rounding_error"})
      if (const auto found = fine.figures.find(name); found != fine.figures.end())
        error = std::max(error, found->second);
    return error;
  }

  void
  add_estimate()
  {
    fine.figures["error_estimate"] = estimate;
    fine.figures["levels"] = level + 1;
    if (fine.tables.count("spectrum") != 0 && std::isfinite(estimate))
      fine.tables["spectrum-error"] = error_table(
        coarse.tables.at("spectrum"), fine.tables.at("spectrum"), share, solver_error());
    if (fine.tables.count("probe-spectra") != 0 && level > 0)
      fine.figures["probe_error_estimate"] =
        share * coarse.tables.at("probe-spectra").difference(fine.tables.at("probe-spectra"), true);
    if (!obstacle.empty())
      problem.log.warn(
        "the accuracy of " + rounded(*accuracy, 2) + " was not reached, and the error is " +
        (std::isfinite(estimate) ? "about " + rounded(estimate, 2) : "not known") +
        ". There is no finer level: " + obstacle + (obstacle.back() == '.' ? "" : "."));
  }

  const Problem &problem;
  Method &method;
  const Supervisor &supervisor;
  bool writes_journal;
  std::optional<double> accuracy;

  unsigned int level = 0;
  Results coarse;
  Results fine;

  /// The error of the fine results, and the same over their change from the coarse ones.
  double estimate = std::numeric_limits<double>::infinity();
  double share = 0;
  std::string obstacle;
};
} // namespace

Results
solve_to_accuracy(const Problem &problem,
                  Method &method,
                  const Supervisor &supervisor,
                  const bool writes_journal)
{
  return Refinement(problem, method, supervisor, writes_journal).run();
}
} // namespace Polariton::internal
