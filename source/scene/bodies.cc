#include "base/text.h"
#include "scene/models.h"
#include "shape/catalogue.h"

#include <algorithm>
#include <set>

namespace Polariton::internal
{
namespace
{
constexpr std::size_t most_bodies = 200;

/// Tells whether a key is one of the shared ones, or a plugin has declared it for itself.
class SharedKeys
{
public:
  SharedKeys() = default;

  explicit SharedKeys(const ShapeKind &kind)
  {
    Input scratch;
    kind.declare(scratch.root());
    for (const Input::Entry &entry : scratch.entries())
      own.insert(folded(entry.key->path[0]));
  }

  bool
  includes(const std::string &key) const
  {
    return own.count(folded(key)) == 0;
  }

  void
  declare(const Section &section, const std::string &key, const std::string &description) const
  {
    if (includes(key))
      section.declare(key, "", description);
  }

  std::vector<double>
  lengths(const Section &section, const std::string &key) const
  {
    return includes(key) ? section.list(key, Quantity::length) : std::vector<double>();
  }

private:
  std::set<std::string> own;
};

void
declare_body(const Section &section, const ShapeKind &kind)
{
  kind.declare(section);
  section.declare("Materials", "", "From the core outwards. `conductor` is a perfect one.");
  section.declare("Coatings", "", "The thickness of each further layer around the outline.");
  if (kind.is_revolved)
    return section.declare(
      "Centres", "",
      "Items `x, y, z`: one copy of the body at each. By default one at the origin.");
  section.declare("Centres", "",
                  "Items `x, y`: one copy of the body at each. By default one at the origin.");
  section.declare("Rotation", "", "Anticlockwise, about the centre.");
  SharedKeys(kind).declare(section, "Extent",
                           "`x0, x1` makes the body a prism between these. Its outline and its "
                           "centres are then in (y, z).");
}

void
declare_host(const Section &section, const SharedKeys &keys)
{
  section.declare("Host", "vacuum",
                  "The material around the bodies, or layers from x < 0 as in the model `layers`.");
  keys.declare(section, "Thicknesses", "Of the host's inner layers. The first face is at x = 0.");
  keys.declare(section, "Period",
               "Along y in 2D, and along y and z in 3D, where only prisms form lattices. Bodies of "
               "revolution, such as spheres, take none.");
  section.declare("Padding", "",
                  "The least host that is kept around the bodies, the source and the probes.");
  section.declare("Boundaries", "", "As for the box; absorbing by default.");
}

/// Bodies of any shapes in a host.
class Bodies : public SceneModel
{
public:
  struct Member
  {
    Section section;
    std::string name;
    std::string shape_name;
  };

  static void
  declare_parameters(const Section &section)
  {
    declare_host(section, {});
    for (const auto &[name, kind] : shape_kinds())
      section.declare_family(section_name(name),
                             [kind = kind](const Section &body) { declare_body(body, kind); });
  }

  Bodies(const Section &section, const SceneInput &input)
    : Bodies(section, input, members_of(section, input.input), {})
  {
  }

  Bodies(const Section &section,
         const SceneInput &input,
         const std::vector<Member> &members,
         const SharedKeys &keys)
    : SceneModel(section)
  {
    scene.host = read_host(section, "Host", input.materials, keys.includes("Thicknesses"));
    for (const Member &member : members)
      add(member, input.materials);
    if (members.empty())
      require_no_screen(section, "Host", scene.host);

    const std::vector<double> periods = keys.lengths(section, "Period");
    choose_dimension(input, periods.size());
    read_walls(section, scene);
    read_padding(section, scene);
    if (!periods.empty())
      set_periods(periods);
    if (std::any_of(scene.bodies.begin(), scene.bodies.end(), is_revolved))
      require_one_axis();
  }

private:
  static bool
  is_revolved(const Body &body)
  {
    return body.form == Body::Form::revolved;
  }

  static std::vector<Member>
  members_of(const Section &section, const Input &input)
  {
    std::vector<Member> members;
    for (const std::string &title : input.members_of({"Geometry", "Bodies"}))
      for (const auto &kind : shape_kinds())
        for (const std::string &name : section.family(section_name(kind.first)))
          if (title == section_name(kind.first) + " " + name)
            members.push_back({section.subsection(title), name, kind.first});
    return members;
  }

  static void
  read_layers(Body &body, MaterialCatalogue &materials)
  {
    const Section &section = body.section;
    for (const double offset : body.shape->offsets())
      body.offsets.push_back(offset);
    for (const double thickness : section.list("Coatings", Quantity::length))
      {
        if (thickness <= 0)
          section.refuse("Coatings", "each thickness must be positive.");
        body.offsets.push_back(body.offsets.back() + thickness);
      }
    body.materials = materials.list(section, "Materials");
    if (body.materials.size() != body.offsets.size())
      section.refuse("Materials", "name " + std::to_string(body.offsets.size()) +
                                    " materials, from the core outwards.");
  }

  static Outline
  read_outline(const Body &body)
  {
    const Section &section = body.section;
    require_continuous(section, "", *body.shape);
    Outline outline = Outline::of(body.shape);
    if (const auto point = points_of(body.shape);
        body.shape->smoothing() == 0 &&
        std::abs(point(1) - point(0)) > 1e-6 * std::abs(outline.bounds.size()))
      section.refuse("", "the outline does not close: it has a break near " +
                           format_place(section, point(1)) + ".");
    if (const auto place = outline.crossing())
      section.refuse("", "the outline crosses itself near " + format_place(section, *place) +
                           ". Write each loop as a body of its own.");
    return outline;
  }

  void
  add(const Member &member, MaterialCatalogue &materials)
  {
    const Section &section = member.section;
    const ShapeKind &kind = shape_kinds().at(member.shape_name);
    Body body = {section, member.name, member.shape_name, Body::Form::endless,
                 kind.create(section)};
    read_layers(body, materials);
    const Outline outline = read_outline(body);
    if (kind.is_revolved)
      body.form = Body::Form::revolved;
    else
      {
        body.rotation = section.has("Rotation") ? section.quantity("Rotation", Quantity::angle) : 0;
        if (const std::vector<double> ends = SharedKeys(kind).lengths(section, "Extent");
            !ends.empty())
          {
            if (ends.size() != 2 || ends[0] == ends[1])
              section.refuse("Extent",
                             "give the two different values of x between which the prism lies.");
            body.form = Body::Form::prism;
            body.extent = {{std::min(ends[0], ends[1]), std::max(ends[0], ends[1])}};
          }
      }

    auto centres =
      section.items("Centres", std::vector<Quantity>(kind.is_revolved ? 3 : 2, Quantity::length));
    if (centres.empty())
      centres.push_back({0, 0, 0});
    if (scene.bodies.size() + centres.size() > most_bodies)
      section.refuse("Centres",
                     "more bodies than the limit of " + std::to_string(most_bodies) + ".");
    for (std::size_t copy = 0; copy < centres.size(); ++copy)
      {
        const std::vector<double> &centre = centres[copy];
        body.name = member.name + (centres.size() > 1 ? "_" + std::to_string(copy + 1) : "");
        body.centre = {centre[0], kind.is_revolved ? 0 : centre[1]};
        body.axis = kind.is_revolved ? Complex(centre[1], centre[2]) : body.centre;
        body.axis = body.form == Body::Form::endless ? 0 : body.axis;
        body.outline = outline.moved(std::polar(1., body.rotation), body.centre);
        scene.bodies.push_back(body);
      }
  }

  void
  choose_dimension(const SceneInput &input, const std::size_t n_periods)
  {
    const auto dim_of = [](const Body &body) { return body.form == Body::Form::endless ? 2 : 3; };
    scene.dim = input.dim.value_or(!scene.bodies.empty() ? dim_of(scene.bodies[0])
                                   : n_periods > 0 ? std::min(static_cast<int>(n_periods) + 1, 3)
                                                   : input.dim_of_points);
    for (const Body &body : scene.bodies)
      if (dim_of(body) != scene.dim)
        body.section.refuse(
          "", dim_of(body) == 3
                ? "this is a solid, but the scene has " + std::to_string(scene.dim) +
                    " dimensions. " + (input.dim ? "Remove 'Dimension', and give" : "Give") +
                    " every outline an 'Extent'."
                : "an outline alone is endless along z, and has two dimensions. Set "
                  "'Dimension = 2', or give it an 'Extent' to make it a prism.");
  }

  void
  set_periods(const std::vector<double> &periods)
  {
    const Section &section = scene.section;
    if (static_cast<int>(periods.size()) != scene.dim - 1 ||
        *std::min_element(periods.begin(), periods.end()) <= 0)
      section.refuse("Period",
                     "give one positive length in 2D, along y, and two in 3D, along y and z.");
    for (int axis = 1; axis < scene.dim; ++axis)
      {
        if (section.has("Boundaries") && scene.walls[axis] != Wall::periodic)
          section.refuse("Boundaries", "a period makes the sides periodic. Remove this line.");
        scene.walls[axis] = Wall::periodic;
        scene.size[axis] = periods[axis - 1];
        for (const Body &body : scene.bodies)
          if (const auto box = scene.box_around(body);
              box[1][axis] - box[0][axis] > 20 * scene.size[axis])
            section.refuse("Period", "the body " + in_quotes(body.name) +
                                       " spans over 20 periods. Check the units.");
      }
  }

  void
  require_one_axis() const
  {
    const Body &first = *std::find_if(scene.bodies.begin(), scene.bodies.end(), is_revolved);
    if (scene.period(1) > 0)
      scene.section.refuse(
        "Period",
        "a " + first.shape_name +
          " cannot be repeated: only prisms form lattices. "
          "Remove this line, or write the body as discs, each a cylinder with an 'Extent'.");
    for (const Body &body : scene.bodies)
      if (!is_revolved(body) && body.shape_name != "cylinder")
        body.section.refuse("",
                            "a prism beside a " + first.shape_name +
                              " must be round. Write it as a cylinder "
                              "with an 'Extent' on the same axis, or write all bodies as prisms.");
      else if (std::abs(body.axis - first.axis) > 1e-9 * std::abs(first.bounds().size()))
        body.section.refuse("Centres",
                            "solids must share one axis along x, but this one is at (y, z) = " +
                              format_place(body.section, body.axis) + " and another at " +
                              format_place(body.section, first.axis) +
                              ". Put a pair or a chain along x and turn the light instead: with "
                              "'Angle = 90 deg', E lies along it. "
                              "Side by side on layers, only prisms can be solved.");
  }
};

const bool registered = SceneModel::Plugins::add<Bodies>(
  "bodies",
  "any bodies in or on any layers, each in a subsection named by its shape and a name of "
  "your choice. A body hides the host and those before it.");
} // namespace

void
add_models_of_shapes()
{
  // A plugin may have taken the place of a shape whose name it spells differently.
  auto &models = SceneModel::Plugins::entries();
  for (const auto &[name, kind] : shape_kinds())
    {
      if (shape_kinds().count(folded(name)) == 0)
        models.erase(folded(name));
      models[name] = {kind.description,
                      [kind = kind](const Section &section) {
                        declare_body(section, kind);
                        declare_host(section, SharedKeys(kind));
                      },
                      [name = name, kind = kind](const Section &section, const SceneInput &input) {
                        return std::make_unique<Bodies>(
                          section, input, std::vector<Bodies::Member>{{section, name, name}},
                          SharedKeys(kind));
                      }};
    }
}
} // namespace Polariton::internal
