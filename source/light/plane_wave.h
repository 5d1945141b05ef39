#ifndef polariton_light_plane_wave_h
#define polariton_light_plane_wave_h

#include "light/host_wave.h"

namespace Polariton::internal
{
/// A wave of unit amplitude, whose phase is zero at the origin.
class PlaneWave : public Source
{
public:
  static void
  declare_parameters(const Section &section);

  PlaneWave(const Section &section, const Scene &scene, const Band &band, Log &log);

  /// The part of the wave vector along the layers, in the plane of incidence.
  double
  tangential_wavenumber(double omega) const;

  /// The power for each area of the layers or, if it meets lone bodies, of its own front.
  double
  intensity(double omega) const;

  /// With all that the bare @p host makes of it.
  HostWave
  in(const Host &host, double omega) const;

  std::unique_ptr<IncidentField>
  incident_field(const Scene &scene, double omega) const override;

  double
  power(const Scene & /*scene*/, const double omega) const override
  {
    return intensity(omega);
  }

  bool
  excites(const Polarization which, const int dim) const override
  {
    return dim == 3 || which == polarization;
  }

  Complex
  lateral_wave_vector(const double omega) const override
  {
    return tangential_wavenumber(omega) * std::polar(1., azimuth);
  }

  bool
  has_varying_phase() const override
  {
    return angle != 0 && !meets_lone_bodies;
  }

  double
  plane_of_incidence() const override
  {
    return azimuth;
  }

  std::optional<SourceMirror>
  mirror(const Scene &scene, int normal, double omega) const override;

  AzimuthalExpansion
  about(Complex axis) const override;

  double
  largest_lateral_wavenumber(const Scene & /*scene*/, const double omega) const override
  {
    return std::abs(tangential_wavenumber(omega));
  }

  std::map<std::string, std::shared_ptr<const Source>>
  incoherent_parts() const override;

  /// The medium in which the angle is measured.
  const Material *cover;
  Polarization polarization = Polarization::p;

  /// From the x axis towards the direction of `azimuth`, which turns from y towards z.
  double angle = 0;
  double azimuth = 0;

  /// In place of the angle.
  double fixed_wavenumber = 0;

  /// Whether it is the mean of p and s.
  bool is_unpolarized = false;
  bool meets_lone_bodies;
};
} // namespace Polariton::internal

#endif
