#ifndef polariton_light_diffraction_h
#define polariton_light_diffraction_h

#include "light/plane_wave.h"

namespace Polariton::internal
{
/// One of the plane waves into which a periodic scene sends light.
struct DiffractionOrder
{
  /// Along y and z.
  std::array<int, 2> indices;

  /// ky + i kz, and the size of kx, which has an imaginary part in a faintly lossy medium.
  Complex lateral;
  Complex normal;
};

/// None in a half-space that is not transparent at this frequency.
std::vector<DiffractionOrder>
travelling_orders(const Scene &scene, const PlaneWave &wave, Side side, double omega);
} // namespace Polariton::internal

#endif
