#ifndef polariton_light_dipole_h
#define polariton_light_dipole_h

#include "light/source.h"

namespace Polariton::internal
{
/// An emitter whose incident field is that in its own material alone. Its rates are Purcell
/// factors.
class Dipole : public Source, public Emitter
{
public:
  static void
  declare_parameters(const Section &section);

  Dipole(const Section &section, const Scene &scene, const Band &band, Log &log);

  std::unique_ptr<IncidentField>
  incident_field(const Scene &scene, double omega) const override;

  /// Zero if its material absorbs.
  double
  power(const Scene &scene, double omega) const override;

  const Material *
  medium(const Scene &scene, unsigned int /*host_layer*/) const override
  {
    return scene.fill_at(position).material;
  }

  const Emitter *
  emitter() const override
  {
    return this;
  }

  bool
  excites(Polarization polarization, int dim) const override;

  std::optional<SourceMirror>
  mirror(const Scene & /*scene*/, const int normal, double /*omega*/) const override
  {
    return mirror_of({{moment[0], moment[1], moment[2]}}, normal, position[normal]);
  }

  AzimuthalExpansion
  about(Complex axis) const override;
};
} // namespace Polariton::internal

#endif
