#include "shape/catalogue.h"

namespace Polariton::internal
{
namespace
{
class Polygon : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Points", "", "Items `x, y`: the corners, in order along the outline.");
    section.declare("Corner radius", "", "Of every corner, as for the rectangle; 0 by default.");
  }

  explicit Polygon(const Section &section)
    : radius(read_corner_radius(section))
  {
    outline = read_polygon(section, read_corners(section, "Points"));
  }

  double
  smoothing() const override
  {
    return radius / 4;
  }

private:
  double radius;
};

const bool registered =
  add_shape<Polygon>("polygon", "straight sides, with sharp or rounded corners.", false);
} // namespace
} // namespace Polariton::internal
