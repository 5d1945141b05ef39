// Solids with an axis along x. Each is an outline in x and r, of which only r >= 0 counts.

#include "shape/catalogue.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
class Sphere : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    shape_kinds().at("cylinder").declare(section);
  }

  explicit Sphere(const Section &section)
    : circles(shape_kinds().at("cylinder").create(section))
  {
    outline = Outline::of(circles);
  }

  std::vector<double>
  offsets() const override
  {
    return circles->offsets();
  }

private:
  std::shared_ptr<const Shape> circles;
};

class Spheroid : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Semi-axes", "", "Along x, and across it.");
  }

  explicit Spheroid(const Section &section)
  {
    outline = Outline::of(shape_kinds().at("ellipse").create(section));
  }
};

class Rod : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Length", "", "Along x, with the two hemispheres at its ends.");
    section.declare("Radius", "", "Of the shaft and of the ends.");
  }

  explicit Rod(const Section &section)
  {
    const double radius = section.positive("Radius", Quantity::length);
    const double half = section.positive("Length", Quantity::length) / 2 - radius;
    if (half < -1e-9 * radius)
      section.refuse("Length", "this includes the two ends, so it is at least twice the radius.");
    const Complex up(0, radius);
    outline = half < 1e-9 * radius
                ? Outline({Arc::circle(0, radius, 2 * pi)})
                : Outline({Arc::circle(half, -up, pi), Arc::line(half + up, -half + up),
                           Arc::circle(-half, up, pi), Arc::line(-half - up, half - up)});
  }
};

class Revolved : public ExactShape
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Points", "",
                    "Items `x, r`: the corners of a polygon that is turned about the axis r = 0.");
    section.declare("Corner radius", "", "Of every edge and tip; 0 by default.");
  }

  explicit Revolved(const Section &section)
  {
    std::vector<Complex> corners = read_corners(section, "Points");
    const auto is_on_axis = [](const Complex corner) { return corner.imag() == 0; };
    for (const Complex corner : corners)
      if (corner.imag() < 0)
        section.refuse(
          "Points",
          "the second part of each item is a distance from the axis, which cannot be negative.");

    // Together with its mirror image, a polygon with one side on the axis has the solid's own tips.
    for (std::size_t turn = 0; turn < corners.size(); ++turn)
      {
        if (is_on_axis(corners.front()) && is_on_axis(corners.back()) &&
            std::count_if(corners.begin(), corners.end(), is_on_axis) == 2)
          {
            for (std::size_t i = corners.size() - 2; i > 0; --i)
              corners.push_back(std::conj(corners[i]));
            outline = read_polygon(section, corners);
            return;
          }
        std::rotate(corners.begin(), corners.begin() + 1, corners.end());
      }
    outline =
      read_polygon(section, corners, [&](const std::size_t i) { return !is_on_axis(corners[i]); });
  }
};

const bool registered =
  add_shape<Sphere>("sphere", "a ball, or concentric shells.", true) &&
  add_shape<Spheroid>("spheroid", "an ellipse that is turned about x.", true) &&
  add_shape<Rod>("rod", "a cylinder along x with round ends.", true) &&
  add_shape<Revolved>("revolved", "a polygon that is turned about x.", true);
} // namespace
} // namespace Polariton::internal
