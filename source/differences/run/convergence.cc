#include "differences/run/convergence.h"

#include "base/text.h"

#include <deal.II/base/convergence_table.h>

#include <cmath>
#include <sstream>

namespace Polariton::internal
{
namespace
{
const std::array<const char *, 3> norm_names = {{"l1", "l2", "linf"}};

/// The table whose change from level to level measures the error.
Table
compared_table(const Results &results)
{
  for (const std::string &name : {Tables::spectrum.name, Tables::probe_spectra.name})
    if (results.tables.count(name) != 0)
      return results.tables.at(name);
  Table last =
    results.tables.count(Tables::probes) != 0 ? results.tables.at(Tables::probes) : Table{{}, {{}}};
  last.rows = {last.rows.back()};
  return last;
}

/// The error of the finer of two tables.
Table
error_estimate(const Table &coarse, Table fine, const int order)
{
  for (std::size_t i = 0; i < fine.rows.size(); ++i)
    for (std::size_t j = 0; j < fine.columns.size(); ++j)
      if (!is_frequency_column(fine.columns[j]))
        fine.rows[i][j] = std::abs(fine.rows[i][j] - coarse.rows[i][j]) / ((1 << order) - 1);
  return fine;
}

std::array<double, 3>
norms_of(const Table &errors, const double factor)
{
  std::array<double, 3> norms{};
  double n = 0;
  for (const std::vector<double> &row : errors.rows)
    for (std::size_t j = 0; j < row.size(); ++j)
      if (!is_frequency_column(errors.columns[j]) && errors.columns[j] != "t")
        {
          norms = {{norms[0] + row[j], norms[1] + row[j] * row[j], std::max(norms[2], row[j])}};
          ++n;
        }
  n = std::max(n, 1.);
  return {{factor * norms[0] / n, factor * std::sqrt(norms[1] / n), factor * norms[2]}};
}

std::string
with_rates(const Table &table)
{
  dealii::ConvergenceTable text;
  for (const std::vector<double> &row : table.rows)
    for (std::size_t j = 0; j < row.size(); ++j)
      if (j == 1 || j == 2)
        text.add_value(table.columns[j], static_cast<unsigned long long>(row[j]));
      else
        text.add_value(table.columns[j], row[j]);
  for (const char *const name : norm_names)
    {
      text.set_scientific(name, true);
      text.set_precision(name, 2);
      text.evaluate_convergence_rates(name, dealii::ConvergenceTable::reduction_rate_log2);
    }
  std::ostringstream stream;
  text.write_text(stream);
  return stream.str();
}
} // namespace

Results
combine_levels(const std::vector<Results> &levels,
               const double coarsest_spacing,
               const int order,
               Log &log)
{
  Results results = levels.back();
  results.summary.spacing = std::ldexp(coarsest_spacing, 1 - static_cast<int>(levels.size()));
  if (levels.size() == 1)
    return results;

  const bool has_closed_form = results.tables.at(Tables::history).has("linf");
  Table &table = results.tables[Tables::convergence];
  for (std::size_t level = 0; level < levels.size(); ++level)
    {
      Row row = {{"spacing", std::ldexp(coarsest_spacing, -static_cast<int>(level))},
                 {"nodes", levels[level].summary.nodes.value()},
                 {"steps", levels[level].summary.steps.value()}};
      std::array<double, 3> norms{};
      for (std::size_t i = 0; i < 3 && has_closed_form; ++i)
        norms[i] = levels[level].tables.at(Tables::history).column(norm_names[i]).back();
      if (!has_closed_form)
        {
          // Each level is judged by the next finer one; the finest can only be extrapolated.
          const std::size_t finer = std::min(level + 1, levels.size() - 1);
          const Table errors =
            error_estimate(compared_table(levels[finer - 1]), compared_table(levels[finer]), order);
          norms = norms_of(errors, finer > level ? 1 << order : 1);
          if (results.tables.count(Tables::spectrum) != 0)
            results.tables[Tables::spectrum_error] = errors;
          results.summary.error_estimate = norms[2];
        }
      for (std::size_t i = 0; i < 3; ++i)
        row.emplace_back(norm_names[i], norms[i]);
      table.add(row);
    }

  log.say(std::string("\n") +
          (has_closed_form
             ? "Errors at the end time, and their orders:\n"
             : "Estimated errors, and their orders (the last order is assumed, not measured):\n") +
          with_rates(table));
  if (const std::vector<double> errors = table.column("linf");
      !has_closed_form && errors.size() > 2 &&
      errors.end()[-3] < std::ldexp(errors.end()[-2], order - 1))
    log.warn("the results converge more slowly than at order " + std::to_string(order) +
             ", so the error estimate is too low. Lower Time/Tolerance and Scheme/Absorber "
             "reflection, or refine further.");
  return results;
}
} // namespace Polariton::internal
