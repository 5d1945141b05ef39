#ifndef polariton_light_host_wave_h
#define polariton_light_host_wave_h

#include "light/source.h"

namespace Polariton::internal
{
/// One of the two half-spaces of a host.
enum class Side
{
  front, ///< x < 0
  back
};

/**
 * A plane wave with all that the bare host makes of it: a profile along x, times a phase along the
 * layers. It is both the field that lights a scene and, by reciprocity, the weight that gives the
 * far field in the direction that it comes from.
 *
 * The wave arrives with unit amplitude, and with zero phase where the x axis meets the first face
 * on its way, or at the origin if there is none.
 */
class HostWave
{
public:
  /// The wave vector along the layers is @p tangential times the direction of @p azimuth.
  HostWave(const Host &host,
           double omega,
           Side side,
           double tangential,
           double azimuth,
           Polarization polarization);

  /// On the x axis, continued from this layer. Zero in a conductor, and behind one.
  FieldValue
  profile(double x, unsigned int layer) const;

  /// The factor by which the field at y + iz differs from the profile.
  Complex
  phase(const Complex lateral) const
  {
    const double angle = dot(lateral_wave_vector, lateral);
    return std::polar(lateral_fading == 0 ? 1 : std::exp(-lateral_fading * angle), angle);
  }

  FieldValue
  at(const Position &point, unsigned int layer) const;

  /// The E of the wave that arrives.
  Amplitude
  incident() const;

  /// The E of the wave that leaves on a side, where the x axis meets the face there.
  Amplitude
  outgoing(Side exit) const;

  /// ky + i kz
  Complex lateral_wave_vector;

private:
  /// From the frame in which the wave travels towards +x in the x-y plane.
  Amplitude
  turned(const Amplitude &vector, bool is_curl) const;

  unsigned int
  own_layer(unsigned int layer) const;

  const Host &host;
  double omega;
  Side side;
  double lateral_fading;
  Complex tangential;
  Complex direction;
  Polarization polarization;
  StackSolution solution;
  unsigned int n_lit_layers = 0;
};

/// The medium on a side; null for a conductor.
const Material *
medium_on(const Host &host, Side side);
} // namespace Polariton::internal

#endif
