#ifndef polariton_differences_excitation_excitation_h
#define polariton_differences_excitation_excitation_h

#include "differences/constraints/source.h"
#include "differences/initial_data/initial_data.h"
#include "light/dipole.h"
#include "light/plane_wave.h"

#include <polariton/exceptions.h>

namespace Polariton::internal
{
/// Light as it enters the grids.
template <int dim>
class Excitation
{
public:
  struct Dipole
  {
    Point<dim> position;
    std::array<double, 3> moment;
  };

  virtual ~Excitation() = default;

  /// The tangential wavenumber of a run that includes this frequency.
  virtual double
  wavenumber(double /*omega*/) const
  {
    return 0;
  }

  /// For a run over @p band, at the wavenumber of its lowest frequency.
  virtual GridSource<dim>
  create_source(const Layout<dim> &layout, const Band &band) const = 0;

  /// The power that results are shares of, per unit of wavefront for a plane wave. Zero if there is
  /// none.
  virtual double
  power(const Layout<dim> &layout, double omega) const = 0;

  Axes axes{};

  /// Whether the wavenumber depends on the frequency, so that each needs a run of its own.
  bool needs_sweep = false;

  /// For a plane wave. The direction is its angle from the x axis when it meets bodies.
  Polarization polarization = Polarization::p;
  double direction = 0;

  std::optional<Dipole> dipole;
};

template <int dim>
std::unique_ptr<Excitation<dim>>
excite_plane_wave(const PlaneWave &light, const Geometry<dim> &geometry, Log &log);

template <int dim>
std::unique_ptr<Excitation<dim>>
excite_dipole(const Dipole &light, const Geometry<dim> &geometry, Log &log);

/// A dipole is too near a surface for the grid.
struct TooCoarse : InputError
{
  TooCoarse(const InputError &error, const double spacing)
    : InputError(error)
    , spacing(spacing)
  {
  }

  /// One that works.
  double spacing;
};

/// What a pulse has to reckon with.
struct PulseDemand
{
  Band band;

  /// These reach the PMLs, and waves in them have the tangential wavenumbers.
  std::vector<const Material *> outer_media;
  std::vector<double> wavenumbers;

  /// As for Pulse.
  double transit;

  /// What the medium around the source makes of the pulse, against frequency.
  std::function<Complex(double)> transfer;
};

/**
 * A pulse for the band that keeps clear of cutoffs, where energy never leaves, and that outlasts
 * the ringing of the medium around the source.
 */
Pulse
choose_pulse(const PulseDemand &demand, const Section &section, Log &log);
} // namespace Polariton::internal

#endif
