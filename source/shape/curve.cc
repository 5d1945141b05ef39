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
/// One point a line, after any title. The last may repeat the first.
std::vector<Complex>
read_points(const std::string &file)
{
  std::vector<Complex> points;
  std::size_t number = 0;
  for (std::string line : split(read_text(file), '\n'))
    {
      ++number;
      line = line.substr(0, line.find('#'));
      const bool commas_are_decimal = contains(line, ";") || contains(line, "\t");
      std::replace(line.begin(), line.end(), ',', commas_are_decimal ? '.' : ' ');
      std::replace(line.begin(), line.end(), ';', ' ');
      const std::vector<std::string> parts = words(line);
      if (parts.empty() || (points.empty() && !to_number(parts[0])))
        continue;
      if (parts.size() != 2 || !to_number(parts[0]) || !to_number(parts[1]) ||
          points.size() == Limits::table_rows)
        throw InputError(file + ":" + std::to_string(number) +
                         ": expected two numbers, x and y, in at most " +
                         std::to_string(Limits::table_rows) + " rows.");
      if (const Complex point(*to_number(parts[0]), *to_number(parts[1]));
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
