#include "output/plots.h"

#include "base/files.h"
#include "base/text.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <optional>

namespace Polariton::internal
{
namespace
{
using boost::ends_with;
using boost::starts_with;

/// Between single quotes gnuplot neither substitutes commands nor reads escapes.
std::string
literal(const std::string &text)
{
  return "'" + boost::replace_all_copy(text, "'", "''") + "'";
}

struct Style
{
  std::string title;
  std::string y_label;
  bool is_logarithmic = false;
  bool has_points = false;
};

Style
style_of(const std::string &name, const Table &table, const std::string &length)
{
  const std::string share = "Share of the incident power";
  if (name == "spectrum")
    return {"Spectrum", table.has("R")               ? share
                        : table.has("scattering_nm") ? "Width" + length
                                                     : "Rate over that in the unbounded medium"};
  if (starts_with(name, "material-"))
    return {"Permittivity of " + name.substr(9) + ": model and data", "Relative permittivity"};
  if (starts_with(name, "map-"))
    return {"Field and absorbed power at " + name.substr(4),
            "|E| over the source's, and absorbed power per length"};
  const std::map<std::string, Style> styles = {
    {"history", {"Largest field and errors", "|E|", true}},
    {"probes", {"Field at the probes", "E"}},
    {"probe-spectra", {"Complex field at the probes", "E for a unit source"}},
    {"convergence", {"Convergence", "Error", true, true}},
    {"spectrum-error", {"Estimated error of the spectrum", "Error", true}},
    {"layers", {"Absorption in each layer", share}},
    {"orders", {"Diffraction orders", share}},
    {"far-field", {"Far field", "Share of the spectrum's value per radian"}},
    {"maps", {"Integral of each map of the absorbed power", "Absorption", false, true}}};
  return styles.count(name) != 0 ? styles.at(name) : Style{name, ""};
}

/// A row of plot commands, one for each column that is worth a curve.
std::vector<std::string>
curves(const std::string &name,
       const Table &table,
       const Table &main,
       const Style &style,
       const std::string &look,
       const std::string &suffix)
{
  std::vector<std::string> commands;
  int colour = 0;
  for (const std::string &column : main.columns)
    {
      const std::vector<double> values = main.column(column);
      if (column == main.columns[0] || is_frequency_column(column) || column == "nodes" ||
          column == "steps" ||
          std::all_of(values.begin(), values.end(), [](const double v) { return v == 0; }) ||
          ++colour > 16 || !table.has(column))
        continue;
      const auto number =
        std::find(table.columns.begin(), table.columns.end(), column) - table.columns.begin() + 1;
      const std::string y = style.is_logarithmic ? "($" + std::to_string(number) + " > 0 ? $" +
                                                     std::to_string(number) + " : NaN)"
                                                 : std::to_string(number);
      commands.push_back(literal(file_name_part(name) + ".csv") + " skip 1 using 1:" + y + " " +
                         look + " linecolor " + std::to_string(colour) + " title " +
                         literal(column + suffix));
    }
  return commands;
}

std::string
raster_script(const std::string &name, const Table &table, const std::string &length)
{
  // A narrow strip is stretched to fill the picture.
  const double aspect =
    (table.rows.back()[1] - table.rows[0][1]) / (table.rows.back()[0] - table.rows[0][0]);
  const std::string shape = aspect > 0.2 && aspect < 5 ? "set size ratio -1\n" : "";
  const std::string file = literal(file_name_part(name) + ".csv");
  return shape + "set xlabel 'x" + length + "'\nset ylabel 'y" + length +
         "'\nset autoscale fix\nunset key\nunset grid\n" +
         "set palette defined (0 '#000010', 1 '#50127b', 2 '#b63679', 3 '#fb8861', 4 '#fcfdbf')\n" +
         "set multiplot layout 1,2\n" + "set title " + literal("|E| at " + name.substr(4)) +
         "\nplot " + file + " skip 1 using 1:2:3 with image\n" +
         "set title 'Absorbed power'\nplot " + file +
         " skip 1 using 1:2:4 with image\nunset multiplot\n";
}

/// Returns gnuplot's exit status, or nothing if it could not be started.
std::optional<int>
run_gnuplot(std::vector<std::string> arguments, const std::filesystem::path &directory)
{
  arguments.insert(arguments.begin(), "gnuplot");
  std::vector<char *> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string &argument : arguments)
    pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, directory.c_str());
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  while (error == 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
  return error == 0 ? std::optional(status) : std::nullopt;
}
} // namespace

std::string
plot_script(const Results &results, const std::string &name, const bool is_dimensionless)
{
  const std::array<std::pair<std::string, std::string>, 2> twins = {
    {{"-analytic", " (closed form)"}, {"-data", " (data)"}}};
  for (const auto &[ending, suffix] : twins)
    if (ends_with(name, ending) &&
        results.tables.count(name.substr(0, name.size() - ending.size())) != 0)
      return "";

  const Table &table = results.tables.at(name);
  const std::string length = is_dimensionless ? "" : " (nm)";
  const bool is_raster = table.has("y_nm");
  const std::string head =
    std::string("reset\nset encoding utf8\nset terminal pngcairo noenhanced font 'sans,11' size ") +
    (is_raster ? "1300,560" : "960,580") + "\nset output " +
    literal(file_name_part(name) + ".png") + "\nset datafile separator ','\n";
  if (is_raster)
    return head + raster_script(name, table, length) + "unset output\n";

  const Style style = style_of(name, table, length);
  const bool is_sparse = style.has_points || table.rows.size() < 15;
  std::vector<std::string> commands =
    curves(name, table, table, style,
           is_sparse ? "with linespoints linewidth 2 pointtype 7" : "with lines linewidth 2", "");
  if (commands.empty())
    return "";
  for (const auto &[ending, suffix] : twins)
    if (const auto twin = results.tables.find(name + ending); twin != results.tables.end())
      {
        const std::size_t every = 1 + twin->second.rows.size() / 60;
        const auto more =
          curves(twin->first, twin->second, table, style,
                 "every " + std::to_string(every) + " with points pointtype 6", suffix);
        commands.insert(commands.end(), more.begin(), more.end());
      }

  const std::map<std::string, std::string> x_labels = {
    {"t", is_dimensionless ? "Time" : "Time (fs)"},
    {"wavelength_nm", "Vacuum wavelength" + length},
    {"spacing", "Spacing" + length},
    {"angle_deg", "Angle from the x axis (degrees)"},
    {"x_nm", "x" + length}};
  return head + "set title " + literal(style.title) + "\nset xlabel " +
         literal(x_labels.at(table.columns[0])) + "\nset ylabel " + literal(style.y_label) +
         "\nset grid\nset key outside right top\nset autoscale xfix\n" +
         (style.is_logarithmic ? "set logscale y\nset format y '%.0e'\n" : "") +
         (name == "convergence"
            ? "set logscale x 2\nset xtics " + exactly(table.rows.back()[0]) + ", 2\n"
            : "") +
         "plot " + join(commands, ", \\\n     ") + "\nunset output\n";
}

void
draw_plots(const Results &results,
           const std::filesystem::path &directory,
           const bool is_dimensionless,
           Log &log)
{
  std::vector<std::string> scripts;
  for (const auto &table : results.tables)
    if (const std::string script = plot_script(results, table.first, is_dimensionless);
        !script.empty())
      {
        scripts.push_back(file_name_part(table.first) + ".gp");
        write_file(directory / scripts.back(), script);
      }
  if (scripts.empty())
    return;

  // One process draws them all, since its start takes longer than a picture.
  const std::optional<int> status = run_gnuplot(scripts, directory);
  if (!status)
    log.say("gnuplot was not found, so there are no pictures. Install it and run 'gnuplot *.gp' in "
            "the output directory.");
  else if (*status != 0)
    for (const std::string &script : scripts)
      if (run_gnuplot({script}, directory) != 0)
        log.say("gnuplot could not draw " + script +
                ". Run it in the output directory to see why.");
}
} // namespace Polariton::internal
