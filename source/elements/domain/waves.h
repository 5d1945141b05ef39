#ifndef polariton_elements_domain_waves_h
#define polariton_elements_domain_waves_h

#include "elements/domain/domain.h"
#include "elements/domain/pml.h"

namespace Polariton::internal::Elements
{
/// The waves in a domain: how fine they need its mesh to be, and what its PMLs must take.
class Waves
{
public:
  explicit Waves(const Domain &domain);

  /// The shortest wave that travels in a medium. In a metal that is the host's.
  double
  wavelength(const Medium &medium) const;

  /// The depth within which the field changes in a metal; infinite in other media.
  double
  skin_depth(const Medium &medium) const;

  /// The wavelength of the host's plasmons, made longer as they fade with the @p distance from the
  /// bodies.
  double
  plasmon_wavelength(double distance) const;

  /// Those that meet one of the six walls, for a PML with this @p tolerance.
  std::vector<OutgoingWave>
  meeting(int side, double tolerance) const;

  /// Along u, v and w.
  std::array<CoordinateStretch, 3> stretches;

private:
  struct Scales
  {
    double wavelength;
    double skin_depth;
  };

  /// The wave with this wavenumber along the wall.
  OutgoingWave
  wave_in(const Material &material, double omega, double along, double least_slope = 0) const;

  std::vector<OutgoingWave>
  diffracted(const Material &material, double tolerance) const;

  const Domain &domain;
  std::map<const Material *, Scales> scales;
  std::vector<OutgoingWave> plasmons;
};
} // namespace Polariton::internal::Elements

#endif
