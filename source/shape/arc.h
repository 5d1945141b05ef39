#ifndef polariton_shape_arc_h
#define polariton_shape_arc_h

#include "base/numbers.h"

#include <functional>
#include <limits>
#include <memory>
#include <vector>

namespace Polariton::internal
{
/// A rectangle of the complex plane that grows to hold points.
struct Bounds
{
  void
  include(Complex point);

  void
  include(const Bounds &other);

  /// Zero for a point inside.
  double
  distance(Complex point) const;

  bool
  overlaps(const Bounds &other, double margin) const;

  Complex
  centre() const
  {
    return (lower + upper) / 2.;
  }

  Complex
  size() const
  {
    return upper - lower;
  }

  Complex lower = {1e300, 1e300};
  Complex upper = {-1e300, -1e300};
};

/**
 * A smooth piece of an outline, as a point of the complex plane for each t from 0 to 1. Straight
 * and circular ones stay exact under all operations. Its normal points to the right.
 */
class Arc
{
public:
  /// The point of an arc that is nearest to another.
  struct Foot
  {
    double t;

    /// Positive on the side of the normal.
    double distance;
  };

  static Arc
  line(Complex from, Complex to);

  /// From `centre + arm`, anticlockwise through the angle @p turn.
  static Arc
  circle(Complex centre, Complex arm, double turn);

  /// A closed one must have the period 1. @p n_samples points must show its shape.
  Arc(std::function<Complex(double)> point, bool is_closed, int n_samples);

  Complex
  operator()(double t) const;

  /// The derivative by t.
  Complex
  tangent(double t) const;

  Complex
  normal(double t) const;

  /// Positive where it turns left.
  double
  curvature(double t) const;

  Foot
  foot(Complex point) const;

  /// The ends may be in any order. For a closed arc they may lie beyond 1.
  Arc
  part(double from, double to) const;

  /// Turned about the origin by the phase of @p rotation, and then shifted.
  Arc
  moved(Complex rotation, Complex shift) const;

  /// The parallel curve on the side of the normal.
  Arc
  offset(double distance) const;

  bool
  is_straight() const
  {
    return !general && turn == 0;
  }

  bool is_closed = false;

  /// At equal steps of t, with both ends.
  std::vector<Complex> samples;
  Bounds bounds;
  double length = 0;

private:
  Arc() = default;

  void
  tabulate(int n_samples);

  void
  place_knots();

  double
  general_foot(Complex point) const;

  /// The t of the nearest point between @p low and @p high, from a first guess.
  double
  foot_between(Complex point, double low, double high, double t) const;

  /// The samples of a general arc, and more around a tip, so that their polygon turns gently.
  struct Knot
  {
    double t;
    Complex place;
  };
  std::vector<Knot> knots;

  /// Without this, the arc is `origin + arm t` or, if it turns, `origin + arm exp(i turn t)`.
  std::shared_ptr<const std::function<Complex(double)>> general;
  Complex origin;
  Complex arm;
  double turn = 0;
};

/// About the origin.
Arc
ellipse(double semi_axis_x, double semi_axis_y);
} // namespace Polariton::internal

#endif
