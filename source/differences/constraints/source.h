#ifndef polariton_differences_constraints_source_h
#define polariton_differences_constraints_source_h

#include "differences/grid/patch.h"
#include "differences/scheme/pulse.h"

#include <functional>

namespace Polariton::internal
{
/**
 * A source as the solver sees it: a pulse, and what each of its frequencies does.
 *
 * With an incident wave, one region holds the scattered field and all others the total field. The
 * surface between the two is the interface itself, so the wave enters through the jump conditions
 * and never meets the grid's dispersion on its way.
 */
template <int dim>
struct GridSource
{
  /// A force F on nodes of one Cartesian patch: D_tt = Laplacian(E) / mu + F.
  struct Force
  {
    unsigned int patch;
    Box nodes;

    /// One amplitude for each node, with axis 0 running fastest.
    std::function<std::vector<Amplitude>(double omega)> amplitudes;
  };

  /// The incident wave in a region, which is zero in all but one.
  Amplitude
  incident_in(const unsigned int region, const Point<dim> &point, const double omega) const
  {
    return incident && region == scattered_region ? incident(omega)(point) : Amplitude{};
  }

  Pulse pulse;

  /// The wave at one frequency, as a function of position.
  std::function<std::function<Amplitude(const Point<dim> &)>(double omega)> incident;
  unsigned int scattered_region = 0;

  std::optional<Force> force;
};
} // namespace Polariton::internal

#endif
