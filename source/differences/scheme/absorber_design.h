#ifndef polariton_differences_scheme_absorber_design_h
#define polariton_differences_scheme_absorber_design_h

#include "base/band.h"
#include "differences/kernel/stretch.h"

#include <polariton/material.h>

namespace Polariton::internal
{
/// What a PML has to absorb.
struct AbsorberDemand
{
  Band band;

  /// The largest reflected amplitude of any wave that arrives at up to 80 degrees.
  double reflection = 1e-6;

  /// Tangential wavenumbers that the run is known to hold. These must reflect a hundred times less.
  std::vector<double> wavenumbers;
};

struct AbsorberDesign
{
  std::vector<Kernel::Stretch> cells;

  /// The worst reflection over the demand's bound; above one if it could not be met.
  double excess;
};

/// The shortest layer found that meets the demand in this material. Rates are scaled by the
/// spacing.
AbsorberDesign
design_absorber(const AbsorberDemand &demand, const Material &material, double spacing);
} // namespace Polariton::internal

#endif
