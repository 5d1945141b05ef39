#include "elements/mesh/sizes.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
using Wishes = std::vector<std::pair<double, Complex>>;

/// The radius of curvature at each sample.
void
add_bends(const Arc &arc, Wishes &wishes)
{
  const auto n = static_cast<double>(arc.samples.size() - 1);
  for (std::size_t i = 0; i < arc.samples.size() && !arc.is_straight(); ++i)
    if (const double curvature = std::abs(arc.curvature(static_cast<double>(i) / n)); curvature > 0)
      wishes.emplace_back(1 / curvature, arc.samples[i]);
}

/// A gap g between bends of the radius R doubles within √(2Rg), and so does the field in it.
void
add_gaps(const Arc &arc, const Arc &other, const double tolerance, Wishes &wishes)
{
  for (const Separation &separation : separations(arc, other, tolerance))
    if (const double gap = std::abs(separation.distance);
        separation.is_nearest && gap > 10 * tolerance)
      {
        const Complex place = arc(separation.t);
        const double t = other.foot(place).t;
        const double bend = std::abs(arc.curvature(separation.t) * arc.normal(separation.t) -
                                     other.curvature(t) * other.normal(t));
        if (bend > 0)
          wishes.emplace_back(0.7 * std::sqrt(gap / bend), (place + other(t)) / 2.);
      }
}

/// The distance from a vertex to the nearest thing that is not part of its corner.
double
room_around(const Arrangement &arrangement, const unsigned int vertex)
{
  double room = std::numeric_limits<double>::infinity();
  for (const Segment &segment : arrangement.segments)
    if (segment.ends[0] == vertex || segment.ends[1] == vertex)
      room = std::min(room, segment.arc.length * (segment.is_wall ? 4 : 1));
    else if (segment.arc.bounds.distance(arrangement.vertices[vertex]) < room)
      room = std::min(room, 2 * std::abs(segment.arc.foot(arrangement.vertices[vertex]).distance));
  return room;
}
} // namespace

Sizes::Sizes(const Rules &rules, std::function<double(Complex, int)> limit_in)
  : rules(rules)
  , limit_in(std::move(limit_in))
{
}

void
Sizes::ask_for(const Complex place, const double size)
{
  constexpr double worth_keeping = 0.95;
  if (size < worth_keeping * of_features(place))
    features.push_back({place, size});
}

void
Sizes::follow(const Arrangement &arrangement,
              const std::vector<unsigned int> &corners,
              const double tolerance)
{
  Wishes wishes;
  const std::vector<Segment> &segments = arrangement.segments;
  for (std::size_t a = 0; a < segments.size(); ++a)
    {
      add_bends(segments[a].arc, wishes);
      for (std::size_t b = 0; b < a; ++b)
        {
          const auto [shorter, longer] =
            std::minmax(segments[a].arc, segments[b].arc,
                        [](const Arc &x, const Arc &y) { return x.length < y.length; });
          if (!(shorter.is_straight() && longer.is_straight()) &&
              shorter.bounds.overlaps(longer.bounds, shorter.length / 4))
            add_gaps(shorter, longer, tolerance, wishes);
        }
    }
  for (const unsigned int corner : corners)
    wishes.emplace_back(room_around(arrangement, corner), arrangement.vertices[corner]);

  std::stable_sort(wishes.begin(), wishes.end(),
                   [](const auto &a, const auto &b) { return a.first < b.first; });
  for (const auto &[length, place] : wishes)
    ask_for(place, rules.fineness * length);
}

double
Sizes::of_features(const Complex point) const
{
  double size = std::numeric_limits<double>::infinity();
  for (const Feature &feature : features)
    if (feature.size < size)
      size =
        std::min(size, feature.size + rules.growth * std::sqrt(std::norm(point - feature.place)));
  return size;
}

double
Sizes::at(const Complex point, const int region) const
{
  return std::min(of_features(point), limit_in(point, region));
}
} // namespace Polariton::internal::Elements
