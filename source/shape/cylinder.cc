#include <polariton/shape.h>

#include <algorithm>
#include <cmath>

namespace Polariton::internal
{
namespace
{
class Cylinder : public Shape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Radii", "", "The outer radius of each material, from the core outwards.");
  }

  explicit Cylinder(const Section &section)
    : radii(section.list("Radii", Quantity::length))
  {
    if (radii.empty() || radii[0] <= 0 ||
        std::adjacent_find(radii.begin(), radii.end(), std::greater_equal<>()) != radii.end())
      section.refuse("Radii", "give positive radii in ascending order, from the core outwards.");
  }

  std::array<double, 2>
  point(const double t) const override
  {
    return {{radii[0] * std::cos(2 * Units::pi * t), radii[0] * std::sin(2 * Units::pi * t)}};
  }

  std::vector<double>
  offsets() const override
  {
    std::vector<double> distances(radii.begin() + 1, radii.end());
    for (double &distance : distances)
      distance -= radii[0];
    return distances;
  }

private:
  std::vector<double> radii;
};

const bool registered =
  register_shape<Cylinder>("cylinder", "a wire or a tube of concentric layers.");
} // namespace
} // namespace Polariton::internal
