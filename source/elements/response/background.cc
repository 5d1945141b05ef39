#include "elements/response/background.h"

namespace Polariton::internal::Elements
{
Background::Background(const Problem &problem, const double omega)
{
  if (const auto &source = problem.light->dipole)
    {
      origin = source->position;
      dipole.emplace(problem.scene.dim, source->moment, *material(problem, 0), omega);
    }
  else
    wave.emplace(HostWave::of(*problem.light->wave, problem.scene.host, omega));
}

const Material *
Background::material(const Problem &problem, const unsigned int host_layer)
{
  const std::optional<Dipole> &source = problem.light->dipole;
  return source ? problem.scene.fill_at(source->position).material
                : problem.scene.host.materials[host_layer];
}

FieldValue
Background::at(const Position &point, const unsigned int host_layer)
{
  if (dipole)
    return dipole->at(displacement(origin, point));
  if (last_place != std::pair(point[0], host_layer))
    {
      last_place = {point[0], host_layer};
      last_profile = wave->profile(point[0], host_layer);
    }
  FieldValue value = last_profile;
  return wave->lateral_wave_vector == 0. ? value : value *= wave->phase({point[1], point[2]});
}
} // namespace Polariton::internal::Elements
