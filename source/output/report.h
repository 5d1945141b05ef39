#ifndef polariton_output_report_h
#define polariton_output_report_h

#include "method/problem.h"
#include "output/directory.h"

namespace Polariton::internal
{
/// For each fitted material, its misfit, and tables of the model and of the data.
void
add_fitted_materials(const Problem &problem,
                     const std::filesystem::path &directory,
                     Results &results);

/**
 * A CSV file for each table, a `Material` block for each fit, parameters.prm and summary.json.
 */
void
write_report(const Problem &problem, Results &results, const OutputDirectory &directory);

/// Whether a run has come to its end in this directory.
bool
holds_finished_results(const std::filesystem::path &directory);

/// A CSV file for each table, together with @p files. None takes the place of a file of the input:
/// it gets a longer name instead.
void
write_tables(const Problem &problem,
             Results &results,
             const OutputDirectory &directory,
             std::map<std::string, std::string> files);
} // namespace Polariton::internal

#endif
