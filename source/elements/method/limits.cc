#include "elements/method/limits.h"

#include "base/text.h"
#include "elements/domain/plan.h"
#include "method/machine.h"

namespace Polariton::internal::Elements
{
namespace
{
/// Scenes are open, or lattices.
bool
has_usual_walls(const Problem &problem)
{
  const Scene &scene = problem.scene;
  return scene.is_open() || (problem.source->emitter() == nullptr &&
                             scene.walls[0] == Wall::absorbing && scene.period(1) > 0);
}

/// The inner layer that is most wavelengths thick, and their number.
std::pair<double, unsigned int>
thickest_layer(const Problem &problem)
{
  const Host &host = problem.scene.host;
  const double omega = problem.band->highest;
  std::pair<double, unsigned int> thickest = {0, 0};
  for (unsigned int layer = 1; layer < host.faces.size(); ++layer)
    {
      const Material *const material = host.materials[layer];
      const double k = std::max(material != nullptr ? wavenumber_in(*material, omega) : 0, omega);
      thickest =
        std::max(thickest, {(host.faces[layer] - host.faces[layer - 1]) * k / (2 * pi), layer});
    }
  return thickest;
}
} // namespace

std::string
advice_on_size(const Problem &problem)
{
  constexpr double many_wavelengths = 30;
  const Scene &scene = problem.scene;
  if (const auto [wavelengths, layer] = thickest_layer(problem); wavelengths > many_wavelengths)
    return "The host's layer " + std::to_string(layer) + " is " + rounded(wavelengths, 3) +
           " wavelengths thick, and all of it would be meshed. If it is a slide or a wafer, make "
           "it "
           "the last material, which is endless, and leave out what lies behind it.";
  if (const double wavelengths =
        std::max(scene.period(1), scene.period(2)) * problem.band->highest / (2 * pi);
      wavelengths > many_wavelengths)
    return "The period is " + rounded(wavelengths, 3) +
           " wavelengths. Check its unit, and the band's.";
  return "Check the units, and keep the probes and the dipole near the bodies.";
}

void
require_plausible_size(const Domain &domain, const int degree, const double free_bytes)
{
  // Lower bounds, from meshes of large scenes.
  const bool is_solid = domain.symmetry.kind == Symmetry::Kind::prisms;
  const double cells_in_wavelength = is_solid ? 3.4 : 4;
  constexpr double least_extruded_layers = 8;

  // The mesher's searches grow as the square of a side.
  constexpr double most_wavelengths_of_side = 1000;

  const Problem &problem = domain.problem;
  const double omega = domain.frequencies.back();
  double k = std::max(omega, wavenumber_in(*problem.scene.host.materials[0], omega));
  for (const Material *const material : problem.scene.host.media())
    k = is_solid && is_transparent(material, omega) ? std::max(k, wavenumber_in(*material, omega))
                                                    : k;
  double n_cells = 1;
  double longest = 0;
  for (int axis = 0; axis < (is_solid ? 3 : 2); ++axis)
    {
      const double wavelengths = (domain.box[1][axis] - domain.box[0][axis]) * k / (2 * pi);
      longest = std::max(longest, wavelengths);
      n_cells *= axis == 2 ? std::max(2 * wavelengths, least_extruded_layers)
                           : std::max(cells_in_wavelength * wavelengths, 2.);
    }
  const double bytes = least_bytes_for(n_cells, degree, is_solid);
  if (bytes > free_bytes || longest > most_wavelengths_of_side)
    problem.scene.section.refuse(
      "", "the scene is too many wavelengths across: " +
            (bytes > free_bytes ? "even the coarsest mesh needs over " + format_bytes(bytes) +
                                    ", and " + format_bytes(free_bytes) + " are free. "
                                : rounded(longest, 3) + ", where the limit is " +
                                    rounded(most_wavelengths_of_side) + ". ") +
            advice_on_size(problem));
}

void
require_solvable(const Problem &problem)
{
  const Scene &scene = problem.scene;
  const Section scheme = problem.root.subsection("Scheme");
  if (!problem.source)
    scheme.refuse("Method", "elements find spectra, and cannot follow a field in time. Give a band "
                            "in subsection Spectrum, or choose 'differences'.");
  if (problem.source->emitter() == nullptr && scene.bodies.empty())
    problem.source->section.refuse(
      "", "this light needs a body to meet. Add one in the model 'bodies'.");
  if (problem.source->emitter() == nullptr)
    return;

  const Section &source = problem.source->section;
  if (scene.dim == 1)
    scheme.refuse("Method", "a sheet of dipoles needs 'differences'.");
  if (!has_usual_walls(problem))
    source.refuse("", scene.period(1) > 0
                        ? "the periodic sides would repeat this dipole, and elements solve single "
                          "ones. Remove 'Period' and "
                          "write a few copies of the body with 'Centres'; for bare layers, use the "
                          "model 'bodies' with no body."
                        : "elements need absorbing walls all round. Remove 'Boundaries'; for a "
                          "mirror, end the host with 'conductor'.");
  const Position &position = problem.source->emitter()->position;
  const Material *const material = scene.fill_at(position).material;
  if (material == nullptr || !is_clear(*material, *problem.band))
    source.refuse(
      "Position",
      "the dipole lies in " +
        (material == nullptr ? "a conductor" : in_quotes(material->name) + ", which absorbs") +
        ", where it has no finite rate. Move it into a transparent material.");
  if (clearance_of(scene, position) * problem.band->lowest < 1e-5)
    source.refuse("Position", "the dipole lies on a face between two materials, where its rate is "
                              "not defined. Move it off the face.");
}

double
cost_of_elements(const Problem &problem)
{
  const Scene &scene = problem.scene;
  if (!problem.source || (problem.source->emitter() != nullptr && scene.dim == 1) ||
      (!has_usual_walls(problem) && scene.bodies.empty()) ||
      (scene.is_uniform() && scene.size[0] > 0))
    return std::numeric_limits<double>::infinity();
  const auto n_frequencies = static_cast<double>(problem.frequencies.size());

  // Seconds for any scene, and for each body or square wavelength, as measured on one core. Only
  // their order of magnitude matters.
  constexpr double for_scene = 0.3;
  constexpr double for_feature = 0.06;
  double wavenumber = 0;
  for (const Material *const material : scene.media())
    wavenumber = std::max(wavenumber, wavenumber_in(*material, problem.band->highest));
  Bounds all;
  for (const Body &body : scene.bodies)
    for (const Position &corner : scene.box_around(body))
      all.include(Complex(corner[0], corner[1]));
  for (const Position &point : problem.points_to_cover())
    all.include(Complex(point[0], point[1]));
  const Complex size = all.size() * wavenumber / (2 * pi);
  const double n_features =
    static_cast<double>(scene.bodies.size()) + 2 * (size.real() + 0.5) * (size.imag() + 0.5);
  const bool has_bloch_phases = problem.source->has_varying_phase();
  return (for_scene + for_feature * n_features) * (1 + n_frequencies / 400) *
         (has_bloch_phases ? 2 : 1) * (scene.dim == 3 ? 3 : 1) *
         std::max(1., std::log2(problem.band->highest / problem.band->lowest));
}
} // namespace Polariton::internal::Elements
