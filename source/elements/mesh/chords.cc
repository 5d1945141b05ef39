#include "elements/mesh/chords.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
constexpr std::size_t most_nodes = 20000;

/// A gap is narrow if it is below this share of the size.
constexpr double narrow = 0.3;

double
turn_of(const Arc &arc)
{
  double turn = 0;
  for (std::size_t i = 2; i < arc.samples.size(); ++i)
    turn += std::abs(
      std::arg((arc.samples[i] - arc.samples[i - 1]) / (arc.samples[i - 1] - arc.samples[i - 2])));
  const auto n_intervals = static_cast<double>(arc.samples.size() - 1);
  return arc.is_straight() ? 0 : turn * n_intervals / (n_intervals - 1);
}
} // namespace

Chords::Chords(const Drawing &drawing, const Arrangement &arrangement, const Sizes &sizes)
  : nodes(arrangement.vertices)
  , drawing(drawing)
  , arrangement(arrangement)
  , sizes(sizes)
{
  for (std::size_t s = 0; s < arrangement.segments.size(); ++s)
    all.push_back({s, 0, 1, arrangement.segments[s].arc, arrangement.segments[s].ends});

  // Bends choose their nodes first, and straight lines beside them follow.
  std::stable_partition(all.begin(), all.end(),
                        [](const Chord &chord) { return !chord.arc.is_straight(); });
  repeat_new_nodes();
  for (const bool is_straight : {false, true})
    for (std::size_t number = 0; number < all.size(); ++number)
      while (const std::optional<double> t = all[number].arc.is_straight() == is_straight
                                               ? place_to_cut(all[number])
                                               : std::nullopt)
        {
          cut(number, *t);
          repeat_new_nodes();
        }
  halve({});
}

void
Chords::halve(const std::vector<std::size_t> &numbers)
{
  std::vector<std::size_t> open = numbers;
  do
    {
      std::vector<double> ends(open.size());
      std::transform(open.begin(), open.end(), ends.begin(),
                     [&](const std::size_t n) { return all[n].to; });
      for (std::size_t i = 0; i < open.size(); ++i)
        if (all[open[i]].to == ends[i])
          {
            cut(open[i], 0.5);
            repeat_new_nodes();
          }
      open = find_crossing();
    }
  while (!open.empty());
}

double
Chords::distance(const Complex point) const
{
  double least = std::numeric_limits<double>::infinity();
  for (const Chord &chord : all)
    if (chord.arc.bounds.distance(point) < least)
      least = std::min(least, std::abs(chord.arc.foot(point).distance));
  return least;
}

double
Chords::size_at(const Chord &chord, const Complex point) const
{
  const auto [left, right] = arrangement.segments[chord.segment].regions;
  return std::min(sizes.at(point, left), sizes.at(point, right));
}

std::optional<double>
Chords::place_to_cut(const Chord &chord) const
{
  // Walk along the chord in steps that are a fixed share of the size.
  constexpr double steps_in_size = 6;
  constexpr double slack = 0.2;
  std::vector<double> walk = {0};
  while (walk.back() < 1)
    {
      const double t = walk.back();
      walk.push_back(t + size_at(chord, chord.arc(t)) / steps_in_size /
                           std::max(std::abs(chord.arc.tangent(t)), 0.1 * chord.arc.length));
      if (static_cast<double>(walk.size()) > steps_in_size * most_nodes)
        throw MeshFailure("the scene is too many wavelengths across", std::nullopt);
    }
  const std::size_t last = walk.size() - 1;
  const double n_steps =
    static_cast<double>(last) - (walk[last] - 1) / (walk[last] - walk[last - 1]);
  const double n_parts = std::max(std::ceil(n_steps / steps_in_size - slack),
                                  std::ceil(turn_of(chord.arc) / sizes.rules.greatest_turn));
  if (n_parts < 2)
    return std::nullopt;
  const double step = n_steps * std::floor(n_parts / 2) / n_parts;
  const auto before = static_cast<std::size_t>(step);
  return walk[before] + (step - std::floor(step)) * (walk[before + 1] - walk[before]);
}

void
Chords::cut(const std::size_t number, const double t)
{
  const Chord whole = all[number];
  if (nodes.size() > most_nodes)
    throw MeshFailure("the outlines need over " + std::to_string(most_nodes) + " nodes",
                      std::nullopt);
  if (whole.arc.length < drawing.tolerance)
    throw MeshFailure("two outlines come too close to be told apart", whole.arc(t));
  const Arc &arc = arrangement.segments[whole.segment].arc;
  const double middle = whole.from + t * (whole.to - whole.from);
  const auto node = static_cast<unsigned int>(nodes.size());
  nodes.push_back(arc(middle));
  all[number] = {
    whole.segment, whole.from, middle, arc.part(whole.from, middle), {{whole.ends[0], node}}};
  all.push_back(
    {whole.segment, middle, whole.to, arc.part(middle, whole.to), {{node, whole.ends[1]}}});
}

void
Chords::repeat_new_nodes()
{
  while (n_repeated < nodes.size())
    repeat(n_repeated++);
}

void
Chords::repeat(const unsigned int node)
{
  const Complex point = nodes[node];
  const auto cut_near = [&](const std::size_t number, const Complex target, const bool is_twin) {
    const Chord &chord = all[number];
    const double reach = is_twin ? drawing.tolerance : narrow * chord.arc.length;
    if (chord.arc.bounds.distance(target) > reach)
      return;
    const Arc::Foot foot = chord.arc.foot(target);
    const Complex place = chord.arc(foot.t);
    const double gap = std::abs(foot.distance);
    const double from_ends =
      std::min(std::abs(place - nodes[chord.ends[0]]), std::abs(place - nodes[chord.ends[1]]));
    if (gap < reach && from_ends > std::max(gap, 4 * drawing.tolerance) &&
        gap < narrow * size_at(chord, place))
      cut(number, foot.t - std::floor(foot.t));
  };
  for (int side = 0; side < 4; ++side)
    if (const std::optional<Complex> way = drawing.way_to_twin(point, side))
      for (std::size_t number = 0, n = all.size(); number < n; ++number)
        if (arrangement.segments[all[number].segment].is_wall)
          cut_near(number, point + *way, true);
  for (std::size_t number = 0, n = all.size(); number < n; ++number)
    if (all[number].ends[0] != node && all[number].ends[1] != node)
      cut_near(number, point, false);
}

std::vector<std::size_t>
Chords::find_crossing() const
{
  const auto separates = [&](const Chord &a, const Chord &b) {
    const Complex start = nodes[a.ends[0]];
    const Complex along = nodes[a.ends[1]] - start;
    return cross(along, nodes[b.ends[0]] - start) * cross(along, nodes[b.ends[1]] - start) < 0;
  };
  for (std::size_t a = 0; a < all.size(); ++a)
    for (std::size_t b = 0; b < all.size() && !all[a].arc.is_straight(); ++b)
      if (a != b && all[a].arc.bounds.overlaps(all[b].arc.bounds, drawing.tolerance) &&
          (std::minmax(all[a].ends[0], all[a].ends[1]) ==
             std::minmax(all[b].ends[0], all[b].ends[1]) ||
           (separates(all[a], all[b]) && separates(all[b], all[a]))))
        return {all[b].arc.is_straight() || all[a].arc.length > all[b].arc.length ? a : b};
  return {};
}
} // namespace Polariton::internal::Elements
