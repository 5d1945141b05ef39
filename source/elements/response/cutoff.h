#ifndef polariton_elements_response_cutoff_h
#define polariton_elements_response_cutoff_h

#include "elements/space/space.h"

namespace Polariton::internal::Elements
{
/**
 * A continuous function on a mesh, linear along each axis of a cell, that is 1 but for a ramp down
 * to 0 at some cells. A product with it turns an integral over their faces into one over a volume,
 * which converges twice as fast and needs no normals.
 */
class Cutoff
{
public:
  struct Value
  {
    double value;

    /// In local axes.
    Position gradient;
  };

  /// It is 1 around a dipole, unless that lies in one of the @p is_blocked cells.
  Cutoff(const Space &space, const std::function<bool(const Space::Cell &)> &is_blocked);

  /// At the point (ξ, η, t) of the unit cell, where ξ and η have these @p gradients.
  Value
  at(const Space::Cell &cell,
     const Position &reference,
     const std::array<Complex, 2> &gradients) const;

  /// At each of a cell's Gauss points.
  std::vector<Value>
  on(const Space::Cell &cell) const;

  /// The least and the greatest on a cell.
  std::pair<double, double>
  range(const Space::Cell &cell) const;

private:
  /// Those of the bottom come first.
  std::array<std::size_t, 8>
  corners(const Space::Cell &cell) const;

  Position
  place(std::size_t node) const;

  /// The distance from a blocked node at which the function reaches 1: at most @p ramp.
  double
  ramp_from(const Position &blocked, double ramp) const;

  const Space &space;

  /// At each vertex of the plane, for each end of an extruded layer.
  std::vector<double> values;
};

/// Whether a cell comes much nearer to the dipole than any other material does.
bool
is_near_emitter(const Space &space, const Space::Cell &cell);
} // namespace Polariton::internal::Elements

#endif
