#ifndef polariton_output_plots_h
#define polariton_output_plots_h

#include "method/problem.h"
#include "output/directory.h"

namespace Polariton::internal
{
/// The gnuplot script that draws one of the tables, or nothing if another's picture shows it.
std::string
plot_script(const Problem &problem, const Results &results, const std::string &name);

/// Write a script beside each table, and run them.
void
draw_plots(const Problem &problem, const Results &results, const OutputDirectory &directory);
} // namespace Polariton::internal

#endif
