#ifndef polariton_light_transparency_h
#define polariton_light_transparency_h

#include "base/log.h"
#include "scene/scene.h"

/// What to tell the user about media that absorb a little.
namespace Polariton::internal
{
/// Refuse a medium that light cannot arrive through, and warn if it only just can.
void
require_arrival(const Section &section, const Material &medium, const Band &band, Log &log);

/// Of a half-space that is transparent at only some of the frequencies, or only just fails to be.
void
warn_of_lossy_half_spaces(const Scene &scene, const std::vector<double> &frequencies, Log &log);
} // namespace Polariton::internal

#endif
