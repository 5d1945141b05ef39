#include "differences/grid/patch.h"

#include <deal.II/grid/manifold.h>

namespace Polariton::internal
{
namespace
{
using Weights = std::array<double, 5>;

/// Central differences on nodes -2 to 2.
Weights
first_difference(const int order)
{
  return order == 2 ? Weights{{0, -0.5, 0, 0.5, 0}}
                    : Weights{{1. / 12, -8. / 12, 0, 8. / 12, -1. / 12}};
}

Weights
second_difference(const int order)
{
  return order == 2 ? Weights{{0, 1, -2, 1, 0}}
                    : Weights{{-1. / 12, 16. / 12, -30. / 12, 16. / 12, -1. / 12}};
}

void
add(
  Stencil &stencil, const Index &node, const int axis, const double factor, const Weights &weights)
{
  for (int i = 0; i < 5; ++i)
    if (factor * weights[i] != 0)
      stencil.emplace_back(shifted(node, axis, i - 2), factor * weights[i]);
}

/// By differences over a small part of a cell, so that it is exact next to the scheme's own error.
template <int dim>
Metric<dim>
metric_of(const dealii::ChartManifold<dim, dim, dim> &mapping,
          const Point<dim> &chart_point,
          const Tensor<1, dim> &step)
{
  constexpr double part = 1. / 16;
  const Point<dim> centre = mapping.push_forward(chart_point);
  Metric<dim> metric{{}, {}, 1};
  Tensor<1, dim> bend;
  for (int axis = 0; axis < dim; ++axis)
    {
      Tensor<1, dim> first;
      Tensor<1, dim> second;
      for (const int i : {-2, -1, 1, 2})
        {
          Point<dim> nearby = chart_point;
          nearby[axis] += i * part * step[axis];
          const Tensor<1, dim> away = mapping.push_forward(nearby) - centre;
          first += first_difference(4)[i + 2] / part * away;
          second += second_difference(4)[i + 2] / (part * part) * away;
        }
      metric.gradient[axis] = first / first.norm_square();
      metric.volume *= first.norm();
      bend += second / first.norm_square();
    }
  for (int axis = 0; axis < dim; ++axis)
    metric.laplacian[axis] = -(bend * metric.gradient[axis]);
  return metric;
}
} // namespace

bool
contains(const RowSpans &rows, const Index &node)
{
  const auto holds = [&](const Kernel::Span span) {
    return node[0] >= span.begin && node[0] < span.end;
  };
  return node[1] >= 0 && node[1] < static_cast<int>(rows.size()) &&
         std::any_of(rows[node[1]].begin(), rows[node[1]].end(), holds);
}

template <int dim>
void
Patch<dim>::set_mapping(std::shared_ptr<const Mapping> chart)
{
  mapping = std::move(chart);
  metrics.clear();
  metric_box().for_each(
    [&](const Index &node) { metrics.push_back(metric_of(*mapping, chart_point(node), step)); });
}

template <int dim>
bool
Patch<dim>::is_mapped() const
{
  return mapping != nullptr;
}

template <int dim>
Box
Patch<dim>::nodes() const
{
  Box box = {{}, {{1, 1, 1}}};
  for (int axis = 0; axis < dim; ++axis)
    box.end[axis] = cells[axis] + (boundary[axis][0] == Boundary::periodic ? 0 : 1);
  return box;
}

template <int dim>
Box
Patch<dim>::stepped() const
{
  const auto is_given = [](const Boundary b) {
    return b == Boundary::absorbing || b == Boundary::exact;
  };
  Box box = nodes();
  for (int axis = 0; axis < dim; ++axis)
    {
      box.begin[axis] += is_given(boundary[axis][0]) ? 1 : 0;
      box.end[axis] -= is_given(boundary[axis][1]) ? 1 : 0;
    }
  return box;
}

template <int dim>
Box
Patch<dim>::physical() const
{
  Box box = nodes();
  for (int axis = 0; axis < dim; ++axis)
    {
      const int depth = static_cast<int>(absorber[axis].size());
      box.begin[axis] += boundary[axis][0] == Boundary::absorbing ? depth : 0;
      box.end[axis] -= boundary[axis][1] == Boundary::absorbing ? depth : 0;
    }
  return box;
}

template <int dim>
Box
Patch<dim>::metric_box() const
{
  return nodes().grown(2, dim);
}

template <int dim>
Index
Patch<dim>::wrapped(Index node) const
{
  for (int axis = 0; axis < dim; ++axis)
    if (boundary[axis][0] == Boundary::periodic && (node[axis] < 0 || node[axis] >= cells[axis]))
      node[axis] = (node[axis] % cells[axis] + cells[axis]) % cells[axis];
  return node;
}

template <int dim>
bool
Patch<dim>::is_active(const Index &node) const
{
  const Index own = wrapped(node);
  return stepped().contains(own) && (outside_holes.empty() || contains(outside_holes, own));
}

template <int dim>
bool
Patch<dim>::has_value(const Index &node) const
{
  if (outside_holes.empty())
    return true;
  for (const int j : {0, -1, 1, -2, 2})
    for (const int i : {0, -1, 1, -2, 2})
      if (std::abs(i) + std::abs(j) <= 2 &&
          contains(outside_holes, wrapped({{node[0] + i, node[1] + j, 0}})))
        return true;
  return false;
}

template <int dim>
std::size_t
Patch<dim>::n_nodes() const
{
  std::size_t n = outside_holes.empty() ? nodes().n_nodes() : 0;
  for (const auto &row : outside_holes)
    for (const Kernel::Span span : row)
      n += span.end - span.begin;
  return n;
}

template <int dim>
Point<dim>
Patch<dim>::chart_point(const Index &node) const
{
  Point<dim> point = origin;
  for (int axis = 0; axis < dim; ++axis)
    point[axis] += node[axis] * step[axis];
  return point;
}

template <int dim>
Point<dim>
Patch<dim>::position(const Index &node) const
{
  return mapping ? mapping->push_forward(chart_point(node)) : chart_point(node);
}

template <int dim>
Point<dim>
Patch<dim>::position_at(const std::array<double, dim> &coordinates) const
{
  Point<dim> point = origin;
  for (int axis = 0; axis < dim; ++axis)
    point[axis] += coordinates[axis] * step[axis];
  return mapping ? mapping->push_forward(point) : point;
}

template <int dim>
std::array<double, dim>
Patch<dim>::index_coordinates(const Point<dim> &point) const
{
  const Point<dim> chart = mapping ? mapping->pull_back(point) : point;
  std::array<double, dim> coordinates{};
  for (int axis = 0; axis < dim; ++axis)
    coordinates[axis] = (chart[axis] - origin[axis]) / step[axis];
  return coordinates;
}

template <int dim>
Metric<dim>
Patch<dim>::metric(const Index &node) const
{
  if (mapping)
    return metrics[metric_box().number(wrapped(node))];
  Metric<dim> flat{{}, {}, 1};
  for (int axis = 0; axis < dim; ++axis)
    {
      flat.gradient[axis][axis] = 1 / step[axis];
      flat.volume *= step[axis];
    }
  return flat;
}

template <int dim>
Stencil
Patch<dim>::laplacian(const Index &node, const int order) const
{
  const Metric<dim> m = metric(node);
  Stencil stencil;
  for (int axis = 0; axis < dim; ++axis)
    {
      Weights weights{};
      for (int i = 0; i < 5; ++i)
        weights[i] = m.gradient[axis].norm_square() * second_difference(order)[i] +
                     m.laplacian[axis] * first_difference(order)[i];
      add(stencil, node, axis, 1, weights);
    }
  return stencil;
}

template <int dim>
Stencil
Patch<dim>::derivative(const Index &node, const int axis, const int order) const
{
  const Metric<dim> m = metric(node);
  Stencil stencil;
  for (int along = 0; along < dim && axis < dim; ++along)
    add(stencil, node, along, m.gradient[along][axis], first_difference(order));
  return stencil;
}

template <int dim>
double
Patch<dim>::spectral_radius() const
{
  double largest = 0;
  (mapping ? stepped() : Box{{}, {{1, 1, 1}}}).for_each([&](const Index &node) {
    double sum = 0;
    for (const Tensor<1, dim> &gradient : metric(node).gradient)
      sum += 4 * gradient.norm_square();
    largest = std::max(largest, sum);
  });
  return largest;
}

template class Patch<1>;
template class Patch<2>;
template class Patch<3>;
} // namespace Polariton::internal
