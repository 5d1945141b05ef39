#include "elements/method/limits.h"

#include "base/text.h"
#include "elements/domain/domain.h"

namespace Polariton::internal::Elements
{
namespace
{
/// Bare layers under a plane wave have no unknowns, and other scenes are open or lattices.
bool
has_usual_walls(const Problem &problem)
{
  const Scene &scene = problem.scene;
  return scene.is_open() || (problem.light->wave && scene.walls[0] == Wall::absorbing &&
                             (scene.is_stack() || scene.period(1) > 0));
}
} // namespace

void
require_solvable(const Problem &problem)
{
  const Scene &scene = problem.scene;
  const Section scheme = problem.root.subsection("Scheme");
  if (!problem.light)
    scheme.refuse("Method", "elements find spectra, and cannot follow a field in time. Give a band "
                            "in subsection Spectrum, or choose 'differences'.");
  if (!problem.light->dipole)
    return;

  const Section &source = problem.light->section;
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
  const Position &position = problem.light->dipole->position;
  const Material *const material = scene.fill_at(position).material;
  if (material == nullptr || !is_transparent(*material, *problem.band))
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
  if (!problem.light || (problem.light->dipole && scene.dim == 1) ||
      (!has_usual_walls(problem) && scene.bodies.empty()) ||
      (scene.is_uniform() && scene.size[0] > 0))
    return std::numeric_limits<double>::infinity();
  const auto n_frequencies = static_cast<double>(problem.frequencies.size());
  if (scene.is_stack() && problem.light->wave)
    return 1e-5 * n_frequencies;

  // Seconds for each body or square wavelength, as measured on one core. Only their order of
  // magnitude matters.
  constexpr double for_feature = 0.3;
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
  const bool has_phases = problem.light->wave && problem.light->wave->has_varying_phase();
  return for_feature * n_features * (1 + n_frequencies / 400) * (has_phases ? 2 : 1) *
         (scene.dim == 3 ? 3 : 1) *
         std::max(1., std::log2(problem.band->highest / problem.band->lowest));
}
} // namespace Polariton::internal::Elements
