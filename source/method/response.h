#ifndef polariton_method_response_h
#define polariton_method_response_h

#include "light/host_wave.h"
#include "numerics/frame.h"

namespace Polariton::internal
{
/**
 * The sources that radiate into the bare host what a scene does: the dipole, if there is one, and
 * the currents that the field drives wherever the scene differs from the host. They are moments on
 * a few grids of points, which is all that a smooth wave can tell of them.
 */
struct Currents
{
  /// The points `xs[i]`, `laterals[j]` within one layer of the host.
  struct Grid
  {
    unsigned int layer;
    std::vector<double> xs;
    std::vector<Complex> laterals;

    /// What multiplies a wave's field and its curl, at `j * xs.size() + i`.
    std::vector<FieldValue> weights;
  };

  /**
   * The integral of the sources times a wave, which must have the azimuth 0, after turning the wave
   * to each of @p azimuths. By reciprocity this is the far field where the wave comes from.
   */
  std::vector<Complex>
  reactions(const HostWave &wave, const std::vector<double> &azimuths) const;

  std::vector<Grid> grids;

  /// The highest harmonic in the azimuth that the far field has, if that is known.
  std::optional<int> highest_order;

  /// The axes that the grids and the waves are in. Only a uniform host allows others than its own.
  Frame frame = {};
};

/// What a method has found at one frequency, for a source of unit strength.
struct Response
{
  double omega;

  /// The error to which integrals over directions are worth taking.
  double tolerance = 0;
  Currents currents = {};

  /// The power that each body absorbs.
  std::vector<double> absorbed = {};

  /// The moment of a dipole times the field that the scene sends back to it.
  Complex reaction_on_dipole = 0;
};
} // namespace Polariton::internal

#endif
