#include "differences/kernel/stretch.h"

#include <algorithm>

namespace Polariton::internal::Kernel
{
namespace
{
/// The values of @p n lines that lie @p stride apart.
Pack
gather(const double *const from, const Offset stride, const int n)
{
  if (n < pack_size)
    return Pack{from[0], n > 1 ? from[stride] : 0, n > 2 ? from[2 * stride] : 0, 0};
  return stride == 1 ? Place<Pack>{0}.read(from)
                     : Pack{from[0], from[stride], from[2 * stride], from[3 * stride]};
}

void
scatter(const Pack values, double *const to, const Offset stride, const int n)
{
  if (n == pack_size && stride == 1)
    return Place<Pack>{0}.write(to, values);
#pragma GCC unroll 4
  for (int lane = 0; lane < pack_size; ++lane)
    if (lane < n)
      to[lane * stride] = values[lane];
}
} // namespace

StretchedLayer::StretchedLayer(const Grid &grid,
                               const int axis,
                               const int side,
                               const std::vector<Stretch> &stretches,
                               const double dt)
  : axis(axis)
  , side(side)
  , lane_axis(axis == 0 ? 1 : 0)
  , lane_stride(grid.stride[lane_axis])
  , outward(side == 0 ? -grid.stride[axis] : grid.stride[axis])
{
  Cell inner = {1, 0, 0, 1, 0, 0, 0, 0, 0};
  for (const auto &[kappa, sigma, alpha] : stretches)
    {
      const double b = alpha + sigma / kappa;
      const double c1 = sigma * dt / (2 + alpha * dt);
      const double c2 = -sigma * dt / (kappa * kappa * (2 + b * dt));
      const double r1 = (2 - alpha * dt) / (2 + alpha * dt);
      const double r2 = (2 - b * dt) / (2 + b * dt);
      const double p = kappa + c1;
      const double q = 1 / kappa + c2;
      const double lower = inner.upper;
      const double diagonal = (inner.p + inner.q + p + q) / 4 - lower * (inner.p - inner.q) / 4;
      inner = {p,     r1,           c1 * (1 + r1) / 4,       q, r2, c2 * (1 + r2),
               lower, 1 / diagonal, (p - q) / (4 * diagonal)};
      cells.push_back(inner);
    }

  // The second pass of a step differences the first, so lines reach one node beyond the block.
  const int other_axis = 3 - axis - lane_axis;
  const auto margin = [&](const int a) { return a < grid.dim ? 1 : 0; };
  const int n = static_cast<int>(cells.size());
  const int lanes_end = grid.size[lane_axis] + margin(lane_axis);
  std::array<int, 3> line{};
  for (int k = -margin(other_axis); k < grid.size[other_axis] + margin(other_axis); ++k)
    for (int j = -margin(lane_axis); j < lanes_end; j += pack_size)
      {
        line[lane_axis] = j;
        line[other_axis] = k;
        const Offset start = (side == 0 ? n - 1 : grid.size[axis] - n) * grid.stride[axis];
        bundles.push_back({line, start + j * lane_stride + k * grid.stride[other_axis],
                           std::min(pack_size, lanes_end - j)});
      }
}

std::size_t
StretchedLayer::n_cells() const
{
  return cells.size();
}

Offset
StretchedLayer::state_size() const
{
  return static_cast<Offset>(bundles.size() * 2 * cells.size() * pack_size);
}

template <typename Store>
void
StretchedLayer::solve(const double *const u, double *state, const Store &store_result) const
{
  const auto n = static_cast<Offset>(cells.size());
  const Cell *const cell = cells.data();
  const Offset away = outward;
  const Offset across = lane_stride;
  // NOLINTBEGIN(*-avoid-c-arrays): std::array would drop the attributes of Pack
  Pack slope[max_cells + 1]; // slope[j] belongs to the cell on the inner side of node j
  Pack forward[max_cells];
  // NOLINTEND(*-avoid-c-arrays)

  for (const Bundle &bundle : bundles)
    {
      const Offset first = bundle.inner_node;
      const int n_lines = bundle.n_lines;
      const auto node = [&](const Offset j) {
        return gather(u + first + j * away, across, n_lines);
      };
      const auto x = [](const Offset j) { return Place<Pack>{2 * j * pack_size}; };
      const auto y = [](const Offset j) { return Place<Pack>{(2 * j + 1) * pack_size}; };

      Pack here = node(0);
      Pack from_inner_cell = slope[0] = here - node(-1);
      Pack eliminated = {};
      for (Offset j = 0; j < n; ++j)
        {
          const Pack beyond = j + 1 < n ? node(j + 1) : Pack{};
          slope[j + 1] = beyond - here;
          const Pack flux = cell[j].q * slope[j + 1] + y(j).read(state);
          forward[j] = eliminated =
            (flux - x(j).read(state) - from_inner_cell) - cell[j].lower * eliminated;
          from_inner_cell = flux + x(j).read(state);
          here = beyond;
        }

      Pack outer = {};
      for (Offset j = n - 1; j >= 0; --j)
        {
          const Cell &c = cell[j];
          const Pack w = forward[j] * c.inverse_diagonal - c.upper * outer;
          if (c.g1 != 0) // the states of a purely real cell stay zero
            {
              const Pack new_x = c.r1 * x(j).read(state) + c.g1 * (w + outer);
              const Pack new_y =
                c.r2 * y(j).read(state) + c.g2 * (slope[j + 1] + 0.25 * (outer - w));
              x(j).write(state, new_x);
              y(j).write(state, new_y);
            }
          store_result(first + j * away, n_lines, w, slope[j + 1] - slope[j]);
          outer = w;
        }
      state += 2 * n * pack_size;
    }
}

POLARITON_FOR_EACH_CPU void
StretchedLayer::replace(const double *const u, double *const state, double *const out) const
{
  solve(
    u, state,
    [=, across = lane_stride](const Offset node, const int n, const Pack stretched,
                              const Pack /*plain*/) { scatter(stretched, out + node, across, n); });
}

POLARITON_FOR_EACH_CPU void
StretchedLayer::correct(const double *const u,
                        double *const state,
                        const double weight,
                        double *const out) const
{
  solve(u, state,
        [=, across = lane_stride](const Offset node, const int n, const Pack stretched,
                                  const Pack plain) {
          scatter(gather(out + node, across, n) + weight * (stretched - plain), out + node, across,
                  n);
        });
}
} // namespace Polariton::internal::Kernel
