#include "differences/geometry/overlapping_grids.h"

#include <map>

namespace Polariton::internal
{
namespace
{
Curve
smooth_curve_of(const Body &body, const Complex shift)
{
  const auto refuse = [&](const std::string &cause) {
    body.section.refuse(
      "",
      cause +
        ". The field is singular at a corner, so no spacing works. Round it, or set 'Smoothing'.");
  };
  const std::vector<Arc> &arcs = body.outline.arcs;
  for (std::size_t i = 0; i + 1 < arcs.size(); ++i)
    if (std::abs(arcs[i].normal(1) - arcs[i + 1].normal(0)) > 0.01)
      refuse("the outline has a sharp corner " + format_place(body.section, arcs[i](1)));

  Curve curve(points_of(body.shape), shift, body.shape->smoothing());
  if (curve.corner)
    refuse("the outline has a corner, a break or a jump in curvature near " +
           format_place(body.section, *curve.corner));
  return curve;
}

class Curves : public Geometry<2>
{
public:
  explicit Curves(const Scene &scene)
    : Geometry<2>(scene)
  {
    domain.padding = scene.padding;
    if (scene.is_grating())
      add_grating(scene.bodies[0]);
    else
      add_bodies();
  }

  Layout<2>
  create_layout(const GridRequest<2> &request) const override
  {
    return domain.create_layout(*this, request);
  }

  double
  feature_size() const override
  {
    return finest_size;
  }

private:
  /// Number the materials from the outside inwards.
  void
  add(const Body &body, const Curve &curve)
  {
    if (std::count(body.materials.begin() + 1, body.materials.end(), nullptr) > 0)
      body.section.refuse("Materials", "only the core may be 'conductor' for differences.");
    CurvedBody &added = domain.bodies.emplace_back();
    added = {std::make_shared<Curve>(curve), body.offsets, {}};
    added.regions.resize(body.materials.size());
    for (std::size_t layer = body.materials.size(); layer-- > 0;)
      if (body.materials[layer] != nullptr)
        {
          added.regions[layer] = regions.size();
          regions.push_back(body.materials[layer]);
        }
  }

  void
  add_grating(const Body &face)
  {
    regions.resize(1);
    add(face, smooth_curve_of(face, {0, -scene.period(1)}));
    finest_size = std::min(domain.finest_feature().size, scene.period(1) / 2);
    if (finest_size <= 0)
      scene.section.refuse(
        "Thicknesses",
        "the coatings fill the grooves, so their faces have corners. Make them thinner.");
  }

  void
  add_bodies()
  {
    if (!scene.host.faces.empty())
      scene.section.refuse("Host", "differences cannot put bodies among layers.");
    if (scene.period(1) > 0)
      scene.section.refuse("", "differences cannot repeat bodies with a period.");

    // Checkpoints hold the patches in this order.
    std::vector<Body> bodies = scene.bodies;
    std::stable_sort(bodies.begin(), bodies.end(),
                     [](const Body &a, const Body &b) { return a.shape_name < b.shape_name; });
    std::map<const Shape *, Curve> curves;
    for (const Body &body : bodies)
      {
        if (curves.count(body.shape.get()) == 0)
          curves.emplace(body.shape.get(), smooth_curve_of(body, 0));
        add(body, curves.at(body.shape.get()).placed(body.rotation, body.centre));
      }

    const CurvedDomain::Feature finest = domain.finest_feature();
    finest_size = finest.size;
    if (finest_size <= 1e-5 * domain.bodies[0].curve->speed_range(0).first)
      bodies.back().section.refuse(
        "Centres", "outlines touch or cross near " + format_place(scene.section, finest.place) +
                     ". The field is singular there, so no spacing works. Leave a gap.");
    for (const CurvedBody &body : domain.bodies)
      body_size =
        std::max(body_size, body.curve->speed_range(0).first / (2 * pi) + body.offsets.back());
  }

  CurvedDomain domain;
  double finest_size = 0;
};
} // namespace

std::unique_ptr<Geometry<2>>
create_curves(const Scene &scene)
{
  return std::make_unique<Curves>(scene);
}
} // namespace Polariton::internal
