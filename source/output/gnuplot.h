#ifndef polariton_output_gnuplot_h
#define polariton_output_gnuplot_h

#include "base/log.h"
#include "output/directory.h"

namespace Polariton::internal
{
/// Between single quotes, where gnuplot neither substitutes commands nor reads escapes.
std::string
literal(const std::string &text);

/// The start of a script that draws the picture of a table, with this many pixels.
std::string
script_head(const std::string &name, int width, int height);

/// The file of a table, as a plot command names it.
std::string
data_file(const std::string &name);

/// Colours from black through red to white, whose lightness rises evenly.
extern const char *const heat_palette;

/// Write the scripts, which are given by the names of their tables, and run them. Without gnuplot,
/// say so.
void
run_scripts(const std::map<std::string, std::string> &scripts,
            const OutputDirectory &directory,
            Log &log);
} // namespace Polariton::internal

#endif
