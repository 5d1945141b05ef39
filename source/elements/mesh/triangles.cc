#include "elements/mesh/triangles.h"

#include "base/isolation.h"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/array.hpp>
#include <boost/serialization/complex.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <gmsh.h>

#include <map>
#include <sstream>

namespace Polariton::internal::Elements
{
namespace
{
const char *const mesher_failure = "the domain could not be filled with triangles";
constexpr unsigned int most_seconds = 1800;

/// Gmsh has one state for the whole process, which a host program may have set up in its own way.
void
start_gmsh_afresh()
{
  // Gmsh 4.8 cannot tell whether it is running, and only a second start is harmless, not an early
  // end.
  gmsh::initialize(0, nullptr, false);
  gmsh::finalize();
  gmsh::initialize(0, nullptr, false);

  // An exception within Gmsh's parallel regions would abort, so its result is checked instead.
  constexpr double frontal_delaunay = 6;
  for (const auto &[name, value] :
       std::map<std::string, double>{{"General.Terminal", 0},
                                     {"General.AbortOnError", 0},
                                     {"General.NumThreads", 1},
                                     {"Geometry.AutoCoherence", 0},
                                     {"Mesh.Algorithm", frontal_delaunay},
                                     {"Mesh.RandomFactor", 1e-11},
                                     {"Mesh.MeshSizeExtendFromBoundary", 0},
                                     {"Mesh.MeshSizeFromPoints", 0},
                                     {"Mesh.Smoothing", 2}})
    gmsh::option::setNumber(name, value);
}

/// Gmsh counts from 1.
int
tag_of(const std::size_t number)
{
  return static_cast<int>(number) + 1;
}

void
describe(const Arrangement &arrangement, const Chords &chords, const std::vector<Complex> &points)
{
  namespace geo = gmsh::model::geo;
  std::vector<int> seeds;
  for (std::size_t i = 0; i < points.size(); ++i)
    {
      geo::addPoint(points[i].real(), points[i].imag(), 0, 0, tag_of(i));
      if (i >= chords.nodes.size())
        seeds.push_back(tag_of(i));
    }

  std::map<unsigned int, std::size_t> wall_from;
  std::vector<int> borders;
  for (std::size_t i = 0; i < chords.all.size(); ++i)
    {
      const Chord &chord = chords.all[i];
      geo::addLine(tag_of(chord.ends[0]), tag_of(chord.ends[1]), tag_of(i));
      geo::mesh::setTransfiniteCurve(tag_of(i), 2);
      if (arrangement.segments[chord.segment].is_wall)
        wall_from[chord.ends[0]] = i;
      else
        borders.push_back(tag_of(i));
    }
  std::vector<int> loop;
  for (unsigned int node = wall_from.begin()->first; loop.size() < wall_from.size();
       node = chords.all[wall_from.at(node)].ends[1])
    loop.push_back(tag_of(wall_from.at(node)));
  const int surface = geo::addPlaneSurface({geo::addCurveLoop(loop)});
  geo::synchronize();
  gmsh::model::mesh::embed(1, borders, 2, surface);
  gmsh::model::mesh::embed(0, seeds, 2, surface);
}

Triangles
read_triangles(const std::vector<Complex> &points)
{
  Triangles triangles = {points, {}};
  std::map<std::size_t, unsigned int> numbers;
  std::vector<std::size_t> tags;
  std::vector<double> coordinates;
  std::vector<double> unused;
  for (unsigned int i = 0; i < points.size(); ++i)
    {
      gmsh::model::mesh::getNodes(tags, coordinates, unused, 0, tag_of(i), false, false);
      numbers[tags.at(0)] = i;
    }
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  for (std::size_t i = 0; i < tags.size(); ++i)
    if (numbers.emplace(tags[i], triangles.nodes.size()).second)
      triangles.nodes.emplace_back(coordinates[3 * i], coordinates[3 * i + 1]);

  constexpr int triangle_type = 2;
  std::vector<std::size_t> elements;
  std::vector<std::size_t> corners;
  gmsh::model::mesh::getElementsByType(triangle_type, elements, corners);
  for (std::size_t i = 0; i < corners.size(); i += 3)
    triangles.corners.push_back(
      {{numbers.at(corners[i]), numbers.at(corners[i + 1]), numbers.at(corners[i + 2])}});
  return triangles;
}

/// Turn the triangles anticlockwise, and see that they cover the box once and follow the chords.
void
check(Triangles &triangles, const Drawing &drawing, const Chords &chords)
{
  double area = 0;
  std::map<std::pair<unsigned int, unsigned int>, int> sides;
  for (auto &corners : triangles.corners)
    {
      const Complex start = triangles.nodes[corners[0]];
      const double signed_area =
        cross(triangles.nodes[corners[1]] - start, triangles.nodes[corners[2]] - start) / 2;
      if (signed_area < 0)
        std::swap(corners[1], corners[2]);
      area += std::abs(signed_area);
      for (int i = 0; i < 3; ++i)
        if (++sides[{corners[i], corners[(i + 1) % 3]}] > 1)
          throw MeshFailure("its triangles overlap", start);
    }
  const Complex size = drawing.box.size();
  if (std::abs(area / (size.real() * size.imag()) - 1) > 1e-9)
    throw MeshFailure(mesher_failure, std::nullopt);
  for (const Chord &chord : chords.all)
    if (sides.count({chord.ends[0], chord.ends[1]}) == 0)
      throw MeshFailure("its triangles do not follow an outline", chord.arc(0.5));
}

Triangles
fill(const Drawing &drawing,
     const Arrangement &arrangement,
     const Chords &chords,
     const std::vector<Complex> &seeds,
     const Sizes &sizes)
{
  std::vector<Complex> points = chords.nodes;
  points.insert(points.end(), seeds.begin(), seeds.end());
  Triangles triangles;
  try
    {
      gmsh::clear();
      describe(arrangement, chords, points);

      // Later versions of Gmsh pass one more argument.
      gmsh::model::mesh::setSizeCallback([&](int, int, const double x, const double y, auto...) {
        return sizes.at({x, y}, drawing.region_at({x, y}));
      });
      gmsh::model::mesh::generate(2);
      triangles = read_triangles(points);
    }
  catch (...)
    {
      throw MeshFailure(mesher_failure, std::nullopt);
    }
  check(triangles, drawing, chords);
  return triangles;
}

/// Returns whether there was room for one.
bool
add_seeds(const Triangles &triangles,
          const Drawing &drawing,
          const Chords &chords,
          const Sizes &sizes,
          std::vector<Complex> &seeds)
{
  constexpr double longest = 1.6;
  const auto size_at = [&](const Complex point) {
    return sizes.at(point, drawing.region_at(point));
  };
  std::vector<double> at_nodes(triangles.nodes.size());
  std::transform(triangles.nodes.begin(), triangles.nodes.end(), at_nodes.begin(), size_at);

  // A side's measure is its length in sizes, if these change linearly along it.
  std::multimap<double, Complex> candidates;
  for (const auto &corners : triangles.corners)
    for (int i = 0; i < 3; ++i)
      {
        const auto [near, far] = std::minmax(
          corners[i], corners[(i + 1) % 3],
          [&](const unsigned int a, const unsigned int b) { return at_nodes[a] < at_nodes[b]; });
        const Complex way = triangles.nodes[far] - triangles.nodes[near];
        const double growth = std::max(std::abs(way) * sizes.rules.growth / at_nodes[near], 1e-3);
        const double slope = std::clamp(
          2 * (size_at(triangles.nodes[near] + way / 2.) / at_nodes[near] - 1), 1e-3, growth);
        const double measure = std::abs(way) / at_nodes[near] * std::log1p(slope) / slope;
        if (measure > longest)
          candidates.emplace(
            at_nodes[near],
            triangles.nodes[near] +
              way * std::expm1(std::log1p(slope) / std::max(std::round(measure), 2.)) / slope);
      }

  std::vector<Complex> taken = seeds;
  taken.insert(taken.end(), chords.nodes.begin(), chords.nodes.end());
  const std::size_t n_before = seeds.size();
  for (const auto &[unused, place] : candidates)
    if (const double size = size_at(place);
        std::none_of(taken.begin(), taken.end(),
                     [&, &place = place](const Complex other) {
                       return std::norm(other - place) <
                              square(0.6 * size / (1 + sizes.rules.growth / 2));
                     }) &&
        chords.distance(place) > 0.3 * size / (1 + sizes.rules.growth / 2))
      {
        seeds.push_back(place);
        taken.push_back(place);
      }
  return seeds.size() > n_before;
}

/// What the process that meshes sends back.
struct Filling
{
  template <typename Archive>
  void
  serialize(Archive &archive, unsigned int /*version*/)
  {
    archive &triangles.nodes &triangles.corners &seeds &failure &place_of_failure;
  }

  Triangles triangles;
  std::vector<Complex> seeds;
  std::string failure;
  std::vector<Complex> place_of_failure;
};

std::string
fill_and_pack(const Drawing &drawing,
              const Arrangement &arrangement,
              const Chords &chords,
              const std::vector<Complex> &seeds,
              const Sizes &sizes)
{
  constexpr int most_rounds = 12;
  Filling result = {{}, seeds, "", {}};
  try
    {
      start_gmsh_afresh();
      int round = 0;
      do
        result.triangles = fill(drawing, arrangement, chords, result.seeds, sizes);
      while (++round < most_rounds &&
             add_seeds(result.triangles, drawing, chords, sizes, result.seeds));
    }
  catch (const MeshFailure &failure)
    {
      result.failure = failure.what();
      result.place_of_failure.assign(failure.place ? 1 : 0, failure.place.value_or(0));
    }
  std::ostringstream bytes;
  boost::archive::binary_oarchive(bytes) << result;
  return bytes.str();
}

Filling
unpacked(const std::optional<std::string> &bytes)
{
  if (!bytes)
    throw MeshFailure(mesher_failure, std::nullopt);
  Filling result;
  std::istringstream stream(*bytes);
  boost::archive::binary_iarchive(stream) >> result;
  if (const std::vector<Complex> &place = result.place_of_failure; !result.failure.empty())
    throw MeshFailure(result.failure, place.empty() ? std::nullopt : std::optional(place[0]));
  return result;
}
} // namespace

Triangles
triangulate(const Drawing &drawing,
            const Arrangement &arrangement,
            const Chords &chords,
            std::vector<Complex> &seeds,
            const Sizes &sizes)
{
  // The solves of a sweep often have the same chords and sizes.
  std::vector<double> key;
  for (const Chord &chord : chords.all)
    for (const int end : {0, 1})
      {
        const Complex node = chords.nodes[chord.ends[end]];
        key.insert(key.end(), {1. * chord.ends[end], node.real(), node.imag(),
                               sizes.at(node, arrangement.segments[chord.segment].regions[end])});
      }
  for (const Complex seed : seeds)
    key.insert(key.end(), {seed.real(), seed.imag()});
  thread_local std::map<std::vector<double>, Filling> known;
  if (known.count(key) == 0)
    {
      constexpr std::size_t most_known = 16;
      Filling filling = unpacked(in_copy_of_process(
        [&] { return fill_and_pack(drawing, arrangement, chords, seeds, sizes); }, most_seconds));
      if (known.size() == most_known)
        known.clear();
      known[key] = std::move(filling);
    }
  seeds = known[key].seeds;
  return known[key].triangles;
}
} // namespace Polariton::internal::Elements
