#include "kernel/stretch.h"

#include <algorithm>
#include <cstring>

namespace Polariton::internal::Kernel
{
namespace
{
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

void
load(Lanes &to, const double *const from, const Offset stride = 1, const int n = lanes)
{
  if (n == lanes && stride == 1)
    std::memcpy(&to, from, sizeof(Lanes));
  else if (n == lanes)
    to = Lanes{from[0],          from[stride],     from[2 * stride], from[3 * stride],
               from[4 * stride], from[5 * stride], from[6 * stride], from[7 * stride]};
  else
    {
      const auto at = [&](const int lane) { return lane < n ? from[lane * stride] : 0.; };
      to = Lanes{from[0], at(1), at(2), at(3), at(4), at(5), at(6), 0};
    }
}

void
store(const Lanes &from, double *const to, const Offset stride = 1, const int n = lanes)
{
  if (n == lanes && stride == 1)
    std::memcpy(to, &from, sizeof(Lanes));
  else
#pragma GCC unroll 8
    for (int lane = 0; lane < lanes; ++lane)
      if (lane < n)
        to[lane * stride] = from[lane];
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
      const double lower = inner.upper * inner.inverse_diagonal;
      const double diagonal = (inner.p + inner.q + p + q) / 4 - lower * inner.upper;
      inner = {p, r1, c1 * (1 + r1), q, r2, c2 * (1 + r2), lower, 1 / diagonal, (p - q) / 4};
      cells.push_back(inner);
    }

  // The second pass of a step differences the first, so lines reach one node beyond the block.
  const int other_axis = 3 - axis - lane_axis;
  const auto margin = [&](const int a) { return a < grid.dim ? 1 : 0; };
  const int n = static_cast<int>(cells.size());
  const int lanes_end = grid.size[lane_axis] + margin(lane_axis);
  std::array<int, 3> line{};
  for (int k = -margin(other_axis); k < grid.size[other_axis] + margin(other_axis); ++k)
    for (int j = -margin(lane_axis); j < lanes_end; j += lanes)
      {
        line[lane_axis] = j;
        line[other_axis] = k;
        const Offset start = (side == 0 ? n - 1 : grid.size[axis] - n) * grid.stride[axis];
        bundles.push_back({line, start + j * lane_stride + k * grid.stride[other_axis],
                           std::min(lanes, lanes_end - j)});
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
  return static_cast<Offset>(bundles.size() * 2 * cells.size() * lanes);
}

template <typename Store>
void
StretchedLayer::solve(const double *const u, double *state, const Store &store_result) const
{
  const auto n = static_cast<Offset>(cells.size());
  // NOLINTBEGIN(*-avoid-c-arrays): std::array would drop the attributes of Lanes
  Lanes slope[max_cells + 1]; // slope[j] belongs to the cell on the inner side of node j
  Lanes forward[max_cells];
  // NOLINTEND(*-avoid-c-arrays)
  for (const Bundle &bundle : bundles)
    {
      Lanes here;
      Lanes beyond;
      Lanes x;
      Lanes y;
      load(beyond, u + bundle.inner_node - outward, lane_stride, bundle.n_lines);
      load(here, u + bundle.inner_node, lane_stride, bundle.n_lines);
      slope[0] = here - beyond;

      Lanes from_inner_cell = slope[0];
      Lanes eliminated = {};
      for (Offset j = 0; j < n; ++j)
        {
          beyond = Lanes{};
          if (j + 1 < n)
            load(beyond, u + bundle.inner_node + (j + 1) * outward, lane_stride, bundle.n_lines);
          load(x, state + 2 * j * lanes);
          load(y, state + (2 * j + 1) * lanes);
          slope[j + 1] = beyond - here;
          const Lanes flux = cells[j].q * slope[j + 1] + y;
          forward[j] = eliminated = (flux - x - from_inner_cell) - cells[j].lower * eliminated;
          from_inner_cell = flux + x;
          here = beyond;
        }

      Lanes outer = {};
      for (Offset j = n - 1; j >= 0; --j)
        {
          const Cell &cell = cells[j];
          const Lanes w =
            forward[j] * cell.inverse_diagonal - (cell.upper * cell.inverse_diagonal) * outer;
          load(x, state + 2 * j * lanes);
          load(y, state + (2 * j + 1) * lanes);
          store(cell.r1 * x + (0.25 * cell.g1) * (w + outer), state + 2 * j * lanes);
          store(cell.r2 * y + cell.g2 * (slope[j + 1] + 0.25 * (outer - w)),
                state + (2 * j + 1) * lanes);
          store_result(bundle.inner_node + j * outward, bundle.n_lines, w, slope[j + 1] - slope[j]);
          outer = w;
        }
      state += 2 * n * lanes;
    }
}

POLARITON_FOR_EACH_CPU void
StretchedLayer::replace(const double *const u, double *const state, double *const out) const
{
  solve(u, state,
        [&](const Offset node, const int n, const Lanes &stretched, const Lanes & /*plain*/) {
          store(stretched, out + node, lane_stride, n);
        });
}

POLARITON_FOR_EACH_CPU void
StretchedLayer::correct(const double *const u,
                        double *const state,
                        const double weight,
                        double *const out) const
{
  solve(u, state, [&](const Offset node, const int n, const Lanes &stretched, const Lanes &plain) {
    Lanes sum;
    load(sum, out + node, lane_stride, n);
    store(sum + weight * (stretched - plain), out + node, lane_stride, n);
  });
}
} // namespace Polariton::internal::Kernel
