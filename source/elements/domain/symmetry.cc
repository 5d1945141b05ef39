#include "elements/domain/symmetry.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
/// Lengths below this share of the whole are zero.
constexpr double negligible = 1e-9;

double
size_of(const Body &body)
{
  return std::abs(body.bounds().size());
}

bool
has_one_axis(const Scene &scene)
{
  return scene.period(1) == 0 &&
         std::all_of(scene.bodies.begin(), scene.bodies.end(), [&](const Body &body) {
           return (body.form == Body::Form::revolved || body.shape_name == "cylinder") &&
                  std::abs(body.axis - scene.bodies[0].axis) <=
                    negligible * size_of(scene.bodies[0]);
         });
}

/// Points just inside and outside of each outline, and in 3D between each two heights.
std::vector<Position>
witnesses(const Scene &scene)
{
  std::vector<double> heights = scene.host.faces;
  for (const Body &body : scene.bodies)
    heights.insert(heights.end(), body.extent.begin(), body.extent.end());
  std::sort(heights.begin(), heights.end());
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());

  std::vector<Position> points;
  for (const Body &body : scene.bodies)
    for (const double offset : body.offsets)
      for (const Arc &arc : body.outline.offset(offset))
        for (const double t : {0.013, 0.171, 0.307, 0.463, 0.619, 0.827, 0.983})
          for (const double side : {-1e-6, 1e-6})
            {
              const Complex point = arc(t) + side * size_of(body) * arc.normal(t);
              if (scene.dim == 2 &&
                  (!scene.is_grating() || std::abs(point.imag()) < scene.period(1)))
                points.push_back({{point.real(), point.imag(), 0}});
              for (std::size_t i = 1; i < heights.size() && scene.dim == 3; ++i)
                points.push_back({{(heights[i - 1] + heights[i]) / 2, point.real(), point.imag()}});
            }
  return points;
}

} // namespace

Position
Image::place(const Position &local) const
{
  Position point = origin;
  for (int axis = 0; axis < 3; ++axis)
    point[axis] += local[0] * axes[0][axis] + local[1] * axes[1][axis] + local[2] * axes[2][axis];
  return point;
}

FieldValue
Image::unfold(const LocalValue &value) const
{
  FieldValue result;
  for (int local = 0; local < 3; ++local)
    for (int axis = 0; axis < 3; ++axis)
      {
        result.field[axis] += factors[local] * axes[local][axis] * value[local];
        result.curl[axis] += factors[3 + local] * axes[local][axis] * value[3 + local];
      }
  return result;
}

LocalValue
Image::fold(const FieldValue &value) const
{
  const auto along = [](const Position &way, const Amplitude &vector) {
    return way[0] * vector[0] + way[1] * vector[1] + way[2] * vector[2];
  };
  LocalValue result;
  for (int local = 0; local < 3; ++local)
    {
      result[local] = factors[local] * along(axes[local], value.field);
      result[3 + local] = factors[3 + local] * along(axes[local], value.curl);
    }
  return result;
}

Symmetry::Symmetry(const Problem &problem)
  : kind(problem.scene.dim < 3 ? Kind::plane : Kind::prisms)
  , problem(problem)
{
  const Scene &scene = problem.scene;
  const Section scheme = problem.root.subsection("Scheme");
  const unsigned int choice = scheme.choice("Symmetry", {"automatic", "mirrors", "none"});
  if (scene.dim == 3 && choice == 0 && has_one_axis(scene))
    {
      kind = Kind::revolved;
      find_axis();
      return;
    }
  for (const Body &body : scene.bodies)
    if (body.form == Body::Form::revolved)
      scheme.refuse("Symmetry", "a " + body.shape_name +
                                  " can be solved only as a body of revolution. Remove this line.");
  for (int local = 0; local < 2 && choice < 2; ++local)
    if (scene_axis(local) > 0)
      mirrors[local] = find_mirror(scene_axis(local));
}

void
Symmetry::find_axis()
{
  const Scene &scene = problem.scene;
  if (!scene.bodies.empty())
    axis = scene.bodies[0].axis;
  if (const Emitter *const emitter = problem.source->emitter())
    if (const Complex lateral(emitter->position[1], emitter->position[2]);
        scene.bodies.empty() || std::abs(lateral - axis) < negligible * size_of(scene.bodies[0]))
      axis = lateral;
  expansion = problem.source->about(axis);
}

std::optional<Symmetry::Mirror>
Symmetry::find_mirror(const int normal) const
{
  const Scene &scene = problem.scene;
  const std::optional<SourceMirror> of_source =
    problem.source->mirror(scene, normal, problem.band->highest);
  if (!of_source)
    return std::nullopt;

  // A mirror maps the first body onto itself or another.
  const auto middle_of = [&](const Body &body) {
    const std::array<Position, 2> box = scene.box_around(body);
    return (box[0][normal] + box[1][normal]) / 2;
  };
  std::vector<double> candidates;
  if (of_source->position)
    candidates = {*of_source->position};
  else
    for (const Body &body : scene.bodies)
      candidates.push_back((middle_of(scene.bodies[0]) + middle_of(body)) / 2);

  const std::vector<Position> points = witnesses(scene);
  for (const double position : candidates)
    if (std::all_of(points.begin(), points.end(), [&](const Position &point) {
          Position image = point;
          image[normal] = 2 * position - point[normal];
          const Fill here = scene.fill_at(point);
          const Fill there = scene.fill_at(image);
          return here.material == there.material && here.body.has_value() == there.body.has_value();
        }))
      return Mirror{position, of_source->is_electric};
  return std::nullopt;
}

Position
Symmetry::place(const Position &local) const
{
  return (kind == Kind::revolved ? turned({}, 0) : mirrored({})).place(local);
}

std::vector<SymmetryClass>
Symmetry::classes(const int order) const
{
  std::vector<SymmetryClass> found;
  if (kind == Kind::prisms)
    return {SymmetryClass()};
  if (kind == Kind::plane)
    {
      for (const Polarization polarization : {Polarization::p, Polarization::s})
        if (const bool is_p = polarization == Polarization::p;
            problem.source->excites(polarization, 2))
          found.push_back({0, false, is_p, !is_p});
      return found;
    }

  const std::array<bool, 2> has_parity = expansion.parities(order);
  for (const bool is_odd : {false, true})
    if (has_parity[is_odd ? 1 : 0])
      found.push_back({order, is_odd, order > 0 || !is_odd, order > 0 || is_odd});
  return found;
}

SymmetryClass
Symmetry::largest_class() const
{
  const std::vector<SymmetryClass> first = classes(kind == Kind::revolved ? 1 : 0);
  return first.empty() ? classes(0).at(0) : first[0];
}

std::optional<int>
Symmetry::last_order() const
{
  return kind == Kind::revolved ? expansion.last_order : 0;
}

Image
Symmetry::turned(const SymmetryClass &symmetry_class, const double azimuth) const
{
  const Complex radial = expansion.meridian * std::polar(1., azimuth);
  const Complex harmonic =
    std::polar(1., symmetry_class.order * azimuth) * (symmetry_class.is_odd ? -imaginary_unit : 1.);
  const double c = harmonic.real();
  const double s = harmonic.imag();
  return {
    {{0, axis.real(), axis.imag()}},
    {{{{1, 0, 0}}, {{0, radial.real(), radial.imag()}}, {{0, -radial.imag(), radial.real()}}}},
    {{c, c, s, s, s, c}}};
}

Image
Symmetry::mirrored(const std::array<bool, 2> &flips) const
{
  Image image = {{}, {}, {{1, 1, 1, 1, 1, 1}}};
  for (int local = 0; local < 3; ++local)
    image.axes[local][scene_axis(local)] = 1;
  for (int local = 0; local < 2; ++local)
    if (flips[local])
      {
        image.origin[scene_axis(local)] = 2 * mirrors[local]->position;
        image.axes[local][scene_axis(local)] = -1;

        // The curl is an axial vector, so it has the other parity.
        for (int component = 0; component < 6; ++component)
          image.factors[component] *= mirrors[local]->is_electric == (component < 3) ? -1 : 1;
      }
  return image;
}

std::vector<Image>
Symmetry::images(const SymmetryClass &symmetry_class, const int n_azimuths) const
{
  std::vector<Image> all;
  for (int a = 0; a < n_azimuths && kind == Kind::revolved; ++a)
    {
      all.push_back(turned(symmetry_class, 2 * pi * a / n_azimuths));
      all.back().share = 2 * pi / n_azimuths;
    }
  for (const bool u : {false, true})
    for (const bool v : {false, true})
      if (kind != Kind::revolved && (!u || mirrors[0]) && (!v || mirrors[1]))
        all.push_back(mirrored({{u, v}}));
  return all;
}

double
Symmetry::norm(const SymmetryClass &symmetry_class) const
{
  if (kind == Kind::revolved)
    return symmetry_class.order == 0 ? 2 * pi : pi;
  return (mirrors[0] ? 2 : 1) * (mirrors[1] ? 2 : 1);
}

Symmetry::Preimage
Symmetry::preimage(const SymmetryClass &symmetry_class,
                   const Position &point,
                   const Complex lower) const
{
  if (const Complex lateral = Complex(point[1], point[2]) - axis; kind == Kind::revolved)
    return {turned(symmetry_class, std::arg(lateral * std::conj(expansion.meridian))),
            {{point[0], std::abs(lateral), 0}},
            0};

  Position local = {{point[scene_axis(0)], point[scene_axis(1)], point[scene_axis(2)]}};
  Position shift = {};
  std::array<bool, 2> flips = {};
  for (int i = 0; i < 2; ++i)
    {
      if (const double period = problem.scene.period(scene_axis(i)); period > 0)
        {
          const double start = mirrors[i] ? mirrors[i]->position - period / 2
                               : i == 0   ? lower.real()
                                          : lower.imag();
          local[i] -= shift[scene_axis(i)] = period * std::floor((local[i] - start) / period);
        }
      flips[i] = mirrors[i] && local[i] < mirrors[i]->position;
      if (flips[i])
        local[i] = 2 * mirrors[i]->position - local[i];
    }
  return {mirrored(flips), local, {shift[1], shift[2]}};
}

std::string
Symmetry::describe() const
{
  if (kind == Kind::revolved)
    return "the half-plane of a body of revolution";
  const std::string whole = kind == Kind::plane ? "the plane" : "the volume";
  return (mirrors[0] && mirrors[1]   ? "a quarter of "
          : mirrors[0] || mirrors[1] ? "half of "
                                     : "") +
         whole;
}
} // namespace Polariton::internal::Elements
