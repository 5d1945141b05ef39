#include "base/cells.h"
#include "base/expression.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/text.h"

#include <polariton/exceptions.h>
#include <polariton/shape.h>

#include <gsl/gsl_spline.h>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// The axis that a heading such as `y (nm)` names; -1 for any other.
int
axis_named(const std::string &heading)
{
  const std::string name = folded(heading);
  const bool is_one_letter = name.size() == 1 || (!name.empty() && std::isalpha(name[1]) == 0);
  return is_one_letter && (name[0] == 'x' || name[0] == 'y') ? name[0] - 'x' : -1;
}

/// One point a line, after any title. A header may put y first. The last may repeat the first.
std::vector<Complex>
read_points(const std::string &file)
{
  std::vector<Complex> points;
  std::size_t number = 0;
  std::array<std::size_t, 2> columns = {{0, 1}};
  std::size_t width = 2;
  for (const std::string &line : split(plain(read_text(file)), '\n'))
    {
      ++number;
      const std::size_t start = std::min(line.find_first_not_of("# "), line.size());
      std::vector<std::string> cells = cells_of(line.substr(start, line.find('#', start) - start));
      const auto is_unit = [](const std::string &cell) { return cell.find_first_of("([") == 0; };
      cells.erase(std::remove_if(cells.begin(), cells.end(), is_unit), cells.end());
      std::vector<int> axes(cells.size());
      std::transform(cells.begin(), cells.end(), axes.begin(), axis_named);
      if (points.empty() && std::count(axes.begin(), axes.end(), 0) == 1 &&
          std::count(axes.begin(), axes.end(), 1) == 1)
        {
          const bool is_header = start == 0 || cells.size() == 2;
          for (std::size_t i = 0; i < axes.size() && is_header; ++i)
            if (axes[i] >= 0)
              columns[axes[i]] = i;
          width = is_header ? cells.size() : width;
        }

      for (std::string &cell : cells)
        std::replace(cell.begin(), cell.end(), ',', '.');
      const bool is_numeric = std::all_of(cells.begin(), cells.end(), to_number);
      if (start > 0 || cells.empty() || (points.empty() && (!is_numeric || cells.size() == 1)))
        continue;
      if (cells.size() == 2 && width != 2) // what looked like a header was a title
        {
          width = 2;
          columns = columns[0] < columns[1] ? std::array<std::size_t, 2>{{0, 1}}
                                            : std::array<std::size_t, 2>{{1, 0}};
        }
      if (cells.size() != width || !is_numeric || points.size() == Limits::table_rows)
        throw InputError(file + ":" + std::to_string(number) +
                         ": expected two numbers, x and y, in at most " +
                         std::to_string(Limits::table_rows) + " rows.");
      if (const Complex point(*to_number(cells[columns[0]]), *to_number(cells[columns[1]]));
          points.empty() || point != points.back())
        points.push_back(point);
    }
  if (points.size() < 12)
    throw InputError(file + ": an outline needs at least 12 points.");
  if (std::abs(points.back() - points[0]) < 1e-6 * std::abs(points[1] - points[0]))
    points.pop_back();
  return points;
}

class FreeCurve : public Shape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Formulas", "", "`x; y` as formulas in t, which goes once round from 0 to 2π.");
    section.declare("Points file", "",
                    "In place of formulas: a table of x and y, in order along the outline.");
    section.declare("Scale", "", "The length that 1 stands for in the formulas or the table.");
    section.declare(
      "Smoothing", "",
      "A length over which kinks and noise are rounded. By default none for formulas, and "
      "half the distance between the points of a table.");
  }

  explicit FreeCurve(const Section &section)
    : scale(section.positive("Scale", Quantity::length))
    , smoothing_length(section.has("Smoothing") ? section.positive("Smoothing", Quantity::length)
                                                : 0)
  {
    if (section.has("Formulas") == section.has("Points file"))
      section.refuse("Formulas", "give either 'Formulas' or 'Points file'.");
    if (section.has("Points file"))
      interpolate_points(section);
    else
      formulas.emplace(section, "Formulas", "t,unused1,unused2,unused3", 2);
  }

  std::array<double, 2>
  point(const double t) const override
  {
    const auto coordinate = [&](const unsigned int c) {
      return formulas ? (*formulas)({{2 * pi * t, 0, 0}}, 0, c)
                      : gsl_spline_eval(splines[c].get(), std::clamp(t, 0., 1.), nullptr);
    };
    return {{scale * coordinate(0), scale * coordinate(1)}};
  }

  double
  smoothing() const override
  {
    return smoothing_length;
  }

private:
  /// Periodic cubic splines in the length of the chords.
  void
  interpolate_points(const Section &section)
  {
    std::vector<Complex> points;
    const std::string file = section.file("Points file");
    try
      {
        points = read_points(file);
      }
    catch (const InputError &error)
      {
        section.refuse("Points file", error.what());
      }

    const std::size_t n = points.size();
    std::vector<double> knots = {0};
    std::array<std::vector<double>, 2> values = {{{points[0].real()}, {points[0].imag()}}};
    for (std::size_t i = 1; i <= n; ++i)
      {
        const Complex point = points[i % n];
        const Complex chord = point - points[i - 1];
        if (std::abs(chord) <= 1e-9 * knots.back() ||
            (smoothing_length == 0 &&
             std::abs(std::arg((points[(i + 1) % n] - point) / chord)) > 35 * Units::deg))
          section.refuse("Points file", "the outline has a corner at (" + rounded(point.real()) +
                                          ", " + rounded(point.imag()) +
                                          "), where the field is singular. Give more points on a "
                                          "rounded outline, or set 'Smoothing'.");
        knots.push_back(knots.back() + std::abs(chord));
        values[0].push_back(point.real());
        values[1].push_back(point.imag());
      }

    const double length = knots.back();
    for (double &knot : knots)
      knot /= length;
    if (smoothing_length == 0)
      smoothing_length = scale * length / static_cast<double>(2 * std::min<std::size_t>(n, 1000));
    for (const int c : {0, 1})
      {
        splines[c].reset(gsl_spline_alloc(gsl_interp_cspline_periodic, n + 1), gsl_spline_free);
        gsl_spline_init(splines[c].get(), knots.data(), values[c].data(), n + 1);
      }
  }

  double scale;
  double smoothing_length;
  std::optional<Expression> formulas;
  std::array<std::shared_ptr<gsl_spline>, 2> splines;
};

const bool registered =
  register_shape<FreeCurve>("curve", "a smooth closed outline from formulas or a table of points.");
} // namespace
} // namespace Polariton::internal
