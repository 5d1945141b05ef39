#include "elements/domain/domain.h"

#include "base/text.h"
#include "postprocess/pictures.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
/// PMLs take near fields too, but their small errors there would outweigh a weak radiation.
constexpr double padding_in_wavelengths = 1 / 6.;

/// A wave that has decayed by this exponent and comes back is too weak to matter.
constexpr double deep_enough = 10;

constexpr double tolerance_over_size = 1e-7;

/// The tolerance stays well below the thinnest part, as long as rounding allows.
constexpr double tolerance_over_thickness = 2e-3;
constexpr double least_tolerance_over_size = 1e-11;

/// The least thickness of a layer, a coating or a body, and the name of that part.
std::pair<double, std::string>
thinnest_part(const Scene &scene)
{
  std::pair<double, std::string> thinnest = {std::numeric_limits<double>::infinity(), ""};
  const std::vector<double> &faces = scene.host.faces;
  for (std::size_t face = 1; face < faces.size(); ++face)
    thinnest = std::min(thinnest, {faces[face] - faces[face - 1], "layer " + std::to_string(face)});
  for (const Body &body : scene.bodies)
    {
      const std::string name = "the body " + in_quotes(body.name);
      for (std::size_t i = 1; i < body.offsets.size(); ++i)
        thinnest =
          std::min(thinnest, {body.offsets[i] - body.offsets[i - 1], "a coating of " + name});
      if (body.form == Body::Form::prism)
        thinnest = std::min(thinnest, {body.extent[1] - body.extent[0], name});
      if (body.form != Body::Form::relief)
        thinnest = std::min(thinnest, {body.outline.mean_thickness(), name});
    }
  return thinnest;
}

/// The sides and the ends of a round prism, in x and r.
std::vector<Arc>
meridian_of(const Body &body)
{
  const auto [bottom, top] = body.extent;
  const double radius = body.shape->point(0)[0];
  std::vector<Arc> arcs;
  for (const double offset : body.offsets)
    arcs.push_back(Arc::line({bottom, radius + offset}, {top, radius + offset}));
  for (const double x : body.extent)
    arcs.push_back(Arc::line(x, {x, radius + body.offsets.back()}));
  return arcs;
}
} // namespace

std::vector<double>
evenly_chosen(const std::vector<double> &all, const std::size_t n)
{
  std::vector<double> some(std::min(n, all.size()));
  for (std::size_t i = 0; i < some.size(); ++i)
    some[i] = all[i * (all.size() - 1) / std::max<std::size_t>(some.size() - 1, 1)];
  return some;
}

double
clearance_of(const Scene &scene, const Position &point)
{
  double least = std::numeric_limits<double>::infinity();
  for (const double face : scene.host.faces)
    least = std::min(least, std::abs(point[0] - face));
  const Complex lateral(point[1], point[2]);
  for (const Body &body : scene.bodies)
    for (const double offset : body.offsets)
      {
        const Complex own = body.form == Body::Form::prism ? lateral
                            : body.form == Body::Form::revolved
                              ? Complex(point[0], std::abs(lateral - body.axis))
                              : Complex(point[0], point[1]);
        double distance = body.outline.distance(own) - offset;
        if (body.form == Body::Form::prism)
          {
            const double beyond = std::max(body.extent[0] - point[0], point[0] - body.extent[1]);
            distance = distance > 0 && beyond > 0 ? std::hypot(distance, beyond)
                                                  : std::max(distance, beyond);
          }
        least = std::min(least, std::abs(distance));
      }
  return least;
}

Domain::Domain(const Problem &problem,
               const Symmetry &symmetry,
               std::vector<double> own_frequencies)
  : problem(problem)
  , symmetry(symmetry)
  , frequencies(std::move(own_frequencies))
{
  const Scene &scene = problem.scene;
  const double wavenumber =
    std::sqrt(std::abs(wavenumber_square(*scene.host.materials[0], frequencies.back())));
  padding = padding_in_wavelengths * 2 * pi / std::max(wavenumber, frequencies.back());
  if (scene.period(1) > 0)
    padding = std::min(padding, std::max(scene.period(1), scene.period(2)) / 2);
  if (const auto *const dipole = problem.source->emitter())
    emitter = {symmetry.preimage({}, dipole->position, 0).local,
               std::min(clearance_of(scene, dipole->position), padding)};
  for (unsigned int layer = 0; layer < scene.host.materials.size(); ++layer)
    backgrounds.push_back(problem.source->medium(scene, layer));
  choose_box();
  choose_tolerance();
  choose_heights();
  draw();
}

std::vector<double>
Domain::some_frequencies(const std::size_t n) const
{
  return evenly_chosen(frequencies, n);
}

double
Domain::centre() const
{
  return std::sqrt(frequencies.front() * frequencies.back());
}

double
Domain::period(const int axis) const
{
  return boundaries[2 * axis] == Boundary::periodic ? box[1][axis] - box[0][axis] : 0;
}

Complex
Domain::bloch_vector(const double omega) const
{
  return problem.scene.period(1) > 0 ? problem.source->lateral_wave_vector(omega) : 0;
}

std::array<Position, 2>
Domain::scene_box() const
{
  const Scene &scene = problem.scene;
  constexpr double far = std::numeric_limits<double>::infinity();
  std::array<Position, 2> all = {{{{far, far, far}}, {{-far, -far, -far}}}};
  const auto include = [&](const Position &point, const double margin) {
    for (int axis = 0; axis < 3; ++axis)
      {
        all[0][axis] = std::min(all[0][axis], point[axis] - margin);
        all[1][axis] = std::max(all[1][axis], point[axis] + margin);
      }
  };
  for (const Body &body : scene.bodies)
    for (const Position &corner : scene.box_around(body))
      include(corner, padding);
  if (emitter)
    include(problem.source->emitter()->position, 1.5 * padding);

  // The last face needs less room behind it if the field decays there.
  if (!scene.host.faces.empty())
    {
      double depth = padding / 2;
      if (const Material *const last = scene.host.materials.back())
        for (const double omega : some_frequencies(8))
          depth = std::clamp(deep_enough /
                               std::abs(outgoing_root(wavenumber_square(*last, omega)).imag()),
                             depth, padding);
      const double last_face = scene.host.faces.back();
      all[0][0] = std::min(all[0][0], scene.host.faces.front() - padding);
      all[1][0] = std::max(all[1][0] - padding, last_face) + depth;
    }
  for (int axis = 0; axis < 3 && scene.padding > padding; ++axis)
    {
      all[0][axis] -= scene.padding - padding;
      all[1][axis] += scene.padding - padding;
    }

  for (const Position &point : problem.points_to_cover())
    include(point, padding / 10);
  if (!problem.map_frequencies.empty())
    for (const Position &corner : box_to_show(problem))
      include(corner, 0);
  return all;
}

void
Domain::choose_box()
{
  const Scene &scene = problem.scene;
  const std::array<Position, 2> all = scene_box();
  for (int local = 0; local < 3; ++local)
    {
      const int axis = symmetry.scene_axis(local);
      double &lower = box[0][local] = all[0][axis];
      double &upper = box[1][local] = all[1][axis];
      Boundary *const ends = &boundaries[2 * local];
      const double period = scene.period(axis);
      if (axis == 0)
        ends[1] = scene.host.ends_in_conductor() ? Boundary::electric : Boundary::absorbing;
      else if (local == 2)
        {
          lower = upper = 0;
          ends[0] = ends[1] = Boundary::magnetic;
        }
      else if (symmetry.kind == Symmetry::Kind::revolved)
        {
          lower = 0;
          upper = std::max({upper - symmetry.axis.real(), symmetry.axis.real() - all[0][1],
                            all[1][2] - symmetry.axis.imag(), symmetry.axis.imag() - all[0][2]});
          for (const Position &point : problem.points_to_cover())
            upper = std::max(upper, symmetry.preimage({}, point, 0).local[1] + padding / 10);
          upper = std::max(upper, emitter ? emitter->place[1] + padding : 0);
          ends[0] = Boundary::axis;
        }
      else if (const auto &mirror = symmetry.mirrors[local])
        {
          upper = period > 0 ? mirror->position + period / 2
                             : std::max(upper, 2 * mirror->position - lower);
          lower = mirror->position;
          ends[0] = mirror->is_electric ? Boundary::electric : Boundary::magnetic;
          ends[1] = period > 0 ? ends[0] : Boundary::absorbing;
        }
      else if (period > 0)
        {
          lower = -period;
          upper = period;
          ends[0] = ends[1] = Boundary::periodic;
        }
    }
}

void
Domain::choose_tolerance()
{
  const double size = std::hypot(box[1][0] - box[0][0], box[1][1] - box[0][1]);
  const auto [thickness, name] = thinnest_part(problem.scene);
  if (tolerance_over_thickness * thickness < least_tolerance_over_size * size)
    problem.scene.section.refuse(
      "", name + " is about " + problem.root.format(thickness, Quantity::length) +
            " thick, and would be lost to rounding in a domain of " +
            problem.root.format(size, Quantity::length) +
            ". Make it thicker, with a permittivity that is as much nearer to its host's.");
  drawing.tolerance = std::min(tolerance_over_size * size, tolerance_over_thickness * thickness);
  for (const Body &body : problem.scene.bodies)
    drawing.tolerance =
      std::min(drawing.tolerance, 10 * tolerance_over_size * std::abs(body.bounds().size()));
}

void
Domain::choose_heights()
{
  heights = {box[0][2], box[1][2]};
  if (symmetry.kind != Symmetry::Kind::prisms)
    return;
  heights.insert(heights.end(), problem.scene.host.faces.begin(), problem.scene.host.faces.end());
  for (const Body &body : problem.scene.bodies)
    heights.insert(heights.end(), body.extent.begin(), body.extent.end());
  std::sort(heights.begin(), heights.end());
  const auto are_same = [&](const double a, const double b) {
    return b - a < std::min(tolerance_over_size * padding, drawing.tolerance);
  };
  heights.erase(std::unique(heights.begin(), heights.end(), are_same), heights.end());
}

void
Domain::draw()
{
  const Scene &scene = problem.scene;
  const bool has_prisms = symmetry.kind == Symmetry::Kind::prisms;
  drawing.box = {{box[0][0], box[0][1]}, {box[1][0], box[1][1]}};
  drawing.region_at = [this](const Complex point) { return region_at(point); };

  const Bounds window = has_prisms ? drawing.box : Bounds{box[0][1], box[1][1]};
  for (const Body &body : scene.bodies)
    {
      std::vector<Arc> arcs;
      if (body.form == Body::Form::prism && !has_prisms)
        arcs = meridian_of(body);
      else
        for (const double offset : body.offsets)
          for (const Arc &arc : body.outline.offset(offset))
            arcs.push_back(arc);
      for (const Complex shift : scene.images(body, window))
        for (const Arc &arc : arcs)
          drawing.arcs.push_back(
            shift == 0. ? arc : arc.moved(1, has_prisms ? shift : imaginary_unit * shift));
    }
  for (int axis = 0; axis < 2; ++axis)
    if (boundaries[2 * axis] == Boundary::periodic)
      move_periodic_walls(axis);
  for (const double face : has_prisms ? std::vector<double>() : scene.host.faces)
    drawing.arcs.push_back(Arc::line({face, box[0][1]}, {face, box[1][1]}));
}

void
Domain::move_periodic_walls(const int axis)
{
  // The best wall is far from the ends and the turning points of arcs, and crosses few.
  const double period = problem.scene.period(symmetry.scene_axis(axis));
  const auto merit = [&](const double wall) {
    double room = period;
    int n_crossings = 0;
    for (const Arc &arc : drawing.arcs)
      for (std::size_t i = 0; i < arc.samples.size(); ++i)
        {
          const auto beyond = [&](const std::size_t j) {
            return coordinate(arc.samples[j], axis) - wall;
          };
          const bool is_end = i == 0 || i + 1 == arc.samples.size();
          if (is_end || (beyond(i) - beyond(i - 1)) * (beyond(i + 1) - beyond(i)) <= 0)
            room = std::min(room, std::abs(std::remainder(beyond(i), period)));
          n_crossings += i > 0 && beyond(i) * beyond(i - 1) < 0 ? 1 : 0;
        }
    return room / (1 + n_crossings);
  };
  constexpr int n_candidates = 64;
  std::pair<double, double> best = {-1, 0};
  for (int i = 0; i < n_candidates; ++i)
    best = std::max(best, {merit(-period * i / n_candidates), -period * i / n_candidates});
  box[0][axis] = best.second;
  box[1][axis] = best.second + period;
  drawing.box = {{box[0][0], box[0][1]}, {box[1][0], box[1][1]}};
  drawing.is_periodic[axis] = true;
}

int
Domain::region_at(const Complex point)
{
  std::vector<Medium> media;
  for (std::size_t slab = 0; slab + 1 < heights.size(); ++slab)
    {
      const Position place =
        symmetry.place({{point.real(), point.imag(), (heights[slab] + heights[slab + 1]) / 2}});
      media.push_back({problem.scene.fill_at(place), problem.scene.host.layer_at(place[0])});
    }
  const auto number = std::find(regions.begin(), regions.end(), media) - regions.begin();
  if (number == static_cast<std::ptrdiff_t>(regions.size()))
    regions.push_back(std::move(media));
  return static_cast<int>(number);
}
} // namespace Polariton::internal::Elements
