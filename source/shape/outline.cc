#include "shape/outline.h"

#include "shape/smooth_curve.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
using Points = std::function<Complex(double)>;

/// Arcs that meet at a smaller angle than this have no corner between them.
constexpr double least_turn = 1e-6;

/// A map from the share of the length to the parameter.
std::function<double(double)>
by_length(const Points &point, const double from, const double to)
{
  constexpr int n_chords = 1 << 14;
  auto lengths = std::make_shared<std::vector<double>>(1);
  const double step = (to - from) / n_chords;
  for (int i = 0; i < n_chords; ++i)
    lengths->push_back(lengths->back() +
                       std::abs(point(from + (i + 1) * step) - point(from + i * step)));
  return [=](const double share) {
    const double target = share * lengths->back();
    const auto above = std::upper_bound(lengths->begin() + 1, lengths->end() - 1, target);
    const double part = (target - above[-1]) / std::max(*above - above[-1], 1e-300);
    return from + step * (static_cast<double>(above - lengths->begin() - 1) + part);
  };
}

/// The parameters of the corners of a curve of period 1, in ascending order.
std::vector<double>
find_corners(const Points &point)
{
  constexpr int n = 2048;
  constexpr double least_corner = 0.02;
  const auto share_to_parameter = by_length(point, 0, 1);
  const auto parameter = [&](const int i) {
    const double periods = std::floor(1. * i / n);
    return periods + share_to_parameter(1. * i / n - periods);
  };
  const auto turn = [&](const int i) {
    return std::abs(std::arg((point(parameter(i + 2)) - point(parameter(i + 1))) /
                             (point(parameter(i - 1)) - point(parameter(i - 2)))));
  };

  std::vector<double> corners;
  for (int i = -2; i < n - 2; ++i)
    if (turn(i) > least_corner && turn(i) > 2 * std::max(turn(i - 4), turn(i + 4)) &&
        turn(i) >= 0.9 * std::max(turn(i + 1), turn(i + 2)))
      {
        // A corner is the point that is farthest from a chord across it.
        double low = parameter(i - 2);
        double high = parameter(i + 3);
        const Complex start = point(low);
        const Complex chord = point(high) - start;
        const auto height = [&](const double t) {
          return std::abs(cross(chord, point(t) - start));
        };
        for (int halving = 0; halving < 70; ++halving)
          if (const double third = (high - low) / 3; height(low + third) < height(high - third))
            low += third;
          else
            high -= third;
        if (corners.empty() || low < corners[0] + 1 - 1e-6)
          corners.push_back(low);
        i += 4;
      }
  return corners;
}

Arc
piece_of(const Points &point, const double from, const double to, const bool is_closed)
{
  const auto parameter = by_length(point, from, to);
  const Arc arc([=](const double t) { return point(parameter(is_closed ? t - std::floor(t) : t)); },
                is_closed, 256);
  const Complex chord = point(to) - point(from);
  const auto is_on_chord = [&](const Complex sample) {
    return std::abs(cross(chord, sample - point(from))) < 1e-9 * std::norm(chord);
  };
  return std::all_of(arc.samples.begin(), arc.samples.end(), is_on_chord)
           ? Arc::line(point(from), point(to))
           : arc;
}

std::vector<Arc>
one_period_of(const std::shared_ptr<const Shape> &shape, const Complex shift)
{
  const bool is_closed = shift == 0.;
  const Points raw = points_of(shape);
  if (const auto curve = std::make_shared<Curve>(raw, shift, shape->smoothing()); !curve->corner)
    return {Arc([curve](const double t) { return curve->point(t, 0); }, is_closed,
                static_cast<int>(curve->outline(0).size()))};

  const Points point = [=](const double t) {
    return raw(t - std::floor(t)) + std::floor(t) * shift;
  };
  const std::vector<double> corners = find_corners(point);
  if (corners.empty())
    return {piece_of(point, 0, 1, is_closed)};
  std::vector<Arc> arcs;
  arcs.reserve(corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i)
    arcs.push_back(
      piece_of(point, corners[i], i + 1 < corners.size() ? corners[i + 1] : corners[0] + 1, false));
  return arcs;
}

/// All samples, without the repeated ones where arcs meet.
std::vector<Complex>
polyline_of(const std::vector<Arc> &arcs)
{
  std::vector<Complex> points = {arcs[0].samples[0]};
  for (const Arc &arc : arcs)
    points.insert(points.end(), arc.samples.begin() + 1, arc.samples.end());
  return points;
}

/// Positive if the polygon runs anticlockwise.
double
area_within(const std::vector<Complex> &points)
{
  double area = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    area += cross(points[i - 1] - points[0], points[i] - points[0]) / 2;
  return area;
}
} // namespace

Outline::Outline(std::vector<Arc> given, const bool is_closed)
  : arcs(std::move(given))
  , is_closed(is_closed)
{
  const std::vector<Complex> points = polyline_of(arcs);
  for (const Complex point : points)
    bounds.include(point);
  if (is_closed && area_within(points) < 0)
    {
      std::reverse(arcs.begin(), arcs.end());
      for (Arc &arc : arcs)
        arc = arc.part(1, 0);
    }
}

std::optional<Outline>
Outline::polygon(const std::vector<Complex> &corners, const std::vector<double> &radii)
{
  const std::size_t n = corners.size();
  const auto side = [&](const std::size_t i) { return corners[(i + 1) % n] - corners[i % n]; };
  const auto turn = [&](const std::size_t i) { return std::arg(side(i) / side(i + n - 1)); };
  const auto set_back = [&](const std::size_t i) {
    return std::abs(turn(i)) < least_turn ? 0 : radii[i % n] * std::tan(std::abs(turn(i)) / 2);
  };

  std::vector<Arc> arcs;
  for (std::size_t i = 0; i < n; ++i)
    {
      const double length = std::abs(side(i));
      const Complex along = side(i) / length;
      const double rest = length - set_back(i) - set_back(i + 1);
      if (rest < -1e-9 * length)
        return std::nullopt;
      const Complex end = corners[(i + 1) % n] - set_back(i + 1) * along;
      if (rest > 1e-9 * length)
        arcs.push_back(Arc::line(corners[i] + set_back(i) * along, end));
      if (const Complex arm = along * Complex(0, -std::copysign(radii[(i + 1) % n], turn(i + 1)));
          set_back(i + 1) > 0)
        arcs.push_back(Arc::circle(end - arm, arm, turn(i + 1)));
    }
  return Outline(arcs);
}

Outline
Outline::of(const std::shared_ptr<const Shape> &shape, const Complex shift)
{
  if (const auto *const exact = dynamic_cast<const ExactShape *>(shape.get()))
    return exact->outline;
  const std::vector<Arc> period = one_period_of(shape, shift);
  if (shift == 0.)
    return Outline(period);
  std::vector<Arc> arcs;
  for (const double image : {-2, -1, 0, 1, 2})
    for (const Arc &arc : period)
      arcs.push_back(arc.moved(1, image * shift));
  return Outline(arcs, false);
}

Outline
Outline::moved(const Complex rotation, const Complex shift) const
{
  std::vector<Arc> others = arcs;
  for (Arc &arc : others)
    arc = arc.moved(rotation, shift);
  return Outline(others, is_closed);
}

double
Outline::distance(const Complex point) const
{
  const auto is_nearer = [&](const Arc &a, const Arc &b) {
    return a.bounds.distance(point) < b.bounds.distance(point);
  };
  const std::size_t n = arcs.size();
  std::size_t nearest = std::min_element(arcs.begin(), arcs.end(), is_nearer) - arcs.begin();
  Arc::Foot foot = arcs[nearest].foot(point);
  for (std::size_t i = 0; i < n; ++i)
    if (i != nearest &&
        arcs[i].bounds.distance(point) < std::abs(foot.distance) + 0.01 * arcs[i].length)
      if (const Arc::Foot other = arcs[i].foot(point);
          std::abs(other.distance) < std::abs(foot.distance))
        {
          foot = other;
          nearest = i;
        }
  if (arcs[nearest].is_closed || (foot.t > 0 && foot.t < 1))
    return foot.distance;

  // At a corner, outside is where the mean of the two normals points.
  const std::size_t before = foot.t == 0 ? (nearest + n - 1) % n : nearest;
  const Complex outward = arcs[before].normal(1) + arcs[(before + 1) % n].normal(0);
  return std::copysign(foot.distance, dot(point - arcs[nearest](foot.t), outward));
}

std::vector<Arc>
Outline::offset(const double distance) const
{
  if (distance == 0)
    return arcs;
  std::vector<Arc> result;
  for (std::size_t i = 0; i < arcs.size(); ++i)
    {
      if (const Arc parallel = arcs[i].offset(distance); parallel.length > 1e-9 * distance)
        result.push_back(parallel);
      const Complex normal = arcs[i].normal(1);
      if (const double turn = std::arg(arcs[(i + 1) % arcs.size()].normal(0) / normal);
          turn > 100 * least_turn && (is_closed || i + 1 < arcs.size()))
        result.push_back(Arc::circle(arcs[i](1), distance * normal, turn));
    }
  return result;
}

double
Outline::mean_thickness() const
{
  double perimeter = 0;
  for (const Arc &arc : arcs)
    perimeter += arc.length;
  return 2 * std::abs(area_within(polyline_of(arcs))) / perimeter;
}

std::optional<Complex>
Outline::crossing() const
{
  const std::vector<Complex> points = polyline_of(arcs);
  const std::size_t n = points.size() - 1;
  for (std::size_t i = 0; i < n; ++i)
    {
      const Complex side = points[i + 1] - points[i];
      if (const Complex next = points[(i + 1) % n + 1] - points[(i + 1) % n];
          std::abs(std::arg(next / side)) > pi - least_turn)
        return points[i + 1];
      for (std::size_t j = i + 2; j < n - (i == 0 ? 1 : 0); ++j)
        {
          const Complex other = points[j + 1] - points[j];
          const double s = cross(points[j] - points[i], other) / cross(side, other);
          const double t = cross(points[j] - points[i], side) / cross(side, other);
          const bool are_parallel = square(cross(side, other)) < 1e-20 * std::norm(side * other);
          if (!are_parallel && std::abs(s - 0.5) <= 0.5 + 1e-9 && std::abs(t - 0.5) <= 0.5 + 1e-9)
            return points[i] + s * side;
        }
    }
  return std::nullopt;
}

Complex
Outline::point(const double share) const
{
  double rest = 0;
  for (const Arc &arc : arcs)
    rest += share * arc.length;
  for (const Arc &arc : arcs)
    if ((rest -= arc.length) <= 0)
      return arc(1 + rest / arc.length);
  return arcs.back()(1);
}

std::function<Complex(double)>
points_of(const std::shared_ptr<const Shape> &shape)
{
  return [shape](const double t) {
    const auto [x, y] = shape->point(t);
    return Complex(x, y);
  };
}

void
require_continuous(const Section &section, const std::string &key, const Shape &shape)
{
  const auto point = [&](const double t) {
    const auto [x, y] = shape.point(t);
    if (!std::isfinite(x + y))
      section.refuse(key, "the outline of this body is not finite everywhere.");
    return Complex(x, y);
  };
  constexpr int n_chords = 1000;
  double length = 0;
  std::pair<double, double> longest;
  for (int i = 0; i < n_chords; ++i)
    {
      const double chord = std::abs(point((i + 1.) / n_chords) - point(1. * i / n_chords));
      length += chord;
      longest = std::max(longest, {chord, 1. * i / n_chords});
    }
  if (length == 0)
    section.refuse(key, "the outline is a single point.");

  // A jump survives any number of halvings.
  double low = longest.second;
  double high = low + 1. / n_chords;
  for (int halving = 0; halving < 40; ++halving)
    {
      const double middle = (low + high) / 2;
      (std::abs(point(middle) - point(low)) > std::abs(point(high) - point(middle)) ? high : low) =
        middle;
    }
  if (shape.smoothing() == 0 && std::abs(point(high) - point(low)) > 1e-3 * length)
    section.refuse(key, "the outline has a break near " + format_place(section, point(low)) +
                          ". Set 'Smoothing', or write straight sides as a rectangle or a polygon "
                          "in the model 'bodies'.");
}

std::vector<Complex>
read_corners(const Section &section, const std::string &key)
{
  std::vector<Complex> corners;
  for (const auto &item : section.items(key, {Quantity::length, Quantity::length}))
    corners.emplace_back(item[0], item[1]);
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back())
    corners.pop_back();
  if (corners.size() < 3)
    section.refuse(key, "give at least three different points, in order along the outline, with "
                        "semicolons between them.");
  return corners;
}

double
read_corner_radius(const Section &section)
{
  const double radius =
    section.has("Corner radius") ? section.quantity("Corner radius", Quantity::length) : 0;
  if (radius < 0)
    section.refuse("Corner radius", "this cannot be negative.");
  return radius;
}

Outline
read_polygon(const Section &section,
             const std::vector<Complex> &corners,
             const std::function<bool(std::size_t)> &is_rounded)
{
  const auto outline_for = [&](const double radius) {
    std::vector<double> radii(corners.size());
    for (std::size_t i = 0; i < radii.size(); ++i)
      radii[i] = !is_rounded || is_rounded(i) ? radius : 0;
    return Outline::polygon(corners, radii);
  };
  if (const auto place = outline_for(0).value().crossing())
    section.refuse("", "the outline crosses itself near " + format_place(section, *place) +
                         ". List the points in order along it.");
  double radius = read_corner_radius(section);
  if (const auto outline = outline_for(radius))
    return *outline;
  while (!outline_for(radius))
    radius *= 0.98;
  section.refuse("Corner radius", "the sides are too short for this. Write at most " +
                                    section.format(0.999 * radius, Quantity::length) + ".");
}

std::string
format_place(const Section &section, const Complex place)
{
  const auto format = [&](const double x) {
    return section.format(std::abs(x) < 1e-6 * std::abs(place) ? 0 : x, Quantity::length);
  };
  return "(" + format(place.real()) + ", " + format(place.imag()) + ")";
}
} // namespace Polariton::internal
