#include "elements/domain/plan.h"

#include "method/method.h"

#include <algorithm>
#include <set>

namespace Polariton::internal::Elements
{
namespace
{
/// Each ring is this much smaller than the last: around corners, along prisms, and in the skin of a
/// metal.
constexpr double corner_ratio = 0.2;
constexpr double prism_ratio = 0.15;
constexpr double skin_ratio = 0.25;

/// In cells with a smaller ω h, the mass drowns in the rounding of the stiffness.
constexpr double least_phase = 2e-7;

/// A right angle of a metal has an exponent below this, and one of a dielectric has not.
constexpr double strong_exponent = 0.68;

/// A cell may be this many skin depths deep.
constexpr double skins_in_cell = 2.5;

bool
has_prisms(const Domain &domain)
{
  return domain.symmetry.kind == Symmetry::Kind::prisms;
}

/// Whether a face has weakly damped plasmons of all wavelengths, which an uneven mesh would detune.
bool
rings_sharply(const Domain &domain, const Material *const one, const Material *const other)
{
  const std::vector<double> frequencies = domain.some_frequencies(32);
  return one != nullptr && other != nullptr &&
         std::any_of(frequencies.begin(), frequencies.end(), [&](const double omega) {
           const Complex ratio = std::log(-one->epsilon(omega) / other->epsilon(omega));
           return std::abs(ratio.real()) < std::log(4.) && std::abs(ratio.imag()) < 0.3;
         });
}
} // namespace

double
least_bytes_for(const double n_cells, const int degree, const bool is_solid)
{
  // Nested dissection of a flat mesh adds the same to each unknown whenever their number doubles.
  constexpr double bytes_in_plane = 1400;
  constexpr double bytes_for_doubling = 700;
  constexpr double few_unknowns = 5000;
  const double n_unknowns = n_cells * (is_solid ? 3 * std::pow(degree, 3) : square(degree));
  return n_unknowns *
         std::max(bytes_in_plane,
                  is_solid ? bytes_for_doubling * std::log2(n_unknowns / few_unknowns) : 0);
}

Plan::Plan(const Problem &problem,
           const Symmetry &symmetry,
           std::vector<double> frequencies,
           const std::vector<Complex> &trouble)
  : domain(problem, symmetry, std::move(frequencies))
  , waves(domain)
  , arrangement(domain.drawing)
  , corners(domain, arrangement)
  , patches(domain.drawing, arrangement, sizes(trouble))
{
}

Sizes
Plan::sizes(const std::vector<Complex> &trouble) const
{
  // Cells in 3D are dear, and there the edges limit the accuracy.
  const Sizes::Rules rules = has_prisms(domain) ? Sizes::Rules{1.6, 1.6, 95 * Units::deg}
                                                : Sizes::Rules{0.8, 0.8, 65 * Units::deg};
  const double share_of_wavelength = has_prisms(domain) ? 0.7 : 0.5;

  Bounds sources;
  for (const Segment &segment : arrangement.segments)
    if (!segment.is_wall && (has_prisms(domain) || segment.arc.bounds.size().real() > 0))
      sources.include(segment.arc.bounds);
  if (domain.emitter)
    sources.include(Complex{domain.emitter->place[0], domain.emitter->place[1]});

  Sizes result(rules, [=](const Complex point, const int region) {
    double wavelength = waves.plasmon_wavelength(
      has_prisms(domain) ? sources.distance(point)
                         : sources.distance({sources.centre().real(), point.imag()}));
    if (!has_prisms(domain))
      {
        double from_faces = std::numeric_limits<double>::infinity();
        for (const double face : domain.problem.scene.host.faces)
          from_faces = std::min(from_faces, std::abs(point.real() - face));
        wavelength += from_faces / share_of_wavelength;
      }
    for (const Medium &medium : domain.regions[region])
      wavelength = std::min(wavelength, waves.wavelength(medium));
    return share_of_wavelength * wavelength;
  });
  if (const auto &emitter = domain.emitter)
    result.ask_for({emitter->place[0], emitter->place[1]},
                   0.8 * rules.fineness * emitter->clearance);
  result.follow(arrangement, corners.vertices(), domain.drawing.tolerance);
  for (const Complex place : trouble)
    result.ask_for(place, result.at(place, domain.drawing.region_at(place)) / 3);
  return result;
}

double
Plan::least_dimension() const
{
  // The edge of a flat body is singular on all scales from its width down to its thickness.
  constexpr double flat_aspect = 4;
  double least = domain.padding;
  std::set<double> floors_of_flat_bodies;
  for (const Body &body : domain.problem.scene.bodies)
    {
      const double width = std::min(body.bounds().size().real(), body.bounds().size().imag());
      const double thickness = body.extent[1] - body.extent[0];
      least = std::min({least, width, std::max(thickness, width / flat_aspect)});
      if (width > flat_aspect * thickness)
        floors_of_flat_bodies.insert(body.extent[0]);
    }

  // Tight bends and thin layers need closer rings, but the rings of later levels can go the rest of
  // the way.
  double detail = least;
  for (const Segment &segment : arrangement.segments)
    detail = std::min(detail, 3 / std::abs(segment.arc.curvature(0.5)));
  for (std::size_t face = 2; face + 1 < domain.heights.size(); ++face)
    if (floors_of_flat_bodies.count(domain.heights[face - 1]) == 0)
      detail = std::min(detail, 2 * (domain.heights[face] - domain.heights[face - 1]));
  return std::max(detail, least / 4);
}

std::vector<double>
Plan::depths_at_prisms(const int degree) const
{
  double skin = std::numeric_limits<double>::infinity();
  for (const std::vector<Medium> &media : domain.regions)
    for (const Medium &medium : media)
      skin = std::min(skin, waves.skin_depth(medium));

  // The edges of dielectrics are mild.
  const int n_rings =
    degree - (corners.worst_exponent < strong_exponent || std::isfinite(skin) ? 1 : 2);
  std::vector<double> depths;
  for (double depth = least_dimension();
       static_cast<int>(depths.size()) < n_rings || depth > skins_in_cell * skin;)
    depths.push_back(depth *= prism_ratio);
  return depths;
}

void
Plan::cut_skins(Quads &quads) const
{
  const std::vector<Segment> &segments = arrangement.segments;
  std::vector<double> longest(segments.size());
  for (const Patch &patch : patches.all)
    for (std::size_t i = 0; i < patch.sides.size(); ++i)
      if (const auto segment = patch.sides[i].segment)
        longest[*segment] =
          std::max(longest[*segment],
                   std::abs(patch.corners[(i + 1) % patch.corners.size()] - patch.corners[i]));

  std::vector<bool> is_cut(segments.size());
  double thinnest = std::numeric_limits<double>::infinity();
  double thickest_cell = 0;
  for (std::size_t s = 0; s < segments.size(); ++s)
    {
      const Medium &left = domain.regions[segments[s].regions[0]][0];
      const Medium &right = domain.regions[segments[s].regions[1]][0];
      const double skin = std::min(waves.skin_depth(left), waves.skin_depth(right));
      const bool has_skin = !segments[s].is_wall && longest[s] / 2 > 1.5 * skins_in_cell * skin;
      is_cut[s] =
        has_skin || (domain.problem.source->excites(Polarization::p, domain.problem.scene.dim) &&
                     rings_sharply(domain, left.fill.material, right.fill.material));
      if (has_skin)
        {
          thinnest = std::min(thinnest, skin);
          thickest_cell = std::max(thickest_cell, longest[s] / 2);
        }
    }
  std::vector<double> depths = {skins_in_cell * thinnest};
  while (depths.back() < skin_ratio * thickest_cell)
    depths.push_back(depths.back() / skin_ratio);
  for (auto depth = depths.rbegin(); depth != depths.rend(); ++depth)
    quads.cut_along(is_cut, *depth, 0.5);
}

void
Plan::cut_corners(Mesh &mesh) const
{
  // Within the last ring lies the share (1 - λ)² ratio^(2λn) of the energy, which should fall
  // tenfold with each degree.
  constexpr double least_strength = 1e-3;
  const double target = std::pow(0.1, mesh.degree);
  std::vector<std::vector<unsigned int>> rings;
  for (const auto &[vertex, exponent] : corners.all)
    {
      const double room = mesh.quads.size_at(vertex) * domain.frequencies.front() / least_phase;
      double error = std::max(square(1 - exponent), least_strength);
      for (std::size_t ring = 0; error > target;
           ++ring, error *= std::pow(corner_ratio, 2 * exponent))
        {
          if (room * std::pow(corner_ratio, ring + 1) < 1)
            {
              mesh.lasting_error = std::max(mesh.lasting_error, error / 10);
              break;
            }
          rings.resize(std::max(rings.size(), ring + 1));
          rings[ring].push_back(vertex);
        }
    }
  for (const std::vector<unsigned int> &vertices : rings)
    mesh.quads.cut_around(vertices, corner_ratio);
}

std::vector<ExtrudedLayer>
Plan::extruded_layers(const int degree) const
{
  if (!has_prisms(domain))
    return {{0, 0, 0, 0}};
  return cut_into_extruded_layers(domain, waves, arrangement, least_dimension(),
                                  depths_at_prisms(degree), degree);
}

void
Plan::add_pmls(Mesh &mesh) const
{
  // An echo can be the same on two levels by chance, so it counts as an error of its own, twice in
  // a power. The cells of lone prisms err far more, and their PMLs may be laxer.
  const bool is_lax = has_prisms(domain) && domain.problem.scene.period(1) == 0;
  const double tolerance =
    is_lax ? 0.4 * std::pow(0.15, mesh.degree) : 0.1 * std::pow(0.1, mesh.degree);
  for (int side = 0; side < 6; ++side)
    if (domain.boundaries[side] == Boundary::absorbing)
      {
        const CoordinateStretch &stretch = waves.stretches[side / 2];
        const bool is_round = side == 3 && domain.symmetry.kind == Symmetry::Kind::revolved;
        const PerfectlyMatchedLayer pml(
          waves.meeting(side, tolerance), stretch, mesh.degree, tolerance,
          is_round ? domain.box[1][1] / std::abs(stretch({0, -domain.frequencies.front()}))
                   : std::numeric_limits<double>::infinity());
        if (!is_lax || pml.echo > tolerance)
          mesh.lasting_error = std::max(mesh.lasting_error, std::min(2 * pml.echo, 1.));
        if (side < 4)
          mesh.quads.add_pml(side, pml.widths);
        for (const double width : side < 4 ? std::vector<double>() : pml.widths)
          {
            const ExtrudedLayer end =
              side == 4 ? mesh.extruded_layers.front() : mesh.extruded_layers.back();
            const double bottom = side == 4 ? end.bottom - width : end.top;
            mesh.extruded_layers.insert(side == 4 ? mesh.extruded_layers.begin()
                                                  : mesh.extruded_layers.end(),
                                        {bottom, bottom + width, end.slab, mesh.degree, true});
          }
      }
}

double
Plan::error_over_change(const int degree) const
{
  // These bound the ratios that benchmarks/estimates.py finds. On prisms the smooth part of the
  // error dies first, and leaves that of the edges, or the slower one of their sharp tips.
  constexpr double in_plane = 0.5;
  constexpr double of_first_prisms = 0.18;
  constexpr double of_edges = 0.25;
  constexpr double of_tips = 0.4;
  const bool has_tips =
    std::any_of(corners.all.begin(), corners.all.end(),
                [](const Corners::Corner &corner) { return corner.exponent < strong_exponent; });
  return !has_prisms(domain) ? in_plane
         : degree <= 3       ? of_first_prisms
         : has_tips          ? of_tips
                             : of_edges;
}

Mesh
Plan::mesh(const int degree) const
{
  Mesh mesh = {degree, Quads(domain.drawing, patches), extruded_layers(degree)};
  if (has_prisms(domain))
    {
      std::vector<unsigned int> sharp;
      for (const auto &[vertex, exponent] : corners.all)
        if (exponent < 0.8)
          sharp.push_back(vertex);
      mesh.quads.cut_around(sharp, 0.35);
      std::vector<bool> is_outline;
      for (const Segment &segment : arrangement.segments)
        is_outline.push_back(!segment.is_wall);
      for (const double depth : depths_at_prisms(degree))
        mesh.quads.cut_along(is_outline, depth, 0.3);
    }
  else
    {
      cut_skins(mesh.quads);
      cut_corners(mesh);
    }
  add_pmls(mesh);
  const std::size_t n_cells = mesh.quads.all.size() * mesh.extruded_layers.size();
  if (const double bytes =
        least_bytes_for(static_cast<double>(n_cells), degree, has_prisms(domain));
      bytes > most_bytes)
    throw TooLarge("the factor of " + std::to_string(n_cells) +
                   " cells will not fit: it needs over " + format_bytes(bytes) + ", and " +
                   format_bytes(most_bytes) +
                   " are free. Spread it over several machines with mpirun, keep the scene and the "
                   "light symmetric, or ask for less Accuracy.");
  return mesh;
}
} // namespace Polariton::internal::Elements
