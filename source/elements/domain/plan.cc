#include "elements/domain/plan.h"

#include <algorithm>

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
  double least = domain.padding;
  for (const Body &body : domain.problem.scene.bodies)
    least = std::min({least, body.extent[1] - body.extent[0], body.bounds().size().real(),
                      body.bounds().size().imag()});

  // Tight bends and thin layers need closer rings, but the rings of later levels can go the rest of
  // the way.
  double detail = least;
  for (const Segment &segment : arrangement.segments)
    detail = std::min(detail, 3 / std::abs(segment.arc.curvature(0.5)));
  for (std::size_t face = 2; face + 1 < domain.heights.size(); ++face)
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
  const int n_rings = degree - (corners.worst_exponent < 0.68 || std::isfinite(skin) ? 1 : 2);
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
        has_skin || (domain.problem.light->excites(Polarization::p, domain.problem.scene.dim) &&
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

std::vector<Storey>
Plan::storeys(const int degree) const
{
  if (!has_prisms(domain))
    return {{0, 0, 0, 0}};
  return cut_into_storeys(domain, waves, arrangement, least_dimension(), depths_at_prisms(degree),
                          degree);
}

void
Plan::add_absorbers(Mesh &mesh) const
{
  // On a periodic scene the whole echo returns to the bodies, and shows in R and T.
  const bool is_periodic = domain.problem.scene.period(1) > 0;
  const double tolerance = is_periodic          ? 0.1 * std::pow(0.1, mesh.degree)
                           : has_prisms(domain) ? 0.4 * std::pow(0.15, mesh.degree)
                                                : 0.3 * std::pow(0.1, mesh.degree);
  for (int side = 0; side < 6; ++side)
    if (domain.boundaries[side] == Boundary::absorbing)
      {
        const Stretch &stretch = waves.stretches[side / 2];
        const bool is_round = side == 3 && domain.symmetry.kind == Symmetry::Kind::revolved;
        const Absorber absorber(waves.meeting(side, tolerance), stretch, mesh.degree, tolerance,
                                is_round ? domain.box[1][1] /
                                             std::abs(stretch({0, -domain.frequencies.front()}))
                                         : std::numeric_limits<double>::infinity());
        if (is_periodic || absorber.echo > tolerance)
          mesh.lasting_error = std::max(mesh.lasting_error, std::min(absorber.echo, 1.));
        if (side < 4)
          mesh.quads.add_absorber(side, absorber.widths);
        for (const double width : side < 4 ? std::vector<double>() : absorber.widths)
          {
            const Storey end = side == 4 ? mesh.storeys.front() : mesh.storeys.back();
            const double bottom = side == 4 ? end.bottom - width : end.top;
            mesh.storeys.insert(side == 4 ? mesh.storeys.begin() : mesh.storeys.end(),
                                {bottom, bottom + width, end.slab, mesh.degree, true});
          }
      }
}

Mesh
Plan::mesh(const int degree) const
{
  Mesh mesh = {degree, Quads(domain.drawing, patches), storeys(degree)};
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
  add_absorbers(mesh);
  return mesh;
}
} // namespace Polariton::internal::Elements
