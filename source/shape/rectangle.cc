#include "shape/outline.h"

#include <algorithm>
#include <cmath>

namespace Polariton::internal
{
namespace
{
class Rectangle : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Size", "", "Along x and along y.");
    section.declare("Corner radius", "",
                    "Of the four corners; 0 by default. Differences blend each arc into the sides, "
                    "which moves the outline "
                    "by at most 2.5% of this radius.");
  }

  explicit Rectangle(const Section &section)
    : size(section.list("Size", Quantity::length))
    , radius(read_corner_radius(section))
  {
    if (size.size() != 2 || size[0] <= 0 || size[1] <= 0)
      section.refuse("Size", "give two positive lengths.");
    if (2 * radius > std::min(size[0], size[1]))
      section.refuse("Corner radius", "this can be at most half the shorter side.");
    const Complex corner(size[0] / 2, size[1] / 2);
    outline = read_polygon(section, {corner, -std::conj(corner), -corner, std::conj(corner)});
  }

  /// One quarter is half a side, an arc and half a side, at unit speed; the others mirror it.
  std::array<double, 2>
  point(const double t) const override
  {
    if (radius == 0)
      return ExactShape::point(t);
    const double x = size[0] / 2 - radius;
    const double y = size[1] / 2 - radius;
    const double arc = radius * Units::pi / 2;
    const double s = 4 * std::abs(t - std::round(2 * t) / 2) * (y + arc + x);
    const double angle = std::clamp(s - y, 0., arc) / radius;
    return {
      {(t > 0.25 && t < 0.75 ? -1 : 1) * (x + radius * std::cos(angle) - std::max(s - y - arc, 0.)),
       (t > 0.5 ? -1 : 1) * (std::min(s, y) + radius * std::sin(angle))}};
  }

  double
  smoothing() const override
  {
    return radius / 4;
  }

private:
  std::vector<double> size;
  double radius;
};

const bool registered =
  register_shape<Rectangle>("rectangle", "a strip with sharp or rounded corners.");
} // namespace
} // namespace Polariton::internal
