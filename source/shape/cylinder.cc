#include "shape/outline.h"

#include <algorithm>
#include <cmath>

namespace Polariton::internal
{
namespace
{
class Cylinder : public ExactShape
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
    outline = Outline({Arc::circle(0, radii[0], 2 * pi)});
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
