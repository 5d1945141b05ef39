#include "shape/outline.h"

#include <cmath>

namespace Polariton::internal
{
namespace
{
class Ellipse : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Semi-axes", "", "Along x and along y.");
  }

  explicit Ellipse(const Section &section)
    : semi_axes(section.list("Semi-axes", Quantity::length))
  {
    if (semi_axes.size() != 2 || semi_axes[0] <= 0 || semi_axes[1] <= 0)
      section.refuse("Semi-axes", "give two positive lengths.");
    outline = Outline({ellipse(semi_axes[0], semi_axes[1])});
  }

  std::array<double, 2>
  point(const double t) const override
  {
    return {
      {semi_axes[0] * std::cos(2 * Units::pi * t), semi_axes[1] * std::sin(2 * Units::pi * t)}};
  }

private:
  std::vector<double> semi_axes;
};

const bool registered = register_shape<Ellipse>("ellipse", "a wire of elliptic cross-section.");
} // namespace
} // namespace Polariton::internal
