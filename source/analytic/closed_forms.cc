#include "analytic/closed_forms.h"

#include "analytic/cylinder.h"
#include "analytic/sinusoid.h"
#include "analytic/sphere.h"
#include "light/dipole.h"
#include "light/green.h"
#include "light/plane_wave.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
Rows
of_stack(const Scene &scene, const PlaneWave &wave, const double omega)
{
  if (!scene.is_stack())
    return {};
  const Host &host = scene.host;
  const StackSolution solution(host.media(), host.faces, omega, wave.tangential_wavenumber(omega),
                               wave.polarization);
  std::vector<double> flux(host.faces.size());
  for (unsigned int face = 0; face < flux.size(); ++face)
    flux[face] = solution.flux(face);
  Rows rows = stack_rows(host, flux);
  merge(amplitude_rows(solution.reflection(), solution.transmission()), rows);
  return rows;
}

Rows
of_round_body(const Scene &scene, const PlaneWave &wave, const double omega)
{
  const std::optional<Concentric> body = as_concentric(scene);
  if (!body)
    return {};
  const auto rows = [&](const double scattering, const double extinction) {
    return cross_section_rows(scene.dim, scattering, extinction - scattering, extinction);
  };
  if (scene.dim == 3)
    {
      const SphereSolution mie(body->materials, body->radii, omega);
      return rows(mie.scattering_area(), mie.extinction_area());
    }
  const CylinderSolution mie(body->materials, body->radii, omega, wave.polarization);
  return rows(mie.scattering_width(), mie.extinction_width());
}

Rows
of_sinusoid(const Scene &scene, const PlaneWave &wave, const double omega)
{
  const std::optional<double> depth = as_sinusoid(scene);
  if (!depth || std::abs(*depth) > greatest_depth_over_period * scene.period(1))
    return {};
  return {{Tables::spectrum,
           {{"R", sinusoid_reflectance(*scene.host.materials[0], scene.host.materials[1],
                                       scene.period(1), *depth, omega,
                                       wave.tangential_wavenumber(omega), wave.polarization)}}}};
}

Rows
of_free_dipole(const Scene &scene,
               const Dipole &dipole,
               const std::vector<Position> &probes,
               const double omega)
{
  if (!scene.is_uniform() || !scene.is_open())
    return {};
  const Material &medium = *scene.host.materials[0];
  Rows rows;
  if (is_clear(medium, {omega, omega}))
    rows[Tables::spectrum] = {{"decay_rate", 1}};
  if (std::count(probes.begin(), probes.end(), dipole.position) > 0)
    return rows;
  const DipoleField field(scene.dim, dipole.moment, medium, omega);
  std::vector<Amplitude> fields(probes.size());
  std::transform(probes.begin(), probes.end(), fields.begin(), [&](const Position &probe) {
    return field(displacement(dipole.position, probe));
  });
  merge(probe_rows(fields, {{true, true, true}}), rows);
  return rows;
}
} // namespace

Rows
closed_form(const Scene &scene,
            const Source &source,
            const std::vector<Position> &probes,
            const double omega)
{
  if (const auto *const dipole = dynamic_cast<const Dipole *>(&source))
    return of_free_dipole(scene, *dipole, probes, omega);
  Rows rows;
  if (const auto *const wave = dynamic_cast<const PlaneWave *>(&source))
    for (const auto form : {of_stack, of_round_body, of_sinusoid})
      merge(form(scene, *wave, omega), rows);
  return rows;
}
} // namespace Polariton::internal
