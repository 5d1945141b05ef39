#include "base/expression.h"
#include "differences/geometry/overlapping_grids.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class Grating : public Geometry<dim>
{
public:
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
                    "A smooth formula in the phase u = 2π y / Period; by default `cos(u)`.");
    section.declare("Smoothing", "", "A length over which the corners of a profile are rounded.");
    section.declare(
      "Padding", "",
      "The depth kept on each side, beyond the grooves and the probes; at least 11 cells.");
    section.declare(
      "Boundaries", "",
      "At the two ends, as for the box; absorbing by default. The sides are periodic.");
  }

  Grating(const Section &section, MaterialCatalogue &materials)
  {
    if (dim != 2)
      refuse_curves(section, dim);
    this->kind = Geometry<dim>::Kind::grating;
    std::array<Boundary, dim> open{};
    open.fill(Boundary::absorbing);
    this->boundaries = read_boundaries<dim>(section, open);
    this->boundaries.back() = Boundary::periodic;
    if (this->boundaries[0] == Boundary::periodic)
      section.refuse("Boundaries", "the two ends of a grating cannot be periodic.");
    domain.padding = section.has("Padding") ? section.positive("Padding", Quantity::length) : 0;

    const double period = this->size[dim - 1] = section.positive("Period", Quantity::length);
    const double depth = section.quantity("Depth", Quantity::length);
    CurvedBody body = {read_face(section, period, depth), {0}, {}};
    read_layers(section, materials, body);
    domain.bodies = {body};
    if (feature_size() <= 0)
      section.refuse(
        "Thicknesses",
        "the coatings fill the grooves, so their faces have corners. Make them thinner.");
    if (!section.has("Profile") && body.offsets.size() == 1)
      this->dimensions = {depth};
  }

  Layout<dim>
  create_layout([[maybe_unused]] const GridRequest<dim> &request) const override
  {
    if constexpr (dim == 2)
      return domain.create_layout(*this, request);
    return {};
  }

  double
  feature_size() const override
  {
    return std::min(domain.finest_feature().size, this->size[dim - 1] / 2);
  }

private:
  /// It runs towards -y, so that its normal points at the light.
  static std::shared_ptr<const Curve>
  read_face(const Section &section, const double period, const double depth)
  {
    std::optional<Expression> profile;
    if (section.has("Profile"))
      profile.emplace(section, "Profile", "u,unused1,unused2,unused3", 1);
    const auto point = [&](const double t) {
      const double phase = 2 * pi * (0.5 - t);
      return Complex(depth / 2 * (profile ? (*profile)({{phase, 0, 0}}, 0, 0) : std::cos(phase)),
                     period * (0.5 - t));
    };
    if (std::abs(point(1).real() - point(0).real()) > 1e-9 * period)
      section.refuse("Profile",
                     "the values at u = -pi and u = pi differ. Give a periodic profile.");
    const double smoothing =
      section.has("Smoothing") ? section.positive("Smoothing", Quantity::length) : 0;
    auto curve = std::make_shared<Curve>(point, Complex(0, -period), smoothing);
    require_smooth(*curve, section, "Profile");
    return curve;
  }

  void
  read_layers(const Section &section, MaterialCatalogue &materials, CurvedBody &body)
  {
    this->regions = materials.list(section, "Materials");
    const std::vector<double> thicknesses = section.list("Thicknesses", Quantity::length);
    if (this->regions.size() != thicknesses.size() + 2 ||
        std::count(this->regions.begin(), this->regions.end() - 1, nullptr) > 0)
      section.refuse(
        "Materials",
        "name two more materials than there are thicknesses. Only the last may be 'conductor'.");

    for (auto region = static_cast<unsigned int>(this->regions.size()) - 1; region > 0; --region)
      body.regions.push_back(this->regions[region] != nullptr ? std::optional(region)
                                                              : std::nullopt);
    for (auto thickness = thicknesses.rbegin(); thickness != thicknesses.rend(); ++thickness)
      {
        if (*thickness <= 0)
          section.refuse("Thicknesses", "each must be positive.");
        body.offsets.push_back(body.offsets.back() + *thickness);
      }
    this->ends_in_conductor = this->regions.back() == nullptr;
    if (this->ends_in_conductor)
      this->regions.pop_back();
  }

  CurvedDomain domain;
};

const bool registered =
  register_plugin<Grating>("grating", "a smooth face that is periodic along y.");
} // namespace
} // namespace Polariton::internal
