// A shape from outside the tree. Loading this library adds the geometry model `egg`, and the
// subsections `Egg NAME` of the model `bodies`.

#include <polariton/shape.h>

#include <cmath>

namespace
{
using Polariton::Quantity;

class Egg : public Polariton::Shape
{
public:
  static void
  declare_parameters(const Polariton::Section &section)
  {
    section.declare("Radius", "", "Half the length, and half the width at the middle.");
    section.declare("Taper", "0.15", "How much narrower the egg gets towards +x; 0 is a circle.");
  }

  explicit Egg(const Polariton::Section &section)
    : radius(section.positive("Radius", Quantity::length))
    , taper(section.quantity("Taper", Quantity::number))
  {
    if (std::abs(taper) > 0.5)
      section.refuse("Taper", "the tip would be too sharp. Write a value from -0.5 to 0.5.");
  }

  std::array<double, 2>
  point(const double t) const override
  {
    const double angle = 2 * Polariton::Units::pi * t;
    return {{radius * std::cos(angle), radius * std::sin(angle) * (1 - taper * std::cos(angle))}};
  }

private:
  double radius;
  double taper;
};

const bool registered =
  Polariton::register_shape<Egg>("egg", "a wire that is narrower at one end.");
} // namespace
