#include "postprocess/pictures.h"

#include "base/text.h"

namespace Polariton::internal
{
namespace
{
/// About as many as the picture has.
constexpr int n_pixels = 480;
constexpr int n_pixels_of_line = 600;

/// Short segments through the places where the fill changes between the nodes of a raster.
Table
outlines_in(const Scene &scene, const Window &window)
{
  const std::vector<Complex> nodes = window.pixels(n_pixels / 2);
  const auto fill_at = [&](const Complex point) {
    return scene.fill_at(window.position(point)).material;
  };
  std::vector<const Material *> fills(nodes.size());
  std::transform(nodes.begin(), nodes.end(), fills.begin(), fill_at);
  const auto in_first_row = [&](const Complex node) { return node.imag() == nodes[0].imag(); };
  const std::size_t width = std::count_if(nodes.begin(), nodes.end(), in_first_row);

  const auto crossing = [&](const std::size_t from, const std::size_t to) {
    Complex inside = nodes[std::min(from, to)];
    Complex outside = nodes[std::max(from, to)];
    for (int halving = 0; halving < 6; ++halving)
      (fill_at((inside + outside) / 2.) == fills[std::min(from, to)] ? inside : outside) =
        (inside + outside) / 2.;
    return (inside + outside) / 2.;
  };
  Table table = {{"from_u_nm", "from_v_nm", "to_u_nm", "to_v_nm"}, {}};
  for (std::size_t i = 0; i + width + 1 < nodes.size(); ++i)
    {
      const std::array<std::size_t, 4> corners = {{i, i + 1, i + width + 1, i + width}};
      std::vector<Complex> ends;
      for (std::size_t side = 0; side < 4 && (i + 1) % width != 0; ++side)
        if (fills[corners[side]] != fills[corners[(side + 1) % 4]])
          ends.push_back(crossing(corners[side], corners[(side + 1) % 4]));
      for (std::size_t end = 1; end < ends.size(); ++end)
        table.rows.push_back(
          {ends[end - 1].real(), ends[end - 1].imag(), ends[end].real(), ends[end].imag()});
    }
  return table;
}

bool
is_line(const Window &window)
{
  return window.bounds.size().imag() == 0;
}

/// @p values gives the further columns at all points.
Table
raster(const Window &window,
       const std::vector<std::string> &names,
       const std::function<std::vector<std::vector<double>>(const std::vector<Position> &)> &values)
{
  const std::vector<Complex> pixels = window.pixels(is_line(window) ? n_pixels_of_line : n_pixels);
  std::vector<Position> points(pixels.size());
  std::transform(pixels.begin(), pixels.end(), points.begin(),
                 [&](const Complex pixel) { return window.position(pixel); });
  const std::vector<std::vector<double>> columns = values(points);

  Table table = {{window.columns.begin(), window.columns.end() - (is_line(window) ? 1 : 0)}, {}};
  table.columns.insert(table.columns.end(), names.begin(), names.end());
  for (std::size_t i = 0; i < pixels.size(); ++i)
    {
      std::vector<double> &row = table.rows.emplace_back(1, pixels[i].real());
      if (!is_line(window))
        row.push_back(pixels[i].imag());
      for (const std::vector<double> &column : columns)
        row.push_back(column[i]);
    }
  return table;
}

void
add_outlines(const Problem &problem, const Window &window, Results &results)
{
  if (const std::string name = Tables::outlines.name + window.suffix;
      !is_line(window) && results.tables.count(name) == 0)
    if (Table outlines = outlines_in(problem.scene, window); !outlines.rows.empty())
      results.tables[name] = std::move(outlines);
}
} // namespace

Position
Window::position(const Complex point) const
{
  Position result = origin;
  for (int axis = 0; axis < 3; ++axis)
    result[axis] += point.real() * axes[0][axis] + point.imag() * axes[1][axis];
  return result;
}

std::vector<Complex>
Window::pixels(const int along_longer_side) const
{
  const Complex size = bounds.size();
  const auto count = [&](const double length) {
    return length == 0 ? 1
                       : std::max(along_longer_side / 8,
                                  static_cast<int>(along_longer_side * length /
                                                   std::max(size.real(), size.imag())));
  };
  const int n_columns = count(size.real());
  const int n_rows = count(size.imag());
  std::vector<Complex> points;
  for (int row = 0; row < n_rows; ++row)
    for (int column = 0; column < n_columns; ++column)
      points.push_back(bounds.lower + Complex(size.real() * (column + 0.5) / n_columns,
                                              size.imag() * (row + 0.5) / n_rows));
  return points;
}

std::array<Position, 2>
box_to_show(const Problem &problem)
{
  const Scene &scene = problem.scene;
  std::vector<Position> corners;
  for (const Body &body : scene.bodies)
    for (const Position &corner : scene.box_around(body))
      corners.push_back(corner);
  if (problem.source && problem.source->emitter() != nullptr)
    corners.push_back(problem.source->emitter()->position);
  if (corners.empty())
    corners.emplace_back();
  for (const double face : scene.host.faces)
    corners.push_back({{face, corners[0][1], corners[0][2]}});

  std::array<Position, 2> box = {{corners[0], corners[0]}};
  double longest = 0;
  for (const Position &corner : corners)
    for (int axis = 0; axis < 3; ++axis)
      {
        box[0][axis] = std::min(box[0][axis], corner[axis]);
        box[1][axis] = std::max(box[1][axis], corner[axis]);
        longest = std::max(longest, box[1][axis] - box[0][axis]);
      }
  const double wavelength = problem.band ? 2 * pi / problem.band->highest : longest;
  const double margin =
    scene.bodies.empty() ? std::max(wavelength / 6, 1e-9) : std::min(0.3 * longest, wavelength / 4);
  for (int axis = 0; axis < scene.dim; ++axis)
    {
      const double middle = (box[0][axis] + box[1][axis]) / 2;
      const double half = scene.size[axis] > 0
                            ? scene.size[axis] / 2
                            : box[1][axis] - middle + std::max(margin, scene.padding);
      box[0][axis] = (scene.size[axis] > 0 && scene.bodies.empty() ? 0 : middle) - half;
      box[1][axis] = box[0][axis] + 2 * half;
    }
  return box;
}

std::vector<Window>
windows_in(const Problem &problem, const std::array<Position, 2> &box)
{
  const Scene &scene = problem.scene;
  const auto [lower, upper] = box;
  Window along = {"",
                  {{"x_nm", "y_nm"}},
                  {},
                  {{{{1, 0, 0}}, {{0, 1, 0}}}},
                  {{lower[0], lower[1]}, {upper[0], upper[1]}}};
  if (scene.dim < 3 || scene.bodies.empty())
    {
      if (scene.dim == 3 && problem.source && problem.source->emitter() != nullptr &&
          scene.size[2] == 0)
        along.origin[2] = problem.source->emitter()->position[2];
      return {along};
    }

  // The second coordinate runs along the plane of incidence, through the middle of the box.
  const Complex direction =
    std::polar(1., problem.source ? problem.source->plane_of_incidence() : 0);
  const Complex middle((lower[1] + upper[1]) / 2, (lower[2] + upper[2]) / 2);
  const double half =
    std::min((upper[1] - middle.real()) / std::max(std::abs(direction.real()), 1e-9),
             (upper[2] - middle.imag()) / std::max(std::abs(direction.imag()), 1e-9));
  const double centre = dot(middle, direction);
  const Complex foot = middle - centre * direction;
  along.origin = {{0, foot.real(), foot.imag()}};
  along.axes[1] = {{0, direction.real(), direction.imag()}};
  along.bounds = {{lower[0], centre - half}, {upper[0], centre + half}};

  const auto is_prism = [](const Body &body) { return body.form == Body::Form::prism; };
  if (!std::all_of(scene.bodies.begin(), scene.bodies.end(), is_prism))
    return {along};
  const auto [bottom, top] = scene.bodies[0].extent;
  return {along,
          {"-yz",
           {{"y_nm", "z_nm"}},
           {{(bottom + top) / 2, 0, 0}},
           {{{{0, 1, 0}}, {{0, 0, 1}}}},
           {{lower[1], lower[2]}, {upper[1], upper[2]}}}};
}

std::string
map_name(const double omega)
{
  return Tables::map.name + "-" + rounded(2 * pi / omega, 9) + "nm";
}

std::vector<double>
absorbed_power(const Problem &problem,
               const double omega,
               const std::vector<Position> &points,
               const std::vector<FieldValue> &fields)
{
  const double source = problem.source_power(omega);
  std::map<const Material *, double> losses = {{nullptr, 0}};
  for (const Material *const material : problem.scene.media())
    losses[material] = omega * material->epsilon(omega).imag() / (source > 0 ? source : 1);
  std::vector<double> powers(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    if (const double square = norm_square(fields[i].field); std::isfinite(square))
      powers[i] = square * losses.at(problem.scene.fill_at(points[i]).material);
  return powers;
}

void
add_map(const Problem &problem,
        const std::vector<Window> &windows,
        const double omega,
        const FieldAt &field_at,
        Results &results)
{
  for (const Window &window : windows)
    {
      results.tables[map_name(omega) + window.suffix] =
        raster(window, {"abs_E", "absorbed_power"}, [&](const std::vector<Position> &points) {
          const std::vector<FieldValue> fields = field_at(points);
          std::vector<double> sizes(fields.size());
          std::transform(fields.begin(), fields.end(), sizes.begin(), [](const FieldValue &value) {
            return std::isfinite(norm_square(value.field)) ? std::sqrt(norm_square(value.field))
                                                           : 0;
          });
          return std::vector{sizes, absorbed_power(problem, omega, points, fields)};
        });
      add_outlines(problem, window, results);
    }
}

void
add_geometry(const Problem &problem, Results &results)
{
  const std::vector<const Material *> media = problem.scene.media();
  std::array<Position, 2> box = box_to_show(problem);
  if (problem.scene.dim == 1) // a line is drawn as a strip
    box[0][1] = -(box[1][1] = (box[1][0] - box[0][0]) / 4);
  for (const Window &window : windows_in(problem, box))
    {
      results.tables["geometry" + window.suffix] =
        raster(window, {"material"}, [&](const std::vector<Position> &points) {
          std::vector<double> numbers;
          numbers.reserve(points.size());
          for (const Position &point : points)
            {
              const auto found =
                std::find(media.begin(), media.end(), problem.scene.fill_at(point).material);
              numbers.push_back(
                found == media.end() ? 0 : static_cast<double>(found - media.begin() + 1));
            }
          return std::vector<std::vector<double>>{numbers};
        });
      add_outlines(problem, window, results);
    }
}
} // namespace Polariton::internal
