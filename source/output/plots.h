#ifndef polariton_output_plots_h
#define polariton_output_plots_h

#include "base/log.h"
#include "base/table.h"

#include <filesystem>

namespace Polariton::internal
{
/// The gnuplot script that draws one of the tables, or nothing if another's picture shows it.
std::string
plot_script(const Results &results, const std::string &name, bool is_dimensionless);

/// Write a script beside each table, and run them. Without gnuplot, say so.
void
draw_plots(const Results &results,
           const std::filesystem::path &directory,
           bool is_dimensionless,
           Log &log);
} // namespace Polariton::internal

#endif
