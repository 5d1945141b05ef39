#include "elements/response/cutoff.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
double
distance_between(const Domain &domain, const Position &a, const Position &b)
{
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis)
    {
      const double period = domain.period(axis);
      sum += square(period > 0 ? std::remainder(a[axis] - b[axis], period) : a[axis] - b[axis]);
    }
  return std::sqrt(sum);
}

/// Currents on a ramp that is much larger than their body would all but cancel.
double
size_of_body(const Space &space, const Space::Cell &cell)
{
  const Scene &scene = space.domain.problem.scene;
  if (!cell.medium.fill.body || scene.is_grating())
    return std::numeric_limits<double>::infinity();
  const auto [lower, upper] = scene.box_around(scene.bodies[*cell.medium.fill.body]);
  return std::max({upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]});
}
} // namespace

bool
is_near_emitter(const Space &space, const Space::Cell &cell)
{
  const auto &emitter = space.domain.emitter;
  if (!emitter)
    return false;
  const Complex place(emitter->place[0], emitter->place[1]);
  const ExtrudedLayer &extruded_layer = space.mesh.extruded_layers[cell.extruded_layer];
  const double reach = emitter->clearance / 4;
  bool is_inside = true;
  bool is_close = false;
  for (int i = 0; i < 4; ++i)
    {
      const Complex from = space.mesh.quads.points[cell.plane->quad->vertices[i]];
      const Complex along = space.mesh.quads.points[cell.plane->quad->vertices[(i + 1) % 4]] - from;
      is_inside = is_inside && cross(along, place - from) >= 0;
      is_close =
        is_close ||
        std::abs(from + std::clamp(dot(place - from, along) / std::norm(along), 0., 1.) * along -
                 place) < reach;
    }
  return (is_inside || is_close) && emitter->place[2] > extruded_layer.bottom - reach &&
         emitter->place[2] < extruded_layer.top + reach;
}

Cutoff::Cutoff(const Space &space, const std::function<bool(const Space::Cell &)> &is_blocked)
  : space(space)
  , values(space.mesh.quads.points.size() * (space.mesh.extruded_layers.size() + 1), 1)
{
  // Only the blocked nodes that also belong to an open cell can be the nearest.
  std::vector<bool> is_open(values.size());
  std::vector<bool> is_kept(values.size());
  std::vector<double> ramps(values.size(), space.domain.padding / 2);
  for (const Space::Cell &cell : space.cells)
    {
      const bool blocks = is_blocked(cell);
      const double size =
        blocks ? size_of_body(space, cell) : std::numeric_limits<double>::infinity();
      const bool keeps = is_near_emitter(space, cell);
      for (const std::size_t node : corners(cell))
        {
          values[node] = blocks ? 0 : values[node];
          ramps[node] = std::min(ramps[node], size);
          is_open[node] = is_open[node] || !blocks;
          is_kept[node] = is_kept[node] || keeps;
        }
    }
  std::vector<std::pair<Position, double>> rim;
  for (std::size_t node = 0; node < values.size(); ++node)
    if (values[node] == 0 && is_open[node])
      rim.emplace_back(place(node), ramp_from(place(node), ramps[node]));
  for (std::size_t node = 0; node < values.size(); ++node)
    if (const Position own = place(node); values[node] > 0 && !is_kept[node])
      for (const auto &[blocked, ramp] : rim)
        values[node] = std::min(values[node], distance_between(space.domain, own, blocked) / ramp);
}

double
Cutoff::ramp_from(const Position &blocked, double ramp) const
{
  const Domain &domain = space.domain;
  if (domain.emitter)
    if (const double distance = distance_between(domain, blocked, domain.emitter->place);
        distance > domain.emitter->clearance * 0.9)
      ramp = std::min(ramp, 0.4 * distance);
  for (int side = 0; side < 6; ++side)
    if (const double room =
          (blocked[side / 2] - domain.box[side % 2][side / 2]) * (side % 2 == 0 ? 1 : -1);
        domain.boundaries[side] == Boundary::absorbing && room > domain.drawing.tolerance)
      ramp = std::min(ramp, 0.9 * room);
  return ramp;
}

std::array<std::size_t, 8>
Cutoff::corners(const Space::Cell &cell) const
{
  const bool is_flat = space.mesh.extruded_layers[cell.extruded_layer].degree == 0;
  std::array<std::size_t, 8> nodes{};
  for (unsigned int i = 0; i < 8; ++i)
    nodes[i] = (cell.extruded_layer + (is_flat ? 0 : i / 4)) * space.mesh.quads.points.size() +
               cell.plane->vertices[i % 4];
  return nodes;
}

Position
Cutoff::place(const std::size_t node) const
{
  const std::vector<Complex> &points = space.mesh.quads.points;
  const std::size_t floor = node / points.size();
  const Complex point = points[node % points.size()];
  return {{point.real(), point.imag(),
           floor == 0 ? space.mesh.extruded_layers[0].bottom
                      : space.mesh.extruded_layers[floor - 1].top}};
}

Cutoff::Value
Cutoff::at(const Space::Cell &cell,
           const Position &reference,
           const std::array<Complex, 2> &gradients) const
{
  const std::array<std::size_t, 8> nodes = corners(cell);
  double value = 0;
  Position slopes = {};
  for (unsigned int i = 0; i < 8; ++i)
    {
      const auto is_upper = [&](const int axis) { return (i >> axis % 3 & 1U) != 0; };
      const auto share = [&](const int axis) {
        return is_upper(axis) ? reference[axis % 3] : 1 - reference[axis % 3];
      };
      const double rise = values[nodes[i]] - values[nodes[0]];
      value += share(0) * share(1) * share(2) * rise;
      for (int axis = 0; axis < 3; ++axis)
        slopes[axis] += (is_upper(axis) ? rise : -rise) * share(axis + 1) * share(axis + 2);
    }
  const ExtrudedLayer &extruded_layer = space.mesh.extruded_layers[cell.extruded_layer];
  const Complex gradient = slopes[0] * gradients[0] + slopes[1] * gradients[1];
  return {
    values[nodes[0]] + value,
    {{gradient.real(), gradient.imag(),
      extruded_layer.degree == 0 ? 0 : slopes[2] / (extruded_layer.top - extruded_layer.bottom)}}};
}

std::vector<Cutoff::Value>
Cutoff::on(const Space::Cell &cell) const
{
  const auto &[xis, etas] = cell.plane->basis->abscissae;
  std::vector<Value> result;
  for (const double t : cell.basis->abscissae)
    for (std::size_t q = 0; q < cell.plane->points.size(); ++q)
      result.push_back(at(cell, {{xis[q % xis.size()], etas[q / xis.size()], t}},
                          cell.plane->points[q].gradients));
  return result;
}

std::pair<double, double>
Cutoff::range(const Space::Cell &cell) const
{
  std::pair<double, double> found = {1, 0};
  for (const std::size_t node : corners(cell))
    found = {std::min(found.first, values[node]), std::max(found.second, values[node])};
  return found;
}
} // namespace Polariton::internal::Elements
