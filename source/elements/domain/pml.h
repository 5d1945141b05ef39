#ifndef polariton_elements_domain_pml_h
#define polariton_elements_domain_pml_h

#include "base/numbers.h"

#include <vector>

namespace Polariton::internal::Elements
{
/// Multiplies lengths by 1 + rate / (shift + s), with s = -iω.
struct CoordinateStretch
{
  Complex
  operator()(const Complex s) const
  {
    return 1. + rate / (shift + s);
  }

  double rate = 0;
  double shift = 0;
};

/// A wave exp(-γx) that meets a PML, and how much its echo matters.
struct OutgoingWave
{
  double omega;
  Complex decay;
  double weight;
};

/**
 * A perfectly matched layer (PML): stretched cells beyond a wall. With p Gauss points along the
 * stretch, a cell of degree p reflects nothing at its faces, and passes a wave with the Padé
 * approximant of its exponential (Guddati, Druskin and Vaziri Astaneh, 2016). So the echo of any
 * cells is known, and a few of geometrically growing width serve near fields, travelling waves and
 * grazing orders alike.
 */
struct PerfectlyMatchedLayer
{
  PerfectlyMatchedLayer() = default;

  /// The fewest cells that keep each weighted echo below @p tolerance, as far as that can be done.
  /// Around an axis, waves are no plain exponentials, and a cell must be narrower than the @p
  /// radius that it starts at.
  PerfectlyMatchedLayer(std::vector<OutgoingWave> waves,
                        const CoordinateStretch &stretch,
                        int degree,
                        double tolerance,
                        double radius);

  std::vector<double> widths;

  /// The largest weighted echo.
  double echo = 0;
};
} // namespace Polariton::internal::Elements

#endif
