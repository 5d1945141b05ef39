#include "light/transparency.h"

#include "base/text.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
std::string
describe_transparency()
{
  return "k/n below " + rounded(1 / (4 * pi * least_transparent_wavelengths), 1) +
         ", so that light travels " + rounded(least_transparent_wavelengths) +
         " wavelengths before it fades to 1/e";
}

} // namespace

void
require_arrival(const Section &section, const Material &medium, const Band &band, Log &log)
{
  constexpr int n_intervals = 200;
  constexpr double unnoticed_loss = 1e-6;
  double least = std::numeric_limits<double>::infinity();
  for (const double omega : band.samples(band.lowest < band.highest ? n_intervals : 1))
    {
      least = std::min(least, wavelengths_to_fade(medium, omega));
      if (!is_transparent(&medium, omega))
        section.refuse("", "light cannot arrive through " + in_quotes(medium.name) +
                             ", which absorbs or is below its cutoff at " +
                             section.format(omega, Quantity::frequency) + ". It needs " +
                             describe_transparency() +
                             ". Make the first material, or the host, a transparent one.");
    }
  if (const double loss = 1 / (4 * pi * least); loss > unnoticed_loss)
    log.warn(
      "light arrives through " + medium.name + ", which absorbs slightly: k/n reaches " +
      rounded(loss, 2) +
      ". Results refer to the intensity at the first face, or else at the origin, and differ "
      "from those in a clear medium by some times k/n.");
}

void
warn_of_lossy_half_spaces(const Scene &scene, const std::vector<double> &frequencies, Log &log)
{
  // Below this, a medium is plainly opaque.
  constexpr double least_notable_wavelengths = 2;
  for (const Material *const medium : {scene.host.materials.front(), scene.host.materials.back()})
    {
      std::vector<double> opaque;
      double farthest = 0;
      for (const double omega : medium != nullptr ? frequencies : std::vector<double>())
        {
          farthest = std::max(farthest, wavelengths_to_fade(*medium, omega));
          if (!is_transparent(medium, omega))
            opaque.push_back(omega);
        }
      if (opaque.empty() || farthest < least_notable_wavelengths)
        continue;
      const auto [lowest, highest] = std::minmax_element(opaque.begin(), opaque.end());
      const auto format = [&](const double omega) {
        return scene.section.format(omega, Quantity::frequency);
      };
      log.warn("the half-space of " + medium->name + " absorbs too much to count as transparent " +
               (opaque.size() == 1 ? "at "
                                   : "in " + std::to_string(opaque.size()) + " rows from " +
                                       format(*highest) + " to ") +
               format(*lowest) +
               ". What enters it there is left out of T, the far field, scattering and extinction. "
               "Transparent means " +
               describe_transparency() + ".");
    }
}

} // namespace Polariton::internal
