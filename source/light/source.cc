#include "light/source.h"

namespace Polariton::internal
{
double
Source::largest_lateral_wavenumber(const Scene &scene, const double omega) const
{
  return std::max(wavenumber_in(*scene.host.media().front(), omega),
                  wavenumber_in(*scene.host.media().back(), omega));
}

std::optional<SourceMirror>
mirror_of(const Amplitude &direction, const int normal, const std::optional<double> position)
{
  constexpr double rounding = 1e-15;
  const double share = std::norm(direction[normal]) / norm_square(direction);
  if (std::min(share, 1 - share) > rounding)
    return std::nullopt;
  return SourceMirror{share > 0.5, position};
}

double
wavenumber_in(const Material &material, const double omega)
{
  return outgoing_root(wavenumber_square(material, omega)).real();
}
} // namespace Polariton::internal
