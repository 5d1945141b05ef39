#include "differences/geometry/overlapping_grids.h"

#include <polariton/shape.h>

namespace Polariton::internal
{
namespace
{
using Shapes = Registry<Shape>;

void
declare_body(const Section &section, const Shapes::Entry &shape)
{
  shape.declare(section);
  section.declare("Materials", "",
                  "From the core outwards. The core may be `conductor`, a perfect one.");
  section.declare("Coatings", "", "The thickness of each further layer around the shape.");
  section.declare("Centres", "",
                  "Items `x, y`: one copy of the body at each. By default one at the origin.");
  section.declare("Rotation", "", "Anticlockwise, about the centre.");
}

void
declare_host(const Section &section)
{
  section.declare("Host", "vacuum", "The material around the bodies.");
  section.declare("Padding", "",
                  "The host kept around the bodies, the source and the probes; at least 11 cells.");
  section.declare("Boundaries", "", "As for the box; absorbing by default.");
}

/// Bodies of any shapes in one host.
template <int dim>
class Bodies : public Geometry<dim>
{
public:
  /// The subsection of each body, and the name of its shape.
  using List = std::vector<std::pair<Section, std::string>>;

  static void
  declare_parameters(const Section &section)
  {
    declare_host(section);
    for (const auto &[name, shape] : Shapes::entries())
      section.declare_family(section_name(name),
                             [shape = shape](const Section &body) { declare_body(body, shape); });
  }

  Bodies(const Section &section, MaterialCatalogue &materials)
    : Bodies(section, members_of(section), materials)
  {
  }

  Bodies(const Section &section, const List &list, MaterialCatalogue &materials)
  {
    if (dim != 2)
      refuse_curves(list.front().first, dim);
    this->kind = Geometry<dim>::Kind::bodies;
    this->regions = {&materials.single(section, "Host")};
    std::array<Boundary, dim> open{};
    open.fill(Boundary::absorbing);
    this->boundaries = read_boundaries<dim>(section, open);
    domain.padding = section.has("Padding") ? section.positive("Padding", Quantity::length) : 0;
    for (const auto &[body, shape] : list)
      add(body, *Shapes::entries().at(shape).create(body), materials);

    const CurvedDomain::Feature finest = domain.finest_feature();
    finest_size = finest.size;
    if (finest_size <= 1e-5 * domain.bodies[0].curve->speed_range(0).first)
      list.back().first.refuse(
        "Centres", "outlines touch or cross near " + format_place(section, finest.place) +
                     ". The field is singular there, so no spacing works. Leave a gap.");

    for (const CurvedBody &body : domain.bodies)
      this->body_size = std::max(this->body_size,
                                 body.curve->speed_range(0).first / (2 * pi) + body.offsets.back());

    const CurvedBody &first = domain.bodies[0];
    this->ends_in_conductor = !first.regions[0];
    if (const double radius = first.curve->reach()[0].distance;
        domain.bodies.size() == 1 && list[0].second == "cylinder" &&
        std::abs(first.curve->point(0, 0) + first.curve->point(0.5, 0)) < 1e-9 * radius)
      for (auto offset = first.offsets.rbegin(); offset != first.offsets.rend(); ++offset)
        this->dimensions.push_back(std::abs(first.curve->point(0, *offset)));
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
    return finest_size;
  }

private:
  static List
  members_of(const Section &section)
  {
    List list;
    for (const auto &shape : Shapes::entries())
      for (const std::string &name : section.family(section_name(shape.first)))
        list.emplace_back(section.subsection(section_name(shape.first) + " " + name), shape.first);
    if (list.empty())
      section.refuse("", "there is no body. Add one, such as 'subsection Cylinder left'.");
    return list;
  }

  void
  add(const Section &section, const Shape &shape, MaterialCatalogue &materials)
  {
    std::vector<double> offsets = shape.offsets();
    offsets.insert(offsets.begin(), 0);
    for (const double thickness : section.list("Coatings", Quantity::length))
      {
        if (thickness <= 0)
          section.refuse("Coatings", "each thickness must be positive.");
        offsets.push_back(offsets.back() + thickness);
      }
    const std::vector<const Material *> filling = materials.list(section, "Materials");
    if (filling.size() != offsets.size() ||
        std::count(filling.begin() + 1, filling.end(), nullptr) > 0)
      section.refuse("Materials",
                     "name " + std::to_string(offsets.size()) +
                       " materials, from the core outwards. Only the core may be 'conductor'.");

    const auto point = [&](const double t) {
      const auto [x, y] = shape.point(t);
      if (!std::isfinite(x + y))
        section.refuse("", "the outline of this body is not finite everywhere.");
      return Complex(x, y);
    };
    const Curve curve(point, 0, shape.smoothing());
    require_smooth(curve, section, "");

    const double angle =
      section.has("Rotation") ? section.quantity("Rotation", Quantity::angle) : 0;
    auto centres = section.items("Centres", {Quantity::length, Quantity::length});
    if (centres.empty())
      centres.push_back({0, 0});
    if (domain.bodies.size() + centres.size() > 200)
      section.refuse("Centres", "more bodies than the limit of 200.");
    for (const auto &centre : centres)
      {
        CurvedBody body = {
          std::make_shared<Curve>(curve.placed(angle, {centre[0], centre[1]})), offsets, {}};
        for (auto material = filling.rbegin(); material != filling.rend(); ++material)
          {
            body.regions.emplace(body.regions.begin());
            if (*material == nullptr)
              continue;
            body.regions.front() = this->regions.size();
            this->regions.push_back(*material);
          }
        domain.bodies.push_back(body);
      }
  }

  CurvedDomain domain;
  double finest_size;
};

template <int dim>
void
add_model_of_one_shape(const std::string &name)
{
  const Shapes::Entry shape = Shapes::entries().at(name);
  Geometry<dim>::Plugins::entries()[name] = {
    shape.description,
    [shape](const Section &section) {
      declare_body(section, shape);
      declare_host(section);
    },
    [name](const Section &section, MaterialCatalogue &materials) {
      return std::make_unique<Bodies<dim>>(section, typename Bodies<dim>::List{{section, name}},
                                           materials);
    }};
}

const bool registered =
  register_plugin<Bodies>("bodies",
                          "different bodies in one host, each in a subsection named by its shape "
                          "and a name of your choice.");
} // namespace
} // namespace Polariton::internal

bool
Polariton::register_shape(const std::string &name,
                          const std::string &description,
                          const std::function<void(const Section &)> &declare_parameters,
                          const std::function<std::unique_ptr<Shape>(const Section &)> &create)
{
  using namespace internal;
  if (name.empty() || Geometry<2>::Plugins::entries().count(name) != 0)
    return false;
  Shapes::entries()[name] = {description, declare_parameters, create};
  add_model_of_one_shape<1>(name);
  add_model_of_one_shape<2>(name);
  add_model_of_one_shape<3>(name);
  return true;
}
