#include "output/plots.h"

#include "base/text.h"
#include "input/quantities.h"
#include "output/gnuplot.h"
#include "output/rasters.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

namespace Polariton::internal
{
namespace
{
using boost::ends_with;
using boost::starts_with;

constexpr int width = 960;
constexpr int height = 580;
constexpr int most_curves = 16;

/// Tables that are drawn as points on the picture of the one without the ending.
const std::array<std::pair<std::string, std::string>, 2> twins = {
  {{"-analytic", " (closed form)"}, {"-data", " (data)"}}};

/// The name of a column as a key shows it. The axis has the unit.
std::string
title_of(std::string column)
{
  if (starts_with(column, "across_at_"))
    return title_of(column.substr(column.find("at_"))) + ", across the plane";
  if (starts_with(column, "at_"))
    return boost::replace_all_copy(column, "_", " ");
  for (const char *const unit : {"_nm2", "_nm"})
    if (ends_with(column, unit))
      column.erase(column.rfind('_'));
  return boost::replace_all_copy(column, "_rate", " rate");
}

/// One table's picture.
class Plot
{
public:
  Plot(const Problem &problem, const Results &results, const std::string &name)
    : problem(problem)
    , results(results)
    , name(name)
    , table(results.tables.at(name))
    , length(problem.is_dimensionless ? "" : " (nm)")
  {
  }

  std::string
  script() const
  {
    if (table.has("y_nm"))
      return raster_script(problem, results, name);
    if (table.columns[0] == "value" && table.has("Q"))
      return resonances_of_sweep();
    if (table.columns[0] == "value" && !has_one_row_for_each_value())
      return name == "sweep" ? spectra_of_sweep() : "";
    if (table.has("eps_imag"))
      return permittivity();
    if (table.has("abs_E"))
      return map_of_line();
    if (table.has("r_real"))
      return amplitudes();
    if (table.columns[0] == "angle_deg")
      return pattern();
    return table.has("Q") || table.has("from_u_nm") ? "" : lines();
  }

private:
  struct Style
  {
    std::string title;
    std::string y_label;
    bool is_logarithmic = false;
    bool has_points = false;
  };

  Style
  style() const
  {
    const std::string share = "Share of the incident power";
    const std::string power =
      table.has("R") || (problem.wave() && !problem.scene.has_lone_bodies()) ? share
      : problem.dipole()       ? "Rate over that in the unbounded medium"
      : problem.scene.dim == 3 ? std::string("Cross-section") + (length.empty() ? "" : " (nm²)")
                               : "Width" + length;
    const std::map<std::string, Style> styles = {
      {Tables::spectrum,
       {results.summary.unsettled ? "Spectrum so far: unsettled" : "Spectrum", power}},
      {"sweep", {"Sweep", power}},
      {"bodies", {"Absorption in each body", power}},
      {"history", {"Largest field and errors", "|E|", true}},
      {"probes", {"Field at the probes", "E"}},
      {"probe-spectra", {"Complex field at the probes", "E for a unit source"}},
      {"convergence", {"Convergence", "Error", true, true}},
      {"spectrum-error", {"Estimated error of the spectrum", "Error", true}},
      {"layers", {"Absorption in each layer", share}},
      {"orders", {"Diffraction orders", share}},
      {"maps", {"Integral of each map of the absorbed power", "Absorption", false, true}}};
    const std::string kind = name == "sweep-error"         ? "spectrum-error"
                             : starts_with(name, "sweep-") ? name.substr(6)
                                                           : name;
    return styles.count(kind) != 0 ? styles.at(kind) : Style{kind, ""};
  }

  /// As the user wrote them. Of a range, only the first.
  std::vector<std::string>
  value_texts() const
  {
    const Section sweep = problem.root.subsection("Sweep");
    std::vector<std::string> texts =
      split(sweep.text(sweep.has("Values") ? "Values" : "From"), ';');
    texts.erase(std::remove(texts.begin(), texts.end(), ""), texts.end());
    return texts;
  }

  /// None if the values are not numbers, so that the table has their places in the list.
  std::optional<std::string>
  value_unit() const
  {
    const bool is_range = !problem.root.subsection("Sweep").has("Values");
    const std::string first = value_texts().at(0);
    const auto [number, unit] = number_and_unit(is_range ? split(first, ',').at(0) : first);
    return number && !contains(unit, ",") ? std::optional(unit) : std::nullopt;
  }

  std::string
  value_label() const
  {
    const std::string unit = value_unit().value_or("");
    return split(problem.root.subsection("Sweep").text("Parameter"), '/').back() +
           (unit.empty() ? "" : " (" + unit + ")");
  }

  std::string
  value_tics(const std::string &axis) const
  {
    if (table.columns[0] != "value" || value_unit())
      return "";
    std::vector<std::string> tics = value_texts();
    for (std::size_t i = 0; i < tics.size(); ++i)
      tics[i] = literal(tics[i]) + " " + std::to_string(i);
    return "set " + axis + "tics (" + join(tics, ", ") + ")\n";
  }

  std::string
  axes(const std::string &title, const std::string &y_label) const
  {
    const std::map<std::string, std::string> x_labels = {
      {"t", problem.is_dimensionless ? "Time" : "Time (fs)"},
      {"wavelength_nm", "Vacuum wavelength" + length},
      {"spacing", "Spacing" + length},
      {"x_nm", "x" + length}};
    return "set title " + literal(title) + "\nset xlabel " +
           literal(table.columns[0] == "value" ? value_label() : x_labels.at(table.columns[0])) +
           "\nset ylabel " + literal(y_label) +
           "\nset grid\nset key outside right top\nset autoscale xfix\n" +
           (has_one_row_for_each_value() || table.has("Q") ? value_tics("x") : "");
  }

  static std::string
  field_of(const Table &from, const std::string &column)
  {
    return "$" + std::to_string(std::find(from.columns.begin(), from.columns.end(), column) -
                                from.columns.begin() + 1);
  }

  /// A curve of the table, and the points of its twins. @p formula turns fields into the ordinate.
  void
  add_curve(std::vector<std::string> &commands,
            const std::string &title,
            const std::string &column,
            const int colour,
            const std::function<std::string(const Table &)> &formula) const
  {
    const auto add = [&](const std::string &file, const Table &from, const std::string &look,
                         const std::string &suffix) {
      commands.push_back(data_file(file) + " using 1:(" + formula(from) + ") " + look +
                         " linecolor " + std::to_string(colour) + " title " +
                         literal(title + suffix));
    };
    const bool is_sparse = style().has_points || table.rows.size() < 15;
    add(name, table,
        is_sparse ? "with linespoints linewidth 2 pointtype 7" : "with lines linewidth 2", "");
    for (const auto &[ending, suffix] : twins)
      if (const auto twin = results.tables.find(name + ending);
          twin != results.tables.end() && twin->second.has(column))
        add(twin->first, twin->second,
            "every " + std::to_string(1 + twin->second.rows.size() / 60) +
              " with points pointtype " + (ending == "-data" ? "6" : "4"),
            suffix);
  }

  void
  add_column(std::vector<std::string> &commands,
             const std::string &column,
             const int colour,
             const bool is_logarithmic) const
  {
    add_curve(commands, title_of(column), column, colour, [&](const Table &from) {
      const std::string field = field_of(from, column);
      return is_logarithmic ? field + " > 0 ? " + field + " : NaN" : field;
    });
  }

  static std::string
  plot(const std::vector<std::string> &commands)
  {
    return "plot " + join(commands, ", \\\n     ") + "\n";
  }

  /// Returns their lines, and adds their entries in the key.
  std::string
  mark_resonances(std::vector<std::string> &commands) const
  {
    std::string marks;
    if (const auto found = results.tables.find(Tables::resonances);
        name == "spectrum" && found != results.tables.end())
      for (std::size_t i = 0; i < found->second.rows.size(); ++i)
        {
          const double wavelength = found->second.column("wavelength_nm")[i];
          const std::string place = rounded(wavelength, 8);
          const std::string look = " dashtype 2 linecolor 'gray40'";
          marks +=
            "set arrow from " + place + ", graph 0 to " + place + ", graph 1 nohead" + look + "\n";
          if (i < most_curves)
            commands.push_back("NaN with lines" + look + " title '" + rounded(wavelength, 4) +
                               (problem.is_dimensionless ? "" : " nm") +
                               ", Q = " + rounded(found->second.column("Q")[i], 3) + "'");
        }
    return marks;
  }

  std::string
  lines() const
  {
    const Style own = style();
    std::vector<std::string> commands;
    int colour = 0;
    for (const std::string &column : table.columns)
      if (const std::vector<double> values = table.column(column);
          column != table.columns[0] && !is_frequency_column(column) && column != "nodes" &&
          column != "steps" &&
          std::any_of(values.begin(), values.end(), [](const double v) { return v != 0; }) &&
          ++colour <= most_curves)
        add_column(commands, column, colour, own.is_logarithmic);
    if (commands.empty())
      return "";
    const std::string marks = mark_resonances(commands);
    return script_head(name, width, height) + axes(own.title, own.y_label) + marks +
           (own.is_logarithmic ? "set logscale y\nset format y '%.0e'\n" : "") +
           (name == "convergence"
              ? "set logscale x 2\nset xtics " + exactly(table.rows.back()[0]) + ", 2\n"
              : "") +
           plot(commands);
  }

  std::string
  two_panels(const std::string &upper, const std::string &lower) const
  {
    return script_head(name, width, 3 * height / 2) +
           "set multiplot layout 2,1\nset lmargin 12\nset rmargin " +
           (results.tables.count(name + "-analytic") + results.tables.count(name + "-data") > 0
              ? "28\n"
              : "12\n") +
           upper + lower + "unset multiplot\n";
  }

  /// The loss has a panel of its own, since it can be too small to show beside the real part.
  std::string
  permittivity() const
  {
    std::array<std::vector<std::string>, 2> commands;
    const std::vector<double> loss = table.column("eps_imag");
    const auto [least, greatest] = std::minmax_element(loss.begin(), loss.end());
    const bool is_logarithmic = *least > 0 && *greatest > 30 * *least;
    add_column(commands[0], "eps_real", 1, false);
    add_column(commands[1], "eps_imag", 2, is_logarithmic);
    return two_panels(axes("Permittivity of " + name.substr(9) + ": model and data", "Real part") +
                        plot(commands[0]),
                      axes("Loss", "Imaginary part") + (is_logarithmic ? "set logscale y\n" : "") +
                        plot(commands[1]));
  }

  std::string
  map_of_line() const
  {
    const auto curve = [&](const std::string &column, const std::string &colour) {
      return "set yrange [0:*]\n" +
             plot({data_file(name) + " using 1:(" + field_of(table, column) +
                   ") with lines linewidth 2 linecolor " + colour + " notitle"});
    };
    const std::string wavelength =
      name.substr(4, name.find("nm") - 4) + (problem.is_dimensionless ? "" : " nm");
    return two_panels(
      axes("At " + wavelength, "|E| for a unit source") + curve("abs_E", "1"),
      axes("", problem.is_dimensionless ? "Absorbed power" : "Absorbed power (1/nm)") +
        curve("absorbed_power", "2"));
  }

  std::string
  amplitudes() const
  {
    std::array<std::vector<std::string>, 2> commands;
    for (const std::string letter : {"r", "t"})
      for (const int panel : {0, 1})
        add_curve(commands[panel], letter, letter + "_real", letter == "r" ? 1 : 2,
                  [&](const Table &from) {
                    const std::string number = field_of(from, letter + "_real") + " + {0,1} * " +
                                               field_of(from, letter + "_imag");
                    return panel == 0 ? "abs(" + number + ")" : "arg(" + number + ") * 180 / pi";
                  });
    return two_panels(axes("Reflected and transmitted amplitude", "Modulus") + plot(commands[0]),
                      axes("", "Phase (degrees)") + "set yrange [-180:180]\nset ytics 90\n" +
                        plot(commands[1]));
  }

  std::string
  pattern() const
  {
    std::vector<std::string> commands;
    double peak = 0;
    for (std::size_t j = 1; j < std::min<std::size_t>(table.columns.size(), most_curves); ++j)
      {
        add_column(commands, table.columns[j], static_cast<int>(j), false);
        for (const std::vector<double> &row : table.rows)
          peak = std::max(peak, row[j]);
      }
    if (!(peak > 0))
      return "";
    const double decade = std::pow(10., std::floor(std::log10(peak / 2)));
    const double ring = decade * (peak > 14 * decade ? 5 : peak > 6 * decade ? 2 : 1);
    return script_head(name, width, 700) + "set title " +
           literal(std::string("Far field, for each ") +
                   (problem.scene.dim == 3 ? "steradian" : "radian") + "; 0° is along x") +
           "\nset polar\nset angles degrees\nset size square\nunset border\nunset xtics\nunset "
           "ytics\nset border polar\n"
           "set ttics 0,30 format '%g°'\nset grid polar 30\nset rrange [0:" +
           rounded(ring * std::ceil(peak / ring)) + "]\nset rtics " + rounded(ring) +
           " format '%g' font ',9'\nset key outside right top\n" + plot(commands);
  }

  bool
  has_one_row_for_each_value() const
  {
    return table.rows.size() < 2 || table.rows[0][0] != table.rows[1][0];
  }

  std::string
  resonances_of_sweep() const
  {
    const auto panel = [&](const std::string &title, const std::string &label,
                           const std::string &column) {
      return axes(title, label) + "set autoscale\n" +
             plot({data_file(name) + " using 1:(" + field_of(table, column) +
                   ") with points pointtype 7 notitle"});
    };
    return two_panels(panel("Resonances", "Vacuum wavelength" + length, "wavelength_nm"),
                      panel("", "Q", "Q"));
  }

  /// A few spectra are drawn as lines, and many as a heat map.
  std::string
  spectra_of_sweep() const
  {
    std::vector<double> values = table.column("value");
    values.erase(std::unique(values.begin(), values.end()), values.end());
    if (values.size() > 6)
      return heat_map_script(problem, table, name, value_label(), value_tics("y"));
    const auto label = [&](const double value) {
      return value_unit() ? rounded(value) : value_texts().at(std::lround(value));
    };
    std::vector<std::string> commands;
    for (std::size_t i = 0; i < values.size(); ++i)
      for (std::size_t j = 3; j < table.columns.size(); ++j)
        commands.push_back(data_file(name) + " using 2:($1 == " + exactly(values[i]) + " ? $" +
                           std::to_string(j + 1) + " : NaN) with lines linewidth 2 dashtype " +
                           std::to_string(j - 2) + " linecolor " + std::to_string(i + 1) +
                           " title " +
                           literal(title_of(table.columns[j]) + ": " + label(values[i])));
    return script_head(name, width, height) + axes(value_label(), style().y_label) + "set xlabel " +
           literal("Vacuum wavelength" + length) + "\n" + plot(commands);
  }

  const Problem &problem;
  const Results &results;
  const std::string &name;
  const Table &table;
  std::string length;
};
} // namespace

std::string
plot_script(const Problem &problem, const Results &results, const std::string &name)
{
  for (const auto &[ending, suffix] : twins)
    if (ends_with(name, ending) &&
        results.tables.count(name.substr(0, name.size() - ending.size())) != 0)
      return "";
  return results.tables.at(name).rows.empty() ? "" : Plot(problem, results, name).script();
}

void
draw_plots(const Problem &problem, const Results &results, const OutputDirectory &directory)
{
  std::map<std::string, std::string> scripts;
  for (const auto &table : results.tables)
    scripts[table.first] = plot_script(problem, results, table.first);
  run_scripts(scripts, directory, problem.log);
}
} // namespace Polariton::internal
