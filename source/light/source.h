#ifndef polariton_light_source_h
#define polariton_light_source_h

#include "base/log.h"
#include "input/registry.h"
#include "light/stack.h"
#include "scene/scene.h"

namespace Polariton::internal
{
/// The field of a source at one frequency, known in closed form. The unknown is what a scene adds.
class IncidentField
{
public:
  virtual ~IncidentField() = default;

  /// Continued from one layer of the host. Points in a row tend to have one x.
  virtual FieldValue
  at(const Position &point, unsigned int host_layer) = 0;
};

/// The polarisation ε0 δ(x - position) times a unit vector: a point, a line or a sheet.
struct Emitter
{
  Position position;
  std::array<double, 3> moment;
};

/// A plane normal to y or z that maps a source onto itself.
struct SourceMirror
{
  /// Whether the tangential E vanishes on it (PEC), and not the tangential H (PMC).
  bool is_electric;

  /// None if any will do.
  std::optional<double> position;
};

/// How a source splits into azimuthal orders about an axis along x.
struct AzimuthalExpansion
{
  /// The direction y + iz from the axis in which φ is zero.
  Complex meridian = 1;

  /// If the series ends.
  std::optional<int> last_order;

  /// Whether an order has a part that is even in φ, and one that is odd.
  std::function<std::array<bool, 2>(int order)> parities = [](int /*order*/) {
    return std::array{true, true};
  };
};

/**
 * What drives a problem that has a spectrum: a plugin of `Source/Model name`. It gives its field
 * and the power that results are shares of. The other functions tell of its symmetries, which make
 * a solve cheaper, and their defaults claim none.
 */
class Source
{
public:
  using Plugins = Registry<Source, const Scene &, const Band &, Log &>;

  explicit Source(Section section)
    : section(std::move(section))
  {
  }

  virtual ~Source() = default;

  /// It may refer to the @p scene.
  virtual std::unique_ptr<IncidentField>
  incident_field(const Scene &scene, double omega) const = 0;

  /// An intensity, or a power.
  virtual double
  power(const Scene &scene, double omega) const = 0;

  /// The material in which the incident field solves Maxwell's equations, within a layer of the
  /// host.
  virtual const Material *
  medium(const Scene &scene, const unsigned int host_layer) const
  {
    return scene.host.materials[host_layer];
  }

  /// If the field is singular at a point within the scene.
  virtual const Emitter *
  emitter() const
  {
    return nullptr;
  }

  /// Whether the field has a part in the x-y plane, for p (TM), or along z, for s (TE).
  virtual bool
  excites(Polarization /*polarization*/, int /*dim*/) const
  {
    return true;
  }

  /// ky + i kz, if the field has one phase along the layers. On a lattice this is the Bloch vector.
  virtual Complex
  lateral_wave_vector(double /*omega*/) const
  {
    return 0;
  }

  /// Whether its Bloch phases change with the frequency.
  virtual bool
  has_varying_phase() const
  {
    return false;
  }

  /// The angle about x, from y towards z, of the plane in which to show patterns and maps.
  virtual double
  plane_of_incidence() const
  {
    return 0;
  }

  virtual std::optional<SourceMirror>
  mirror(const Scene & /*scene*/, int /*normal*/, double /*omega*/) const
  {
    return std::nullopt;
  }

  /// @p axis is y + iz.
  virtual AzimuthalExpansion
  about(Complex /*axis*/) const
  {
    return {};
  }

  /// A bound on the wavenumbers of the field along the layers.
  virtual double
  largest_lateral_wavenumber(const Scene &scene, double omega) const;

  /// If it is incoherent: the sources whose powers are averaged, by the endings of their files.
  virtual std::map<std::string, std::shared_ptr<const Source>>
  incoherent_parts() const
  {
    return {};
  }

  Section section;
};

/// The mirror that keeps a field with this direction, if that lies along the @p normal or across
/// it.
std::optional<SourceMirror>
mirror_of(const Amplitude &direction, int normal, std::optional<double> position);

/// The real part of the wavenumber.
double
wavenumber_in(const Material &material, double omega);
} // namespace Polariton::internal

#endif
