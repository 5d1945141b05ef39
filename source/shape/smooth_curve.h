#ifndef polariton_shape_smooth_curve_h
#define polariton_shape_smooth_curve_h

#include "base/numbers.h"

#include <functional>
#include <limits>
#include <optional>
#include <vector>

namespace Polariton::internal
{
/**
 * A smooth curve in the complex plane, as a Fourier series in its arclength t, which runs from 0
 * to 1. It is closed and runs anticlockwise, or else repeats itself after a shift. Its normal
 * points to the right, so out of a closed curve.
 */
class Curve
{
public:
  /// How far a normal can go before it comes nearer to another part of the curve, and where.
  struct Reach
  {
    double distance = std::numeric_limits<double>::infinity();
    Complex place;
  };

  /**
   * `point(1)` must be `point(0) + shift`. Waves along the curve that are shorter than about
   * 2 pi @p smoothing are removed.
   */
  Curve(const std::function<Complex(double)> &point, Complex shift, double smoothing);

  /// The curve turned about the origin and then moved.
  Curve
  placed(double angle, Complex centre) const;

  /// The point at distance @p r along the normal.
  Complex
  point(double t, double r) const;

  /// The inverse of point(): t of the nearest point, and the signed distance from it.
  std::pair<double, double>
  coordinates(Complex point) const;

  /// The least and the greatest length per unit of t of the parallel curve at distance @p r.
  std::pair<double, double>
  speed_range(double r) const;

  /// Points at equal steps of t on the parallel curve at distance @p r.
  std::vector<Complex>
  outline(double r) const;

  /// Inwards, then outwards.
  const std::array<Reach, 2> &
  reach() const;

  Complex shift;

  /// Set if no series of reasonable length fits, and then the curve cannot be used.
  std::optional<Complex> corner;

private:
  /// The position and its first two derivatives.
  std::array<Complex, 3>
  derivatives(double t) const;

  void
  tabulate();

  /// Of exp(2 pi i k t), from the most negative k to the most positive.
  std::vector<Complex> coefficients;
  std::vector<std::array<Complex, 3>> samples;
  std::array<Reach, 2> reaches;
};
} // namespace Polariton::internal

#endif
