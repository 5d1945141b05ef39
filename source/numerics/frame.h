#ifndef polariton_numerics_frame_h
#define polariton_numerics_frame_h

#include "base/numbers.h"

namespace Polariton::internal
{
/// Three orthonormal axes, right-handed, and what vectors are in them.
struct Frame
{
  /// The frame whose first axis is the unit vector @p direction, turned there by the shortest way.
  static Frame
  along(const Position &direction)
  {
    const auto [x, y, z] = direction;
    const Complex way = std::polar(1., std::atan2(z, y));
    const double c = way.real();
    const double s = way.imag();
    return {{{direction,
              {{-y, x * c * c + s * s, (x - 1) * c * s}},
              {{-z, (x - 1) * c * s, x * s * s + c * c}}}}};
  }

  /// The components along the axes.
  Position
  into(const Position &vector) const
  {
    return {{dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)}};
  }

  /// The vector that has these components.
  template <typename Number>
  std::array<Number, 3>
  out_of(const std::array<Number, 3> &components) const
  {
    std::array<Number, 3> vector = {};
    for (int axis = 0; axis < 3; ++axis)
      for (int own = 0; own < 3; ++own)
        vector[axis] += components[own] * axes[own][axis];
    return vector;
  }

  std::array<Position, 3> axes = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
};
} // namespace Polariton::internal

#endif
