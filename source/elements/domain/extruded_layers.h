#ifndef polariton_elements_domain_extruded_layers_h
#define polariton_elements_domain_extruded_layers_h

#include "elements/domain/waves.h"

namespace Polariton::internal::Elements
{
/// A cell of the third direction.
struct ExtrudedLayer
{
  double bottom;
  double top;
  unsigned int slab;
  int degree;
  bool is_pml = false;
};

/**
 * The cells along x of a domain of prisms. They are cut at @p ring_depths from each face with edges
 * on it, and from @p scale on they grow geometrically, as they do away from a dipole or a metal's
 * skin.
 */
std::vector<ExtrudedLayer>
cut_into_extruded_layers(const Domain &domain,
                         const Waves &waves,
                         const Arrangement &arrangement,
                         double scale,
                         const std::vector<double> &ring_depths,
                         int degree);
} // namespace Polariton::internal::Elements

#endif
