#include "elements/mesh/quads.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
Complex
bilinear(const std::array<Complex, 4> &corners, const Complex point)
{
  const double xi = point.real();
  return (1 - point.imag()) * ((1 - xi) * corners[0] + xi * corners[1]) +
         point.imag() * ((1 - xi) * corners[3] + xi * corners[2]);
}

/// A vertex of a part of a cell, and its place in that cell's unit square.
using Corner = std::pair<unsigned int, Complex>;

Quad
part_of(const Quad &whole, const std::array<Corner, 4> &corners)
{
  Quad part = whole;
  for (int i = 0; i < 4; ++i)
    {
      part.vertices[i] = corners[i].first;
      part.references[i] = bilinear(whole.references, corners[i].second);
    }
  return part;
}
} // namespace

Complex
Quad::at(const Complex point) const
{
  const Complex reference = bilinear(references, point);
  return patch != nullptr ? patch->at(reference) : reference;
}

Quads::Quads(const Drawing &drawing, const Patches &patches)
  : points(patches.nodes)
  , drawing(drawing)
{
  for (const Patch &patch : patches.all)
    for (std::size_t i = 0; i < patch.nodes.size(); ++i)
      if (patch.sides[i].segment)
        segment_of[std::minmax(patch.nodes[i], patch.nodes[(i + 1) % patch.nodes.size()])] =
          *patch.sides[i].segment;

  std::map<Edge, unsigned int> known;
  for (const Patch &patch : patches.all)
    {
      const std::size_t n = patch.nodes.size();
      const Complex centre = Complex(1, 1) / (n == 3 ? 3. : 2.);
      const unsigned int inner = add_point(patch.at(centre));
      const auto middle = [&](const std::size_t i) {
        const Complex reference = (patch.reference(i % n) + patch.reference((i + 1) % n)) / 2.;
        return Corner(
          split({patch.nodes[i % n], patch.nodes[(i + 1) % n]}, patch.at(reference), known),
          reference);
      };
      for (std::size_t i = 0; i < n; ++i)
        {
          const Corner after = middle(i);
          const Corner before = middle(i + n - 1);
          all.push_back({{{patch.nodes[i], after.first, inner, before.first}},
                         {{patch.reference(i), after.second, centre, before.second}},
                         &patch,
                         patch.region});
        }
    }
}

unsigned int
Quads::add_point(const Complex point)
{
  points.push_back(point);
  return points.size() - 1;
}

unsigned int
Quads::split(const Edge edge, Complex place, std::map<Edge, unsigned int> &known)
{
  const Edge sorted = std::minmax(edge.first, edge.second);
  if (const auto found = known.find(sorted); found != known.end())
    return found->second;

  // Points on a wall have exactly its coordinate.
  for (int side = 0; side < 4; ++side)
    if (const double wall = drawing.wall(side);
        coordinate(points[edge.first], side / 2) == wall &&
        coordinate(points[edge.second], side / 2) == wall &&
        std::abs(coordinate(place, side / 2) - wall) < drawing.tolerance)
      side < 2 ? place.real(wall) : place.imag(wall);
  const unsigned int vertex = known[sorted] = add_point(place);
  if (const auto entry = segment_of.extract(sorted))
    segment_of[{edge.first, vertex}] = segment_of[{edge.second, vertex}] = entry.mapped();
  return vertex;
}

double
Quads::size_at(const unsigned int vertex) const
{
  std::vector<bool> is_marked(points.size());
  is_marked[vertex] = true;
  double least = std::numeric_limits<double>::infinity();
  for (const auto &entry : edges_from(is_marked))
    least = std::min(least, entry.second);
  return least;
}

Quads::Cuts
Quads::edges_from(const std::vector<bool> &is_marked) const
{
  Cuts lengths;
  for (const Quad &quad : all)
    for (int i = 0; i < 4; ++i)
      for (const int step : {1, 3})
        if (const unsigned int from = quad.vertices[i], to = quad.vertices[(i + step) % 4];
            is_marked[from] && !is_marked[to])
          lengths[{from, to}] = std::abs(points[to] - points[from]);
  return lengths;
}

void
Quads::cut_around(const std::vector<unsigned int> &corners, const double share)
{
  std::vector<bool> is_marked(points.size());
  for (const unsigned int corner : corners)
    is_marked[corner] = true;
  Cuts cuts = edges_from(is_marked);
  for (auto &entry : cuts)
    entry.second = share;
  cut(is_marked, cuts);
}

void
Quads::cut_along(const std::vector<bool> &segments, const double depth, const double most_share)
{
  std::vector<std::vector<Complex>> directions(points.size());
  std::vector<bool> is_marked(points.size());
  for (const auto &[edge, segment] : segment_of)
    if (segments[segment])
      {
        directions[edge.first].push_back(points[edge.second] - points[edge.first]);
        directions[edge.second].push_back(points[edge.first] - points[edge.second]);
        is_marked[edge.first] = is_marked[edge.second] = true;
      }

  // An edge that leaves at a slant rises less than its length.
  constexpr double least_slope = 0.4;
  constexpr double least_share = 0.01;
  Cuts cuts = edges_from(is_marked);
  std::vector<double> depths(points.size(), depth);
  for (auto &[edge, height] : cuts)
    {
      double angle = pi / 2;
      for (const Complex direction : directions[edge.first])
        angle = std::min(
          angle, std::abs(std::arg((points[edge.second] - points[edge.first]) / direction)));
      height *= std::max(std::sin(angle), least_slope);
      depths[edge.first] = std::min(depths[edge.first], most_share * height);
    }
  for (auto &[edge, height] : cuts)
    height = std::max(depths[edge.first] / height, least_share);
  match_periodic_walls(cuts);
  cut(is_marked, cuts);
}

void
Quads::match_periodic_walls(Cuts &cuts) const
{
  const auto is_at = [&](const unsigned int vertex, const Complex place) {
    return std::abs(points[vertex] - place) < 4 * drawing.tolerance;
  };
  for (const int side : {0, 2})
    for (const auto &[edge, share] : cuts)
      if (const auto way = drawing.way_to_twin(points[edge.first], side);
          way && drawing.way_to_twin(points[edge.second], side))
        for (auto &[other, other_share] : cuts)
          if (is_at(other.first, points[edge.first] + *way) &&
              is_at(other.second, points[edge.second] + *way))
            other_share = share;
}

void
Quads::cut(const std::vector<bool> &is_marked, const Cuts &cuts)
{
  std::map<Edge, unsigned int> known;
  std::vector<Quad> parts;
  for (Quad quad : all)
    {
      const auto has_mark = [&](const int i) { return is_marked[quad.vertices[i]]; };
      const auto n_marks = std::count_if(quad.vertices.begin(), quad.vertices.end(),
                                         [&](const unsigned int v) { return is_marked[v]; });
      if (n_marks == 0)
        {
          parts.push_back(quad);
          continue;
        }

      // The marks are those of a; of a and b; or of d, a and b. Splitting the patches saw to that.
      for (int turn = 0; !has_mark(0) || has_mark(2) || (n_marks == 2 && !has_mark(1)); ++turn)
        {
          if (turn == 4)
            throw MeshFailure("a ring cannot be cut", points[quad.vertices[0]]);
          std::rotate(quad.vertices.begin(), quad.vertices.begin() + 1, quad.vertices.end());
          std::rotate(quad.references.begin(), quad.references.begin() + 1, quad.references.end());
        }
      const Corner a(quad.vertices[0], {0, 0});
      const Corner b(quad.vertices[1], {1, 0});
      const Corner c(quad.vertices[2], {1, 1});
      const Corner d(quad.vertices[3], {0, 1});
      const auto on_edge = [&](const Corner &from, const Corner &to) {
        const Edge edge = {from.first, to.first};
        const Complex place = from.second + cuts.at(edge) * (to.second - from.second);
        return Corner(split(edge, quad.at(place), known), place);
      };
      const auto within = [&](const Corner &along, const Corner &across) {
        const Complex place(along.second.real(), across.second.imag());
        return Corner(add_point(quad.at(place)), place);
      };
      const auto add = [&](const std::initializer_list<std::array<Corner, 4>> list) {
        for (const std::array<Corner, 4> &corners : list)
          parts.push_back(part_of(quad, corners));
      };
      const Corner first = n_marks == 1 ? on_edge(a, b) : on_edge(b, c);
      const Corner second = n_marks == 3 ? on_edge(d, c) : on_edge(a, d);
      if (n_marks == 2)
        add({{{a, b, first, second}}, {{second, first, c, d}}});
      else if (n_marks == 1)
        {
          const Corner inner = within(first, second);
          add({{{a, first, inner, second}}, {{first, b, c, inner}}, {{second, inner, c, d}}});
        }
      else
        {
          const Corner inner = within(second, first);
          add({{{a, b, first, inner}}, {{a, inner, second, d}}, {{inner, first, c, second}}});
        }
    }
  all = std::move(parts);
}

void
Quads::add_pml(const int side, const std::vector<double> &widths)
{
  const int axis = side / 2;
  const Complex outward = unit_vector(axis) * (side % 2 == 0 ? -1. : 1.);
  std::map<unsigned int, std::vector<unsigned int>> rows;
  for (unsigned int vertex = 0, n = points.size(); vertex < n; ++vertex)
    if (coordinate(points[vertex], axis) == drawing.wall(side))
      {
        std::vector<unsigned int> &row = rows[vertex] = {vertex};
        for (const double width : widths)
          row.push_back(add_point(points[row.back()] + width * outward));
      }
  for (std::size_t number = 0, n = all.size(); number < n; ++number)
    for (int i = 0; i < 4; ++i)
      {
        const auto from = rows.find(all[number].vertices[i]);
        const auto to = rows.find(all[number].vertices[(i + 1) % 4]);
        for (std::size_t j = 0; j < widths.size() && from != rows.end() && to != rows.end(); ++j)
          {
            Quad quad = all[number];
            quad.vertices = {
              {to->second[j], from->second[j], from->second[j + 1], to->second[j + 1]}};
            for (int corner = 0; corner < 4; ++corner)
              quad.references[corner] = points[quad.vertices[corner]];
            quad.patch = nullptr;
            quad.is_pml[axis] = true;
            all.push_back(quad);
          }
      }
}
} // namespace Polariton::internal::Elements
