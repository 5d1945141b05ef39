#include "output/rasters.h"

#include "base/text.h"
#include "output/gnuplot.h"

namespace Polariton::internal
{
namespace
{
// Pixels: the longer side of a panel, and what its axes, its title and its key need.
constexpr int panel_side = 520;
constexpr int left_margin = 85;
constexpr int bottom_margin = 68;
constexpr int top_margin = 35;
constexpr int key_width = 110;

/// Panels of one size in a row or, if they are much wider than high, in a column.
struct Panels
{
  Panels(const int count, const double aspect)
    : count(count)
    , width(static_cast<int>(panel_side / std::max(aspect, 1.) * (aspect < 0.5 ? 1.5 : 1)))
    , height(static_cast<int>(width * aspect))
    , are_stacked(aspect < 0.5)
  {
  }

  int
  full_width() const
  {
    return (left_margin + width + key_width) * (are_stacked ? 1 : count);
  }

  int
  full_height() const
  {
    return (bottom_margin + height + top_margin) * (are_stacked ? count : 1);
  }

  std::string
  select(const int number) const
  {
    const int left = left_margin + (are_stacked ? 0 : number * full_width() / count);
    const int bottom =
      bottom_margin + (are_stacked ? (count - 1 - number) * full_height() / count : 0);
    const auto x = [&](const int pixel) { return rounded(1. * pixel / full_width(), 5); };
    const auto y = [&](const int pixel) { return rounded(1. * pixel / full_height(), 5); };
    return "set lmargin at screen " + x(left) + "\nset rmargin at screen " + x(left + width) +
           "\nset bmargin at screen " + y(bottom) + "\nset tmargin at screen " +
           y(bottom + height) + "\nset colorbox user origin screen " + x(left + width + 12) + "," +
           y(bottom) + " size screen " + x(16) + "," + y(height) + "\n";
  }

  int count;
  int width;
  int height;
  bool are_stacked;
};

/**
 * For a quantity that goes as this @p power of the field. A sharp corner has no largest field, so a
 * few pixels there must not darken the rest. Nor must a hot spot, which makes the scale
 * logarithmic.
 */
std::string
colour_scale(std::vector<double> values, const int power)
{
  constexpr double linear_range = 8;
  constexpr double widest_range = 300;
  values.erase(std::remove(values.begin(), values.end(), 0.), values.end());
  std::sort(values.begin(), values.end());
  const auto at = [&](const double share) {
    return values.empty()
             ? 1
             : values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
  };
  const double top = std::min(at(1), 1.5 * at(0.999));
  if (top < std::pow(linear_range, power) * at(0.5))
    return "unset logscale cb\nset cbrange [0:" + rounded(top) + "]\n";
  return "set logscale cb\nset cbrange [" +
         rounded(std::max(at(0.1), top / std::pow(widest_range, power))) + ":" + rounded(top) +
         "]\n";
}

std::string
material_key(const Problem &problem, const bool shows_conductor)
{
  std::vector<const char *> of_metals = {"#e3b23c", "#8c96a0", "#d9774b", "#8c6d31"};
  std::vector<const char *> of_others = {"#f7f7f7", "#a6cee3", "#b2df8a", "#cab2d6", "#fb9a99"};
  std::vector<std::string> palette = {"0 '#303030'"};
  std::vector<std::string> labels = {"'conductor' 0"};
  for (const Material *const material : problem.scene.media())
    {
      const std::string number = std::to_string(labels.size());
      const bool is_metal = problem.band && material->epsilon(problem.band->lowest).real() < 0;
      std::vector<const char *> &colours = is_metal ? of_metals : of_others;
      palette.push_back(number + " '" + colours.front() + "'");
      std::rotate(colours.begin(), colours.begin() + 1, colours.end());
      labels.push_back(literal(material->name) + " " + number);
    }
  const auto highest = static_cast<double>(labels.size() - 1);
  const bool keeps_conductor = shows_conductor || labels.size() < 3; // a palette needs two colours
  if (!keeps_conductor)
    palette.erase(palette.begin());
  return "set palette defined (" + join(palette, ", ") + ")\nset palette maxcolors " +
         std::to_string(palette.size()) + "\nset cbrange [" + (keeps_conductor ? "-0.5:" : "0.5:") +
         rounded(highest + 0.5) + "]\nset cbtics scale 0 (" + join(labels, ", ") + ")\n";
}
} // namespace

std::string
raster_script(const Problem &problem, const Results &results, const std::string &name)
{
  const Table &table = results.tables.at(name);
  const auto label = [&](const int column) {
    return literal(table.columns[column].substr(0, 1) + (problem.is_dimensionless ? "" : " (nm)"));
  };
  const bool is_geometry = table.has("material");
  const std::string outlines = (table.has("z_nm") ? "outlines-yz" : "outlines") +
                               name.substr(std::min(name.find("-at-"), name.size()));
  const auto plot = [&](const int column) {
    // A logarithmic scale has no colour for zero.
    return "plot " + data_file(name) + " using 1:2:($" + std::to_string(column) +
           "+1e-300) with image" +
           (results.tables.count(outlines) == 0
              ? ""
              : ", " + data_file(outlines) +
                  " using 1:2:($3-$1):($4-$2) with vectors nohead linecolor " +
                  (is_geometry ? "'black'" : "'#50ffffff'")) +
           "\n";
  };

  // A narrow strip is stretched.
  const double aspect =
    (table.rows.back()[1] - table.rows[0][1]) / (table.rows.back()[0] - table.rows[0][0]);
  const Panels panels(is_geometry ? 1 : 2, std::clamp(aspect, 0.2, 4.));
  std::string script = script_head(name, panels.full_width(), panels.full_height()) +
                       "set xlabel " + label(0) + "\nset ylabel " + label(1) +
                       "\nset autoscale fix\nunset key\nset tics out nomirror\n";
  if (is_geometry)
    return script +
           material_key(problem, std::any_of(table.rows.begin(), table.rows.end(),
                                             [](const auto &row) { return row[2] == 0; })) +
           panels.select(0) + "set title 'Geometry'\n" + plot(3);

  script += std::string(heat_palette) + "set multiplot\n";
  const std::string wavelength =
    name.substr(4, name.find("nm") - 4) + (problem.is_dimensionless ? "" : " nm");
  const std::string absorbed =
    std::string("Absorbed power") + (problem.is_dimensionless               ? ""
                                     : problem.source->emitter() == nullptr ? " (1/nm)"
                                     : problem.scene.dim == 3               ? " (1/nm³)"
                                     : problem.scene.dim == 2               ? " (1/nm²)"
                                                                            : " (1/nm)");
  for (const int panel : {0, 1})
    script += panels.select(panel) + "set title " +
              literal(panel == 0 ? "|E| at " + wavelength : absorbed) + "\n" +
              colour_scale(table.column(table.columns[2 + panel]), panel + 1) + plot(3 + panel);
  return script + "unset multiplot\n";
}

std::string
heat_map_script(const Problem &problem,
                const Table &sweep,
                const std::string &name,
                const std::string &value_label,
                const std::string &value_tics)
{
  constexpr int first_column = 3;
  const Panels panels(std::min(static_cast<int>(sweep.columns.size()) - first_column, 3), 1.1);

  // Gnuplot wants an empty line after each spectrum.
  std::string script =
    script_head(name, panels.full_width(), panels.full_height()) + "$sweep << end\n";
  for (std::size_t i = 0; i < sweep.rows.size(); ++i)
    {
      std::vector<std::string> cells(first_column + panels.count);
      std::transform(sweep.rows[i].begin(), sweep.rows[i].begin() + first_column + panels.count,
                     cells.begin(), [](const double value) { return rounded(value, 7); });
      script +=
        (i > 0 && sweep.rows[i][0] != sweep.rows[i - 1][0] ? "\n" : "") + join(cells, ",") + "\n";
    }
  script += "end\nset view map\nset pm3d interpolate 0,0\nset autoscale fix\nunset key\nset tics "
            "out nomirror\nset xlabel " +
            literal(std::string("Vacuum wavelength") + (problem.is_dimensionless ? "" : " (nm)")) +
            " offset 0,0.6\nset xtics offset 0,0.5\n" + value_tics + "set ylabel " +
            literal(value_label) + " rotate by 90\n" + heat_palette + "set multiplot\n";
  for (int panel = 0; panel < panels.count; ++panel)
    script += panels.select(panel) + "set title " + literal(sweep.columns[first_column + panel]) +
              "\nsplot $sweep using 2:1:" + std::to_string(first_column + panel + 1) +
              " with pm3d\n";
  return script + "unset multiplot\n";
}
} // namespace Polariton::internal
