#include "differences/excitation/excitation.h"

namespace Polariton::internal
{
namespace
{
/// The frequencies up to twice the band's at which a wave along the layers starts or ceases to
/// travel.
std::vector<double>
cutoffs(const Material &material, const double ky, const Band &band)
{
  const auto travels = [&](const double omega) {
    return wavenumber_square(material, omega).real() > ky * ky;
  };
  std::vector<double> found;
  const double top = band.highest + band.lowest;
  double below = band.lowest / 100;
  for (int i = 0; below < top; ++i)
    {
      const double next = band.lowest / 100 * std::pow(1.02, i + 1);
      if (double above = next; travels(below) != travels(above))
        {
          for (int halving = 0; halving < 30; ++halving)
            (travels((below + above) / 2) == travels(below) ? below : above) = (below + above) / 2;
          // Loss takes the energy away soon enough.
          const Complex epsilon = material.epsilon(below);
          if (epsilon.imag() < 1e-3 * (std::abs(epsilon) + material.permittivity))
            found.push_back(below);
        }
      below = next;
    }
  return found;
}
} // namespace

Pulse
choose_pulse(const PulseDemand &demand, const Section &section, Log &log)
{
  const Band &band = demand.band;
  const double least_clearance = 0.002 * band.lowest;
  double clearance = band.lowest;
  for (const Material *material : demand.outer_media)
    for (const double ky : demand.wavenumbers)
      for (const double omega : cutoffs(*material, ky, band))
        if (const double distance = std::max(band.lowest - omega, omega - band.highest);
            distance > least_clearance)
          clearance = std::min(clearance, distance);
        else
          {
            clearance = std::min(clearance, 0.2 * band.lowest);
            log.warn("at " + section.format(omega, Quantity::frequency) + " a wave in " +
                     material->name +
                     " runs along the surface (a critical angle or a Rayleigh anomaly). It never "
                     "leaves, so the "
                     "spectrum near there settles very slowly and is less accurate.");
          }

  // Less clearance makes the pulse both narrower and longer.
  for (; clearance > least_clearance; clearance *= 0.7)
    if (Pulse pulse(band, clearance, demand.transit); pulse.remainder(demand.transfer) < 1e-7)
      return pulse;
  section.refuse(
    "", "the material around the source rings too long for any pulse: its permittivity has a sharp "
        "zero or resonance in or near the band. Move the band away from it, or add loss.");
}
} // namespace Polariton::internal
