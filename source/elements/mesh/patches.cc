#include "elements/mesh/patches.h"

#include "elements/mesh/triangles.h"

#include <algorithm>
#include <map>

namespace Polariton::internal::Elements
{
namespace
{
constexpr int most_attempts = 16;

/// A corner that is flatter than this has a Jacobian near zero.
constexpr double widest_angle = 160 * Units::deg;

/// Two triangles are joined if no angle is then farther than this from a right one.
constexpr double most_skew = 50 * Units::deg;

using Ends = std::pair<unsigned int, unsigned int>;

/// Between the tangents of the two sides at a corner. It is slightly negative or zero in a cusp.
double
angle_at(const Patch &patch, const std::size_t i)
{
  const std::size_t n = patch.corners.size();
  const std::size_t before = (i + n - 1) % n;
  const Complex forward = patch.corners[(i + 1) % n] - patch.corners[i];
  const Complex backward = patch.corners[before] - patch.corners[i];
  double angle = std::arg(-backward / forward) + pi;
  if (const auto &arc = patch.sides[i].arc)
    angle -= std::arg(arc->tangent(0) / forward);
  if (const auto &arc = patch.sides[before].arc)
    angle += std::arg(-arc->tangent(1) / backward);
  return angle;
}

bool
is_between_segments(const Patch &patch, const std::size_t i)
{
  const std::size_t n = patch.corners.size();
  return patch.sides[i].segment && patch.sides[(i + n - 1) % n].segment;
}

double
jacobian(const Patch &patch, const Complex point)
{
  constexpr double step = 1e-3;
  const auto slope = [&](const Complex way) {
    return patch.at(point + way) - patch.at(point - way);
  };
  return cross(slope({step, 0}), slope({0, step}));
}

/// Whether bending the sides leaves the map one to one, with some room.
bool
is_sound(const Patch &patch)
{
  const auto is_bent = [](const Patch::Side &side) { return side.arc.has_value(); };
  Patch straight = patch;
  straight.sides.assign(patch.sides.size(), {});
  for (std::size_t i = 0; i < patch.corners.size(); ++i)
    {
      const double angle = angle_at(patch, i);
      const double plain = angle_at(straight, i);
      if (is_between_segments(patch, i)
            ? angle > widest_angle
            : angle < 0.25 * plain || pi - angle < 0.25 * (pi - plain) || plain >= pi)
        return false;
    }
  if (std::none_of(patch.sides.begin(), patch.sides.end(), is_bent))
    return true;

  const std::array<double, 5> places = {{0.02, 0.25, 0.48, 0.73, 0.96}};
  for (const double xi : places)
    for (const double eta : places)
      if (const Complex point(xi, eta); patch.corners.size() == 4 || xi + eta < 0.99)
        {
          // In a cusp the Jacobian falls to zero in proportion to the distance.
          double least = 0.2;
          for (std::size_t i = 0; i < patch.corners.size(); ++i)
            if (is_between_segments(patch, i))
              least = std::min(least, 0.3 * std::abs(point - patch.reference(i)));
          if (!(jacobian(patch, point) > least * jacobian(straight, point)))
            return false;
        }
  return true;
}

/// The quadrilateral of two triangles, which share side @p i of the first and side @p j of the
/// second.
Patch
union_of(const Patch &first, const std::size_t i, const Patch &second, const std::size_t j)
{
  Patch result;
  for (const auto &[patch, corner] :
       {std::pair(&first, i + 1), {&first, i + 2}, {&second, j + 1}, {&second, j + 2}})
    {
      result.nodes.push_back(patch->nodes[corner % 3]);
      result.corners.push_back(patch->corners[corner % 3]);
      result.sides.push_back(patch->sides[corner % 3]);
    }
  return result;
}

std::vector<Patch>
bend(const Triangles &triangles, const Chords &chords)
{
  std::map<Ends, Patch::Side> sides;
  for (const Chord &chord : chords.all)
    {
      const bool is_bent = !chord.arc.is_straight();
      sides[{chord.ends[0], chord.ends[1]}] = {chord.segment,
                                               is_bent ? std::optional(chord.arc) : std::nullopt};
      sides[{chord.ends[1], chord.ends[0]}] = {
        chord.segment, is_bent ? std::optional(chord.arc.part(1, 0)) : std::nullopt};
    }
  std::vector<Patch> patches;
  for (const auto &corners : triangles.corners)
    {
      Patch &patch = patches.emplace_back();
      for (int i = 0; i < 3; ++i)
        {
          patch.nodes.push_back(corners[i]);
          patch.corners.push_back(triangles.nodes[corners[i]]);
          patch.sides.push_back(sides[{corners[i], corners[(i + 1) % 3]}]);
        }
    }
  return patches;
}

/// Join pairs of triangles: first those that are unsound alone, and among them the squarest.
std::vector<Patch>
join_pairs(const std::vector<Patch> &triangles)
{
  struct Pair
  {
    double rank;
    std::array<std::size_t, 2> members;
    Patch patch;
  };
  std::vector<bool> are_sound(triangles.size());
  std::transform(triangles.begin(), triangles.end(), are_sound.begin(), is_sound);
  std::vector<Pair> pairs;
  std::map<Ends, std::pair<std::size_t, std::size_t>> owners;
  for (std::size_t t = 0; t < triangles.size(); ++t)
    for (std::size_t i = 0; i < 3; ++i)
      {
        const Ends ends = std::minmax(triangles[t].nodes[i], triangles[t].nodes[(i + 1) % 3]);
        const auto [owner, is_first] = owners.emplace(ends, std::pair(t, i));
        if (is_first || triangles[t].sides[i].segment)
          continue;
        const auto [other, j] = owner->second;
        const Patch patch = union_of(triangles[t], i, triangles[other], j);
        double skew = 0;
        for (std::size_t corner = 0; corner < 4; ++corner)
          skew = std::max(skew, std::abs(angle_at(patch, corner) - pi / 2));
        const bool is_needed = !are_sound[t] || !are_sound[other];
        if (skew < (is_needed ? widest_angle - pi / 2 : most_skew) && is_sound(patch))
          pairs.push_back({skew - (is_needed ? pi : 0), {{t, other}}, patch});
      }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const Pair &a, const Pair &b) { return a.rank < b.rank; });

  std::vector<Patch> patches;
  std::vector<bool> is_used(triangles.size());
  for (const Pair &pair : pairs)
    if (const auto [a, b] = pair.members; !is_used[a] && !is_used[b])
      {
        is_used[a] = is_used[b] = true;
        patches.push_back(pair.patch);
      }
  for (std::size_t t = 0; t < triangles.size(); ++t)
    if (!is_used[t])
      patches.push_back(triangles[t]);
  return patches;
}

/// A node that would split a triangle's flat corner between two segments, if there is room for one.
std::optional<Complex>
seed_for(const Patch &patch, const Chords &chords, const std::vector<Complex> &seeds)
{
  for (std::size_t i = 0; i < 3; ++i)
    if (is_between_segments(patch, i) && angle_at(patch, i) > widest_angle)
      {
        const Complex forward = patch.corners[(i + 1) % 3] - patch.corners[i];
        const Complex backward = patch.corners[(i + 2) % 3] - patch.corners[i];
        const double depth = 0.7 * std::min(std::abs(forward), std::abs(backward));
        const Complex seed =
          patch.corners[i] +
          std::polar(depth, std::arg(forward) + std::abs(std::arg(backward / forward)) / 2);
        const auto is_near = [&](const Complex other) {
          return std::abs(other - seed) < 0.3 * depth;
        };
        if (chords.distance(seed) > 0.5 * depth &&
            std::none_of(seeds.begin(), seeds.end(), is_near))
          return seed;
      }
  return std::nullopt;
}

/// The chords on the bent sides of a patch or, if it has none, on all.
void
add_chords_of(const Patch &patch, const Chords &chords, std::vector<std::size_t> &numbers)
{
  const bool is_bent = std::any_of(patch.sides.begin(), patch.sides.end(),
                                   [](const Patch::Side &side) { return side.arc.has_value(); });
  for (std::size_t number = 0; number < chords.all.size(); ++number)
    if (const Chord &chord = chords.all[number];
        (!is_bent || !chord.arc.is_straight()) &&
        std::count(patch.nodes.begin(), patch.nodes.end(), chord.ends[0]) > 0 &&
        std::count(patch.nodes.begin(), patch.nodes.end(), chord.ends[1]) > 0)
      numbers.push_back(number);
}

/// A patch finds its region at one point. That must agree with its neighbours and its borders.
void
require_consistent_regions(const std::vector<Patch> &patches,
                           const Chords &chords,
                           const Arrangement &arrangement)
{
  std::map<Ends, int> on_left;
  for (const Chord &chord : chords.all)
    for (const int end : {0, 1})
      on_left[{chord.ends[end], chord.ends[1 - end]}] =
        arrangement.segments[chord.segment].regions[end];
  for (const Patch &patch : patches)
    for (std::size_t i = 0; i < patch.nodes.size(); ++i)
      {
        const Ends ends = {patch.nodes[i], patch.nodes[(i + 1) % patch.nodes.size()]};
        if (on_left.emplace(ends, patch.region).first->second != patch.region)
          throw MeshFailure("the inside of a body cannot be told from its outside",
                            patch.corners[i]);
        on_left.emplace(Ends(ends.second, ends.first), patch.region);
      }
}
} // namespace

Complex
Patch::reference(const std::size_t i) const
{
  return i == 0                    ? Complex(0, 0)
         : i == 1                  ? Complex(1, 0)
         : i + 1 == corners.size() ? Complex(0, 1)
                                   : Complex(1, 1);
}

Complex
Patch::at(const Complex point) const
{
  const double xi = point.real();
  const double eta = point.imag();
  const std::size_t n = corners.size();
  const std::array<double, 4> shares =
    n == 3
      ? std::array<double, 4>{{1 - xi - eta, xi, eta, 0}}
      : std::array<double, 4>{{(1 - xi) * (1 - eta), xi * (1 - eta), xi * eta, (1 - xi) * eta}};
  Complex result = 0;
  for (std::size_t i = 0; i < n; ++i)
    {
      result += shares[i] * corners[i];
      const double own = shares[i];
      const double next = shares[(i + 1) % n];
      if (!sides[i].arc || own * next < 1e-15)
        continue;

      // Szabó's blending for triangles, and Gordon and Hall's for quadrilaterals.
      const Arc &arc = *sides[i].arc;
      const double t = n == 3 ? (1 + next - own) / 2 : next / (own + next);
      const Complex bulge = arc(t) - (1 - t) * arc.samples.front() - t * arc.samples.back();
      result += bulge * (n == 3 ? own * next / (t * (1 - t)) : own + next);
    }
  return result;
}

Patches::Patches(const Drawing &drawing, const Arrangement &arrangement, const Sizes &sizes)
{
  Chords chords(drawing, arrangement, sizes);
  std::vector<Complex> seeds;
  for (int attempt = 1;; ++attempt)
    {
      const Triangles triangles = triangulate(drawing, arrangement, chords, seeds, sizes);
      nodes = triangles.nodes;
      all = join_pairs(bend(triangles, chords));
      const auto unsound = std::stable_partition(all.begin(), all.end(), is_sound);
      if (unsound == all.end())
        break;
      if (attempt == most_attempts)
        throw MeshFailure("cells turn inside out", unsound->corners[0]);

      std::vector<std::size_t> too_long;
      for (auto patch = unsound; patch != all.end(); ++patch)
        if (const std::optional<Complex> seed = seed_for(*patch, chords, seeds))
          seeds.push_back(*seed);
        else
          add_chords_of(*patch, chords, too_long);
      chords.halve(too_long);
    }
  for (Patch &patch : all)
    patch.region =
      drawing.region_at(patch.at(Complex(1, 1) / (patch.corners.size() == 3 ? 3. : 2.)));
  require_consistent_regions(all, chords, arrangement);
}
} // namespace Polariton::internal::Elements
