#ifndef polariton_results_results_h
#define polariton_results_results_h

#include "results/table_kind.h"

#include <optional>

namespace Polariton::internal
{
/// The single numbers of summary.json. One that has no value is left out of it.
struct Summary
{
  using Figure = std::optional<double>;

  /// Take in those of another solve: runs and times add up, and of the others the largest counts.
  void
  merge(const Summary &other);

  std::map<std::string, double>
  by_name() const;

  static Summary
  from_names(std::map<std::string, double> figures);

  /// Of the scene and the run.
  Figure dimension;
  Figure ranks;
  Figure threads;
  Figure runs;
  Figure total_seconds;
  Figure unsettled;

  /// Of the last grid or mesh. Elements count their unknowns as nodes.
  Figure nodes;
  Figure spacing;
  Figure steps;
  Figure time_step;
  Figure end_time;
  Figure stepping_seconds;
  Figure memory_estimate_bytes;

  /// Of elements.
  Figure degree;
  Figure highest_order;
  Figure direct_solves;
  Figure factor_bytes;
  Figure factor_operations;
  Figure factor_seconds;

  /// Of the results that `Accuracy` covers, of the probes and of the far field.
  Figure levels;
  Figure error_estimate;
  Figure probe_error_estimate;
  Figure far_field_uncertainty;

  /// Errors that a finer level would not show: of the ring-down or the projection, and of rounding.
  Figure last_spectrum_change;
  Figure rounding_error;

  /// Extinction less scattering and absorption, and what fits do to the spectrum.
  Figure power_imbalance;
  Figure fit_effect;

  /// Those that are named after a table or a material, such as `spectrum_error`.
  std::map<std::string, double> others;
};

/// All that a simulation has found.
struct Results
{
  /// By the name of their file, without `.csv`.
  std::map<std::string, Table> tables;
  Summary summary;

  /// The name of the method that found them.
  std::string method;
};

/// Named tables and numbers, as a checkpoint holds them. Format 1 fixes this layout.
struct Archived
{
  static Archived
  of(const Results &results)
  {
    return {results.tables, results.summary.by_name()};
  }

  Results
  results() const
  {
    return {tables, Summary::from_names(figures), ""};
  }

  template <typename Archive>
  void
  serialize(Archive &archive, unsigned int /*version*/)
  {
    archive &tables &figures;
  }

  std::map<std::string, Table> tables;
  std::map<std::string, double> figures;
};
} // namespace Polariton::internal

#endif
