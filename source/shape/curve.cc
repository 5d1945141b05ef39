#include "base/text.h"
#include "input/expression.h"
#include "input/quantities.h"
#include "shape/outline.h"
#include "shape/point_table.h"

#include <polariton/exceptions.h>
#include <polariton/shape.h>

#include <gsl/gsl_spline.h>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// Without repeated ones. The last may repeat the first.
std::vector<Complex>
distinct_points(std::vector<Complex> points)
{
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() > 2 &&
      std::abs(points.back() - points[0]) < 1e-6 * std::abs(points[1] - points[0]))
    points.pop_back();
  return points;
}

class FreeCurve : public TabulatedShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Formulas", "", "`x; y` as formulas in t, which goes once round from 0 to 2π.");
    section.declare("Points file", "",
                    "In place of formulas: a table of x and y, in order along the outline.");
    section.declare("Scale", "",
                    "The length that 1 stands for in the formulas or the table. By default the "
                    "unit in the table's header.");
    section.declare(
      "Smoothing", "",
      "A length over which kinks and noise are rounded. By default none for formulas, and "
      "half the distance between the points of a table.");
  }

  explicit FreeCurve(const Section &section)
    : smoothing_length(section.has("Smoothing") ? section.positive("Smoothing", Quantity::length)
                                                : 0)
  {
    if (section.has("Formulas") == section.has("Points file"))
      section.refuse("Formulas", "give either 'Formulas' or 'Points file'.");
    if (section.has("Points file"))
      interpolate_points(section);
    else
      {
        scale = section.positive("Scale", Quantity::length);
        formulas.emplace(section, "Formulas", "t,unused1,unused2,unused3", 2);
      }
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
  std::vector<Complex>
  read_points(const Section &section)
  {
    const std::string file = section.file("Points file");
    std::optional<PointTable> table;
    try
      {
        table.emplace(file);
      }
    catch (const InputError &error)
      {
        section.refuse("Points file", error.what());
      }
    constexpr std::size_t least_points = 12;
    std::vector<Complex> points = distinct_points(table->points);
    if (points.size() + (points.size() < table->points.size() ? 1 : 0) < least_points)
      section.refuse("Points file", file + ": an outline needs at least 12 points.");

    const double unit = table->unit.empty() || section.is_dimensionless()
                          ? 0
                          : parse_quantity("1 " + table->unit, Quantity::length, false);
    scale = unit > 0 && !section.has("Scale") ? unit : section.positive("Scale", Quantity::length);
    if (unit > 0 && std::abs(scale / unit - 1) > 1e-9)
      warnings.push_back("the header of " + file + " says " + table->unit +
                         ", but Scale makes 1 stand for " +
                         section.format(scale, Quantity::length) +
                         ", and Scale is what counts. Remove it, unless the body is meant to be " +
                         rounded(scale / unit) + " times that size.");
    if (!table->doubt.empty())
      warnings.push_back(table->doubt);

    Bounds bounds;
    for (const Complex point : table->points)
      bounds.include(scale * point);
    news = "Read " + file + ": " + table->format + ". The outline is " +
           section.format(bounds.size().real(), Quantity::length) + " by " +
           section.format(bounds.size().imag(), Quantity::length) + ".";
    return points;
  }

  /// Periodic cubic splines in the length of the chords.
  void
  interpolate_points(const Section &section)
  {
    const std::vector<Complex> points = read_points(section);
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
    has_default_smoothing = smoothing_length == 0;
    if (has_default_smoothing)
      smoothing_length = scale * length / static_cast<double>(2 * std::min<std::size_t>(n, 1000));
    for (const int c : {0, 1})
      {
        splines[c].reset(gsl_spline_alloc(gsl_interp_cspline_periodic, n + 1), gsl_spline_free);
        gsl_spline_init(splines[c].get(), knots.data(), values[c].data(), n + 1);
      }
  }

  double scale = 0;
  double smoothing_length;
  std::optional<Expression> formulas;
  std::array<std::shared_ptr<gsl_spline>, 2> splines;
};

const bool registered =
  register_shape<FreeCurve>("curve", "a smooth closed outline from formulas or a table of points.");
} // namespace
} // namespace Polariton::internal
