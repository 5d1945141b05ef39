#include "elements/domain/extruded_layers.h"

#include <algorithm>
#include <set>

namespace Polariton::internal::Elements
{
namespace
{
constexpr double growth = 3.3;
constexpr double share_of_wavelength = 0.35;

/// A height at which the field changes quickly, and the distances from it at which to cut.
struct Focus
{
  double height;
  std::vector<double> distances;
};

/// Whether the materials on a face differ from one side of some outline to the other.
bool
has_edges(const Domain &domain, const Arrangement &arrangement, const std::size_t face)
{
  return std::any_of(arrangement.segments.begin(), arrangement.segments.end(),
                     [&](const Segment &segment) {
                       const auto material = [&](const int side, const std::size_t slab) {
                         return domain.regions[segment.regions[side]][slab].fill.material;
                       };
                       return (material(0, face - 1) != material(1, face - 1) ||
                               material(0, face) != material(1, face)) &&
                              (material(0, face - 1) != material(0, face) ||
                               material(1, face - 1) != material(1, face));
                     });
}

std::vector<double>
growing(std::vector<double> distances, double first, const double last)
{
  for (; first < last; first *= growth)
    distances.push_back(first);
  return distances;
}
} // namespace

std::vector<ExtrudedLayer>
cut_into_extruded_layers(const Domain &domain,
                         const Waves &waves,
                         const Arrangement &arrangement,
                         const double scale,
                         const std::vector<double> &ring_depths,
                         const int degree)
{
  const std::vector<double> &faces = domain.heights;
  const double length = faces.back() - faces.front();
  std::vector<Focus> foci;
  for (std::size_t face = 1; face + 1 < faces.size(); ++face)
    {
      double skin = std::numeric_limits<double>::infinity();
      for (const std::vector<Medium> &media : domain.regions)
        skin = std::min({skin, waves.skin_depth(media[face - 1]), waves.skin_depth(media[face])});
      foci.push_back(
        {faces[face], has_edges(domain, arrangement, face)
                        ? growing({ring_depths.rbegin(), ring_depths.rend()}, scale, length)
                        : growing({}, 2 * skin, std::min(length, 10 * skin))});
    }
  if (const auto &emitter = domain.emitter)
    foci.push_back({emitter->place[2], growing({}, 0.4 * emitter->clearance, length)});

  // Near cuts come first. One is left out if the cell that it would split is small enough.
  std::vector<std::pair<double, double>> wishes;
  for (const Focus &focus : foci)
    for (const double distance : focus.distances)
      wishes.insert(wishes.end(),
                    {{distance, focus.height - distance}, {distance, focus.height + distance}});
  std::sort(wishes.begin(), wishes.end());
  std::set<double> cuts(faces.begin(), faces.end());
  for (const auto &[distance, height] : wishes)
    if (const auto above = cuts.upper_bound(height);
        above != cuts.begin() && above != cuts.end() &&
        std::min(*above - height, height - *std::prev(above)) > 0.55 * distance)
      cuts.insert(height);

  std::vector<ExtrudedLayer> extruded_layers;
  for (auto bottom = cuts.begin(), top = std::next(bottom); top != cuts.end(); bottom = top++)
    {
      const unsigned int slab =
        std::upper_bound(faces.begin(), faces.end(), *bottom) - faces.begin() - 1;
      double wavelength = std::numeric_limits<double>::infinity();
      for (const std::vector<Medium> &media : domain.regions)
        wavelength = std::min(wavelength, waves.wavelength(media[slab]));
      const double n_parts = std::ceil((*top - *bottom) / (share_of_wavelength * wavelength));
      if (n_parts > 1000)
        throw MeshFailure("the scene is too many wavelengths deep", std::nullopt);
      for (int part = 0; part < n_parts; ++part)
        extruded_layers.push_back({*bottom + (*top - *bottom) * part / n_parts,
                                   *bottom + (*top - *bottom) * (part + 1) / n_parts, slab,
                                   degree});
    }
  return extruded_layers;
}
} // namespace Polariton::internal::Elements
