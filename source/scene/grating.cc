#include "input/expression.h"
#include "scene/models.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// One period of the face. It runs towards -y, so that its normal points at the light.
class Profile : public Shape
{
public:
  explicit Profile(const Section &section)
    : period(section.positive("Period", Quantity::length))
    , depth(section.quantity("Depth", Quantity::length))
    , smoothing_length(section.has("Smoothing") ? section.positive("Smoothing", Quantity::length)
                                                : 0)
  {
    if (section.has("Profile"))
      formula.emplace(section, "Profile", "u,unused1,unused2,unused3", 1);
  }

  std::array<double, 2>
  point(const double t) const override
  {
    const double phase = 2 * pi * (0.5 - t);
    return {{depth / 2 * (formula ? (*formula)({{phase, 0, 0}}, 0, 0) : std::cos(phase)),
             period * (0.5 - t)}};
  }

  double
  smoothing() const override
  {
    return smoothing_length;
  }

  double period;

private:
  double depth;
  double smoothing_length;
  std::optional<Expression> formula;
};

struct Grating : SceneModel
{
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Materials", "",
                    "The medium that light comes from, any coatings, and the substrate, which may "
                    "be `conductor`.");
    section.declare("Thicknesses", "", "Of the coatings, which follow the face of the substrate.");
    section.declare("Period", "", "Along y.");
    section.declare("Depth", "", "The face of the substrate is x = Depth / 2 times the profile.");
    section.declare("Profile", "",
                    "A continuous formula in the phase u = 2π y / Period; by default `cos(u)`.");
    section.declare("Smoothing", "", "A length over which the corners of a profile are rounded.");
    section.declare(
      "Padding", "",
      "The depth kept on each side, beyond the grooves and the probes; at least 11 cells.");
    section.declare(
      "Boundaries", "",
      "At the two ends, as for the box; absorbing by default. The sides are periodic.");
  }

  Grating(const Section &section, const SceneInput &input)
    : SceneModel(section)
  {
    if (input.dim.value_or(2) != 2)
      section.refuse("", "a grating has two dimensions. Set 'Dimension = 2'; for a lattice, write "
                         "prisms in the model 'bodies'.");
    read_walls(section, scene);
    scene.walls[1] = Wall::periodic;
    if (scene.walls[0] == Wall::periodic)
      section.refuse("Boundaries", "the two ends of a grating cannot be periodic.");
    read_padding(section, scene);

    const auto profile = std::make_shared<Profile>(section);
    const double period = scene.size[1] = profile->period;
    if (std::abs(profile->point(1)[0] - profile->point(0)[0]) > 1e-9 * period)
      section.refuse("Profile",
                     "the values at u = -pi and u = pi differ. Give a periodic profile.");
    require_continuous(section, "Profile", *profile);
    Body body = {section, "grating", section.has("Profile") ? "profile" : "sinusoid",
                 Body::Form::relief, profile};
    body.outline = Outline::of(profile, {0, -period});

    const std::vector<const Material *> materials = input.materials.list(section, "Materials");
    const std::vector<double> thicknesses = section.list("Thicknesses", Quantity::length);
    if (materials.size() != thicknesses.size() + 2 ||
        std::count(materials.begin(), materials.end() - 1, nullptr) > 0)
      section.refuse(
        "Materials",
        "name two more materials than there are thicknesses. Only the last may be 'conductor'.");
    body.materials.assign(materials.rbegin(), materials.rend() - 1);
    for (auto thickness = thicknesses.rbegin(); thickness != thicknesses.rend(); ++thickness)
      {
        if (*thickness <= 0)
          section.refuse("Thicknesses", "each must be positive.");
        body.offsets.push_back(body.offsets.back() + *thickness);
      }

    // The host's own face lies within the substrate, clear of the grooves.
    const Bounds &grooves = body.outline.bounds;
    scene.host.materials = {materials.front(), materials.back()};
    scene.host.faces = {grooves.upper.real() +
                        std::max(0.3 * grooves.size().real(), 0.02 * period)};
    scene.bodies = {body};
  }
};

const bool registered =
  SceneModel::Plugins::add<Grating>("grating", "a face that is periodic along y.");
} // namespace
} // namespace Polariton::internal
