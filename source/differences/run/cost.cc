#include "differences/run/differences.h"
#include "material/poles.h"

namespace Polariton::internal
{
namespace
{
// Seconds, as measured on one core. Only their order of magnitude matters.
constexpr double start_up = 0.1;
constexpr double for_step = 2e-6;
constexpr double for_node = 4e-9;
constexpr double for_node_of_pole = 1.5e-9;
constexpr double for_node_on_interface = 4e-7;

constexpr double absorbing_cells = 25;

/// The spacing that the tightest bend, coating or gap of the bodies demands; zero if they touch.
double
spacing_for_bodies(const Scene &scene, const double wavenumber)
{
  double spacing = std::numeric_limits<double>::infinity();
  for (const Body &body : scene.bodies)
    {
      for (std::size_t i = 1; i < body.offsets.size(); ++i)
        spacing = std::min(spacing, (body.offsets[i] - body.offsets[i - 1]) / 2.5);
      const double radius = std::abs(body.outline.bounds.size()) / 3;
      if (scene.has_lone_bodies())
        spacing = std::min(spacing, 0.22 * radius * std::sqrt(wavenumber * radius));
      for (const Arc &arc : body.outline.arcs)
        {
          for (int i = 0; i <= 16; ++i)
            spacing = std::min(spacing, 1 / (12 * std::abs(arc.curvature(i / 16.)) + 1e-300));
          for (const Body &other : scene.bodies)
            if (&other != &body && other.bounds().overlaps(body.bounds(), 14 * spacing))
              for (const Complex point : arc.samples)
                spacing = std::min(spacing, (other.outline.distance(point) - other.offsets.back() -
                                             body.offsets.back()) /
                                              14);
        }
    }
  return spacing > 1e-6 ? spacing : 0;
}

/// How long light stays in the clear bodies. Total reflection keeps it for a time that grows
/// exponentially with their size, of which a run can predict most.
double
ring_down_time(const Scene &scene, const Band &band)
{
  constexpr double most_quality = 2000;
  const double omega = band.highest;
  const double outside = wavenumber_in(*scene.host.materials[0], omega);
  double longest = 0;
  for (const Body &body : scene.bodies)
    for (const Material *const material : body.materials)
      if (is_transparent(material, omega) && !scene.is_grating())
        if (const double inside = wavenumber_in(*material, omega); inside > outside)
          {
            const double order =
              inside * std::min(body.bounds().size().real(), body.bounds().size().imag()) / 2;
            const double barrier =
              std::acosh(inside / outside) - std::sqrt(1 - square(outside / inside));
            longest = std::max(longest, std::min(std::exp(order * barrier), most_quality) / omega);
          }
  return longest;
}
} // namespace

double
cost_of_differences(const Problem &problem)
{
  const Scene &scene = problem.scene;
  const Band &band = problem.band.value();
  const bool has_open_sides = scene.dim > 1 && scene.walls[1] == Wall::absorbing;
  if (scene.bodies.empty()
        ? scene.is_stack() && has_open_sides && problem.dipole()
        : scene.dim == 3 || (!scene.is_grating() && (!scene.host.faces.empty() || !has_open_sides)))
    return std::numeric_limits<double>::infinity();

  double wavenumber = 0;
  double n_poles = 0;
  for (const Material *const material : scene.media())
    {
      n_poles = std::max(n_poles, static_cast<double>(poles_of(*material).size()));
      for (const double omega : band.samples(8))
        wavenumber = std::max(wavenumber, std::sqrt(std::abs(wavenumber_square(*material, omega))));
    }
  const PlaneWave *const wave = problem.wave();
  const double nodes_per_wavelength = scene.dim == 1 || (scene.is_stack() && wave) ? 150
                                      : scene.dim == 2                             ? 40
                                                                                   : 25;
  const double spacing =
    std::min(2 * pi / (nodes_per_wavelength * wavenumber),
             spacing_for_bodies(scene, wavenumber_in(*scene.host.materials[0], band.lowest)));
  if (spacing <= 0)
    return std::numeric_limits<double>::infinity();

  Bounds all;
  double perimeter = 0;
  for (const Body &body : scene.bodies)
    {
      const auto [lower, upper] = scene.box_around(body);
      all.include(Bounds{{lower[0], lower[1]}, {upper[0], upper[1]}});
      perimeter += (scene.is_grating() ? 1 : 3) * (upper[1] - lower[1]) *
                   static_cast<double>(body.offsets.size());
    }
  double thinnest = spacing;
  for (std::size_t i = 0; i < scene.host.faces.size(); ++i)
    {
      all.include(Complex(scene.host.faces[i], 0));
      thinnest =
        std::min(thinnest, i > 0 ? (scene.host.faces[i] - scene.host.faces[i - 1]) / 6 : spacing);
    }
  const Position size = {{std::max(all.size().real(), scene.size[0]),
                          std::max(all.size().imag(), scene.size[1]), scene.size[2]}};
  double n_nodes = 1;
  for (int axis = 0; axis < scene.dim; ++axis)
    n_nodes *=
      size[axis] / spacing + (scene.walls[axis] == Wall::absorbing ? 22 + 2 * absorbing_cells : 4);

  // A pulse lasts about 11 periods of the lowest frequency, and longer near grazing.
  const bool has_many_runs = wave && wave->has_varying_phase();
  const double clearance = band.lowest * (has_many_runs ? 1 - std::abs(std::sin(wave->angle)) : 1);
  const double n_steps = 1.5 * (70 / clearance + 4 * size[0] + ring_down_time(scene, band)) *
                         std::sqrt(scene.dim) / (0.8 * thinnest);
  const double n_runs = (has_many_runs ? static_cast<double>(problem.frequencies.size()) : 1) *
                        (problem.accuracy || !problem.signal_frequencies.empty() ? 4 : 1);
  return start_up +
         n_runs * n_steps *
           (for_step + n_nodes * scene.dim * (for_node + n_poles * for_node_of_pole / 2) +
            perimeter / spacing * for_node_on_interface);
}
} // namespace Polariton::internal
