#ifndef polariton_light_light_h
#define polariton_light_light_h

#include "base/log.h"
#include "light/stack.h"
#include "scene/scene.h"

namespace Polariton::internal
{
/// A wave of unit amplitude, whose phase is zero at the origin.
struct PlaneWave
{
  /// The part of the wave vector along the layers, in the plane of incidence.
  double
  tangential_wavenumber(double omega) const;

  /// The power for each area of the layers or, if it meets lone bodies, of its own front.
  double
  intensity(double omega) const;

  /// The medium in which the angle is measured.
  const Material *medium;
  Polarization polarization = Polarization::p;

  /// From the x axis towards the direction of `azimuth`, which turns from y towards z.
  double angle = 0;
  double azimuth = 0;

  /// In place of the angle.
  double fixed_wavenumber = 0;

  /// Whether it is the mean of p and s.
  bool is_unpolarized = false;
  bool meets_lone_bodies = false;

  /// Whether its phase along a periodic scene changes with the frequency.
  bool
  has_varying_phase() const
  {
    return angle != 0 && !meets_lone_bodies;
  }
};

/// The polarisation ε0 δ(x - position) times a unit vector: a point, a line or a sheet.
struct Dipole
{
  Position position;
  std::array<double, 3> moment;
};

/// What drives a problem that has a spectrum: one of the two.
struct Light
{
  /// Whether the field has a part in the x-y plane, for p, or along z, for s. In 3D it has both.
  bool
  excites(Polarization polarization, int dim) const;

  Section section;
  std::optional<PlaneWave> wave = {};
  std::optional<Dipole> dipole = {};
};

void
declare_light(const Section &source);

/// Refuses light that no method can send into the scene.
Light
read_light(const Section &source, const Scene &scene, const Band &band, Log &log);

/// Of a half-space that is transparent at only some of the frequencies, or only just fails to be.
void
warn_of_lossy_half_spaces(const Scene &scene, const std::vector<double> &frequencies, Log &log);

/// The real part of the wavenumber.
double
wavenumber_in(const Material &material, double omega);
} // namespace Polariton::internal

#endif
