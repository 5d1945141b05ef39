#include "elements/mesh/arrangement.h"

#include <algorithm>
#include <map>

namespace Polariton::internal::Elements
{
namespace
{
/// Where @p function is least, by golden sections.
double
minimum_of(const std::function<double(double)> &function, double low, double high)
{
  const double golden = (3 - std::sqrt(5.)) / 2;
  double inner = low + golden * (high - low);
  double least = function(inner);
  while (std::abs(high - low) > 1e-10)
    {
      const double trial = inner + golden * (high - inner);
      if (const double value = function(trial); value < least)
        {
          low = inner;
          inner = trial;
          least = value;
        }
      else
        {
          high = low;
          low = trial;
        }
    }
  return inner;
}

/// Cuts the arcs wherever they meet.
class Crossings
{
public:
  /// The parameter on an arc, and the vertex there.
  using Stops = std::map<double, unsigned int>;

  explicit Crossings(const Drawing &drawing)
    : drawing(drawing)
    , tolerance(drawing.tolerance)
  {
    const auto [lower, upper] = drawing.box;
    const std::array<Complex, 4> corners = {
      {lower, {upper.real(), lower.imag()}, upper, {lower.real(), upper.imag()}}};
    for (std::size_t i = 0; i < n_walls; ++i)
      arcs.push_back(Arc::line(corners[i], corners[(i + 1) % 4]));
    for (const Arc &arc : drawing.arcs)
      if (arc.bounds.overlaps(drawing.box, margin(arc)) && arc.length > tolerance)
        arcs.push_back(arc);
    for (const Arc &arc : arcs)
      stops.push_back({{0, vertex_at(arc(0))}, {1, vertex_at(arc(1))}});

    // The place of a contact is less certain than that of a crossing, so it comes last.
    for (std::size_t a = 0; a < arcs.size(); ++a)
      for (std::size_t b = 0; b < a; ++b)
        if (arcs[a].bounds.overlaps(arcs[b].bounds, margin(arcs[a]) + margin(arcs[b])))
          arcs[a].length < arcs[b].length ? intersect(a, b) : intersect(b, a);
    for (unsigned int vertex = 0; vertex < vertices.size(); ++vertex)
      add_stops(vertex);
    for (const Contact &contact : contacts)
      if (!is_known(contact))
        add_stops(vertex_at(arcs[contact.arc](contact.t)));
  }

  static constexpr std::size_t n_walls = 4;
  std::vector<Arc> arcs;
  std::vector<Stops> stops;
  std::vector<Complex> vertices;

private:
  struct Contact
  {
    std::size_t arc;
    std::size_t other;
    double t;
  };

  /// An arc may bulge beyond the bounds of its samples.
  double
  margin(const Arc &arc) const
  {
    return tolerance + (arc.is_straight() ? 0 : 0.01 * arc.length);
  }

  unsigned int
  vertex_at(Complex point)
  {
    for (int side = 0; side < 4; ++side)
      if (const double wall = drawing.wall(side);
          std::abs(coordinate(point, side / 2) - wall) < tolerance)
        side < 2 ? point.real(wall) : point.imag(wall);
    for (unsigned int vertex = 0; vertex < vertices.size(); ++vertex)
      if (std::norm(vertices[vertex] - point) < square(2 * tolerance))
        return vertex;
    vertices.push_back(point);
    return vertices.size() - 1;
  }

  void
  add_stops(const unsigned int vertex)
  {
    const auto is_vertex = [&](const auto &stop) { return stop.second == vertex; };
    for (std::size_t a = 0; a < arcs.size(); ++a)
      if (arcs[a].bounds.distance(vertices[vertex]) < 2 * margin(arcs[a]) &&
          std::none_of(stops[a].begin(), stops[a].end(), is_vertex))
        if (const Arc::Foot foot = arcs[a].foot(vertices[vertex]);
            std::abs(foot.distance) < 2 * tolerance)
          stops[a].emplace(foot.t - std::floor(foot.t), vertex);
  }

  void
  intersect(const std::size_t a, const std::size_t b)
  {
    const std::vector<Separation> all = separations(arcs[a], arcs[b], tolerance);
    const auto is_apart = [&](const Separation &s) { return std::abs(s.distance) >= tolerance; };
    for (auto before = std::find_if(all.begin(), all.end(), is_apart); before != all.end();)
      {
        const auto after = std::find_if(before + 1, all.end(), is_apart);
        const auto is_even = [](const Separation &s) { return !s.is_nearest; };

        // Arcs that run along each other part only at the end of one of them.
        if (after != all.end() && std::count_if(before + 1, after, is_even) < 2)
          {
            if (before->distance * after->distance < 0)
              add_crossing(arcs[a], arcs[b], *before, after->t);
            else if (after - before > 1)
              contacts.push_back(
                {a, b, std::min_element(before + 1, after, [&](const auto &x, const auto &y) {
                         return x.distance * before->distance < y.distance * before->distance;
                       })->t});
          }
        before = after;
      }
  }

  /// The sign also changes beyond the ends of @p other, but there the distance jumps.
  void
  add_crossing(const Arc &arc, const Arc &other, const Separation &start, double end)
  {
    double t = start.t;
    for (int halving = 0; halving < 48; ++halving)
      {
        const double middle = (t + end) / 2;
        (other.foot(arc(middle)).distance * start.distance > 0 ? t : end) = middle;
      }
    if (std::abs(other.foot(arc(t)).distance) < tolerance)
      vertex_at(arc(t));
  }

  /// Whether the two arcs stay together from a contact up to a vertex that they have.
  bool
  is_known(const Contact &contact) const
  {
    const Arc &arc = arcs[contact.arc];
    const auto touches = [&](const double t) {
      return std::abs(arcs[contact.other].foot(arc(t)).distance) < 2 * tolerance;
    };
    return std::any_of(stops[contact.arc].begin(), stops[contact.arc].end(), [&](const auto &stop) {
      return touches(stop.first) && touches((stop.first + contact.t) / 2);
    });
  }

  const Drawing &drawing;
  double tolerance;
  std::vector<Contact> contacts;
};

/// A stretch of an arc between two stops.
struct Piece
{
  std::size_t arc;
  double from;
  double to;
  std::array<unsigned int, 2> ends;
  std::array<int, 2> regions;
};

/// Each border and each stretch of a wall once, in order along the arcs.
std::vector<Piece>
visible_pieces(const Drawing &drawing, const Crossings &crossings)
{
  const double aside = 4 * drawing.tolerance;
  std::vector<Piece> pieces;
  std::multimap<std::pair<unsigned int, unsigned int>, std::size_t> known;
  for (std::size_t a = 0; a < crossings.arcs.size(); ++a)
    for (auto from = crossings.stops[a].begin(), to = std::next(from);
         to != crossings.stops[a].end(); from = to++)
      {
        const Arc &arc = crossings.arcs[a];
        const double t = (from->first + to->first) / 2;
        const Complex middle = arc(t);
        const auto [first, last] = known.equal_range(std::minmax(from->second, to->second));
        const auto is_same = [&](const auto &entry) {
          const Piece &piece = pieces[entry.second];
          return std::abs(
                   crossings.arcs[piece.arc].part(piece.from, piece.to).foot(middle).distance) <
                 aside;
        };
        if (drawing.box.distance(middle) > drawing.tolerance || std::any_of(first, last, is_same) ||
            (from->second == to->second &&
             std::abs(middle - crossings.vertices[to->second]) < aside))
          continue;
        const bool is_wall = a < Crossings::n_walls;
        const int left = drawing.region_at(middle - aside * arc.normal(t));
        const int right = is_wall ? left : drawing.region_at(middle + aside * arc.normal(t));
        if (!is_wall && left == right)
          continue;
        known.emplace(std::minmax(from->second, to->second), pieces.size());
        pieces.push_back(
          {a, from->first, to->first, {{from->second, to->second}}, {{left, right}}});
      }
  return pieces;
}

/// Join the pieces of an arc where only hidden arcs meet them, or where a closed arc starts.
std::vector<Piece>
joined(const std::vector<Piece> &pieces, const Crossings &crossings)
{
  std::vector<int> valence(crossings.vertices.size());
  for (const Piece &piece : pieces)
    for (const unsigned int end : piece.ends)
      ++valence[end];

  std::vector<Piece> result;
  for (auto piece = pieces.begin(); piece != pieces.end();)
    {
      const std::size_t arc = piece->arc;
      const std::size_t first = result.size();
      for (; piece != pieces.end() && piece->arc == arc; ++piece)
        if (result.size() > first && result.back().to == piece->from &&
            valence[piece->ends[0]] == 2)
          {
            result.back().to = piece->to;
            result.back().ends[1] = piece->ends[1];
          }
        else
          result.push_back(*piece);
      if (const Piece last = result.back(); crossings.arcs[arc].is_closed &&
                                            result.size() > first + 1 && last.to == 1 &&
                                            result[first].from == 0 && valence[last.ends[1]] == 2)
        {
          result[first].from = last.from - 1;
          result[first].ends[0] = last.ends[0];
          result.pop_back();
        }
    }
  return result;
}
} // namespace

double
Drawing::wall(const int side) const
{
  return coordinate(side % 2 == 0 ? box.lower : box.upper, side / 2);
}

std::optional<Complex>
Drawing::way_to_twin(const Complex point, const int side) const
{
  if (!is_periodic[side / 2] ||
      std::abs(coordinate(point, side / 2) - wall(side)) > 1e-3 * tolerance)
    return std::nullopt;
  return (wall(side ^ 1) - wall(side)) * unit_vector(side / 2);
}

std::vector<Separation>
separations(const Arc &arc, const Arc &other, const double tolerance)
{
  const auto n_samples = [](const Arc &of) { return static_cast<double>(of.samples.size() - 1); };
  const int n = static_cast<int>(
    std::max({16., n_samples(arc), n_samples(other) * std::min(arc.length / other.length, 1.)}));
  const auto distance = [&](const double t) { return other.foot(arc(t)).distance; };
  std::vector<Separation> all;
  for (int i = 0; i <= n; ++i)
    all.push_back({1. * i / n, distance(1. * i / n), false});

  for (int i = 0; i <= n; ++i)
    for (const double sign : {-1, 1})
      {
        const Separation before = all[std::max(i - 1, 0)];
        const Separation after = all[std::min(i + 1, n)];
        const double own = sign * all[i].distance;
        const auto [nearer, farther] = std::minmax({sign * before.distance, sign * after.distance});
        if (own > -tolerance && own <= nearer && own + tolerance < farther &&
            own < 4 * arc.length / n)
          {
            const double t =
              minimum_of([&](const double s) { return sign * distance(s); }, before.t, after.t);
            all.push_back({t, distance(t), true});
          }
      }
  std::sort(all.begin(), all.end(),
            [](const Separation &a, const Separation &b) { return a.t < b.t; });
  return all;
}

Arrangement::Arrangement(const Drawing &drawing)
{
  const Crossings crossings(drawing);
  std::map<unsigned int, unsigned int> numbers;
  for (Piece piece : joined(visible_pieces(drawing, crossings), crossings))
    {
      for (unsigned int &end : piece.ends)
        {
          if (numbers.emplace(end, vertices.size()).second)
            vertices.push_back(crossings.vertices[end]);
          end = numbers[end];
        }
      segments.push_back({crossings.arcs[piece.arc].part(piece.from, piece.to), piece.ends,
                          piece.regions, piece.arc < Crossings::n_walls});
    }
}
} // namespace Polariton::internal::Elements
