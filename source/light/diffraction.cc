#include "light/diffraction.h"

namespace Polariton::internal
{
std::vector<DiffractionOrder>
travelling_orders(const Scene &scene, const PlaneWave &wave, const Side side, const double omega)
{
  std::vector<DiffractionOrder> orders;
  const Material *const medium = medium_on(scene.host, side);
  if (!is_transparent(medium, omega))
    return orders;
  const Complex incident = wave.lateral_wave_vector(omega);
  const double k = wavenumber_in(*medium, omega);
  const auto reach = [&](const int axis) {
    return static_cast<int>((k + std::abs(incident)) * scene.period(axis) / (2 * pi));
  };
  for (int m = -reach(1); m <= reach(1); ++m)
    for (int n = -reach(2); n <= reach(2); ++n)
      if (const Complex lateral =
            incident + 2 * pi * Complex(m / scene.period(1), n == 0 ? 0 : n / scene.period(2));
          std::abs(lateral) < k * (1 - 1e-12))
        orders.push_back({{{m, n}},
                          lateral,
                          outgoing_root(wavenumber_square(*medium, omega) - std::norm(lateral))});
  return orders;
}
} // namespace Polariton::internal
