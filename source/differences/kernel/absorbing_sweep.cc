#include "differences/kernel/absorbing_sweep.h"

#include "base/assertion.h"
#include "differences/kernel/dispatch.h"
#include "differences/kernel/updates.h"

#include <algorithm>

namespace Polariton::internal::Kernel
{
namespace
{
/// What a second difference is taken of. Each use has its own states in the layers, in this order.
enum Use
{
  of_g,
  of_e,
  of_f
};

/// Rows are taken in groups, so that a layer along them can solve two bundles together.
constexpr int rows_in_group = 2 * lanes;

/// The places of the intermediate values in the scratch space. Their rows have room to overhang.
class Workspace
{
public:
  Workspace(const Grid &grid, const Operator &op, const std::vector<StretchedLayer> &layers)
    : row(lanes + round_up(grid.size[0] + lanes - 1))
    , plane(row * (grid.dim > 1 ? grid.size[1] + 2 : 1))
    , origin(lanes + (grid.dim > 1 ? row : 0))
  {
    for (const StretchedLayer &layer : layers)
      depth[layer.axis] = layer.nodes.end - layer.nodes.begin;
    const int n_sets = op.rho != 0 ? 2 : 1;
    const auto take = [&](const Offset n) { return (size += n) - n; };
    zeros = take(row);
    for (int set = 0; set < n_sets; ++set)
      excess[set][0] = take(depth[0] > 0 ? rows_in_group * row : 0);
    n_cleared = size;
    for (int set = 0; set < n_sets; ++set)
      {
        excess[set][1] = take(2 * depth[1] * row);
        excess[set][2] = take(2 * depth[2] * plane);
      }
    buffer = take(row);
    const int n_planes = grid.dim < 3 ? 1 : n_in_ring + (depth[2] > 0 ? 2 * (depth[2] + 2) : 0);
    for (int axis = 0; axis < std::max(grid.dim, 2); ++axis)
      g[axis] = take(n_planes * plane);
    shifted_field = take(op.rho != 0 ? grid.length : 0);
  }

  /// The planes of G that are kept between the layers of the last axis.
  static constexpr int n_in_ring = 3;

  /// Distances between rows and planes, and the place of the first stepped node in a plane.
  Offset row;
  Offset plane;
  Offset origin;

  /// The cells of a layer along each axis.
  std::array<int, 3> depth{};

  /// A row of zeros, which is the excess outside the layers.
  Offset zeros;

  /// For E or G, and for F: that of one group of rows, of one plane's layers, and of the others.
  std::array<std::array<Offset, 3>, 2> excess{};

  /// So many values must be zero at the start.
  Offset n_cleared;
  Offset buffer;

  /// In one dimension the second is that of the analytic direction.
  std::array<Offset, 3> g{};
  Offset shifted_field;
  Offset size = 0;
};

/**
 * With D_d the second difference along axis d, F = E + rho V and C = beta / m (L2 E - load_weight
 * S), the drive at order 4 is the sum of weight_d D_d G_d, where G_d = F + C - D_d F / 12. At order
 * 2, G_d = E. Each D_d is the plain difference plus the excess that a layer finds.
 *
 * G runs one plane ahead of the step, or in fewer dimensions one group of rows, and so stays in
 * cache. Only a layer across that direction needs all of its G at once.
 */
template <int dim>
class AbsorbingSweep
{
public:
  AbsorbingSweep(const Grid &grid,
                 const Operator &op,
                 const Recursion &recursion,
                 const std::vector<StretchedLayer> &all_layers,
                 const Fields &fields,
                 double *states,
                 double *const scratch)
    : grid(grid)
    , op(op)
    , recursion(recursion)
    , fields(fields)
    , space(grid, op, all_layers)
    , scratch(scratch)
    , e{fields.current, 0, grid.stride[1], grid.stride[2]}
    , f(e)
    , last_use(static_cast<Use>(stretched_passes(op) - 1))
  {
    for (const StretchedLayer &layer : all_layers)
      {
        layers[layer.axis][layer.side] = {&layer, states};
        states += stretched_passes(op) * layer.state_size();
      }
  }

  void
  run()
  {
    std::fill_n(scratch, space.n_cleared, 0.);
    if (last_use == of_f)
      shift_field();
    if constexpr (dim < 3)
      run_by_rows();
    else
      run_by_planes();
  }

private:
  struct Layer
  {
    const StretchedLayer *layer = nullptr;
    double *states = nullptr;
  };

  void
  run_by_rows() const
  {
    stretch_field_across_rows(0);
    const int end = grid.size[1] - first_row;
    int next_to_step = first_row;
    int next_side = 0;
    for (int j = first_row; j < end; j += rows_in_group)
      {
        find_g_in_group(j, 0);
        const int n_found = std::min(j + rows_in_group, end);
        int n_ready = n_found == end ? grid.size[1] : n_found - 1;
        for (; next_side < 2; ++next_side)
          if (const Layer &across = layers[1][next_side]; across.layer == nullptr)
            continue;
          else if (across.layer->nodes.end < n_found)
            stretch_across(across, of_g, readable(g(1, 0)), 0, 0);
          else
            {
              n_ready = std::min(n_ready, across.layer->nodes.begin);
              break;
            }
        for (; next_to_step < grid.size[1] &&
               std::min(next_to_step + rows_in_group, grid.size[1]) <= n_ready;
             next_to_step += rows_in_group)
          step_group(next_to_step, 0);
      }
  }

  void
  run_by_planes() const
  {
    int next_to_step = 0;
    for (int k = -1; k <= grid.size[2]; ++k)
      {
        const Layer *const near = layer_within(1, 2, k);
        if (near != nullptr && k == near->layer->nodes.begin - 1)
          for (int use = of_e; use <= last_use; ++use)
            stretch_across_planes(*near, static_cast<Use>(use), use == of_e ? e : f);
        find_g(k);
        if (near != nullptr && k < near->layer->nodes.end)
          continue;
        if (near != nullptr)
          stretch_across_planes(*near, of_g, readable(g(2, k)));
        for (; next_to_step < k; ++next_to_step)
          step(next_to_step);
      }
  }

  /// One pointer for each axis, to the first stepped node of a row.
  using Rows = std::array<const double *, dim>;

  static constexpr int first_row = dim > 1 ? -1 : 0;

  static View<const double>
  readable(const View<double> &view)
  {
    return {view.values, view.origin, view.row, view.plane};
  }

  /// The layer that is at most @p margin nodes from an index along its axis, if any.
  const Layer *
  layer_within(const int margin, const int axis, const int index) const
  {
    for (const Layer &end : layers[axis])
      if (end.layer != nullptr && index >= end.layer->nodes.begin - margin &&
          index < end.layer->nodes.end + margin)
        return &end;
    return nullptr;
  }

  /// Holds plane @p k, and all the others within one node of its layer.
  View<double>
  g(const int axis, const int k) const
  {
    int slot = dim == 3 ? (k + 1) % Workspace::n_in_ring : 0;
    if (const Layer *const near = layer_within(1, 2, k))
      slot = Workspace::n_in_ring + near->layer->side * (space.depth[2] + 2) + k + 1 -
             near->layer->nodes.begin;
    return {scratch, space.g[axis] + space.origin + (slot - k) * space.plane, space.row,
            space.plane};
  }

  /// Along axis 0, for the group that starts at row @p j.
  View<double>
  excess_in_rows(const Use use, const int j) const
  {
    return {scratch, space.excess[use == of_f ? 1 : 0][0] + lanes - j * space.row, space.row, 0};
  }

  /// Along another axis.
  View<double>
  excess_in(const StretchedLayer &layer, const Use use) const
  {
    const Offset first = space.excess[use == of_f ? 1 : 0][layer.axis];
    const int shift = layer.side * space.depth[layer.axis] - layer.nodes.begin;
    if (layer.axis == 1)
      return {scratch, first + lanes + shift * space.row, space.row, 0};
    return {scratch, first + space.origin + shift * space.plane, space.row, space.plane};
  }

  /// For row @p j of plane @p k, in the group that starts at row @p group.
  Rows
  excess(const Use use, const int group, const int j, const int k) const
  {
    const std::array<int, 3> node = {{0, j, k}};
    Rows rows;
    rows.fill(scratch + space.zeros + lanes);
    if (use > last_use)
      return rows;
    if (space.depth[0] > 0)
      rows[0] = excess_in_rows(use, group).at(node);
    for (int axis = 1; axis < dim; ++axis)
      if (const Layer *const end = layer_within(0, axis, node[axis]))
        rows[axis] = excess_in(*end->layer, use).at(node);
    return rows;
  }

  /// For the lines that cross a row. Only G is needed beyond the block.
  void
  stretch_across(
    const Layer &end, const Use use, const View<const double> &u, const int j, const int k) const
  {
    const int begin = use == of_g ? 0 : -lanes;
    const Offset n_lines = round_up(grid.size[0] + (use == of_g ? 0 : 1) - begin);
    end.layer->find_excess(u, {{begin, j, k}}, static_cast<int>(n_lines / lanes),
                           end.states + use * end.layer->state_size(), excess_in(*end.layer, use));
  }

  void
  stretch_across_planes(const Layer &end, const Use use, const View<const double> &u) const
  {
    const int margin = use == of_g ? 0 : 1;
    for (int j = -margin; j < grid.size[1] + margin; ++j)
      stretch_across(end, use, u, j, 0);
  }

  void
  stretch_across_rows(const Use use, const View<const double> &u, const int k) const
  {
    for (const Layer &end : layers[1])
      if (end.layer != nullptr)
        stretch_across(end, use, u, 0, k);
  }

  void
  stretch_along_rows(const Use use, const View<const double> &u, const int j, const int k) const
  {
    for (const Layer &end : layers[0])
      if (end.layer != nullptr)
        end.layer->find_excess(u, {{0, j, k}}, rows_in_group / lanes,
                               end.states + use * end.layer->state_size(), excess_in_rows(use, j));
  }

  void
  shift_field()
  {
    double *const out = scratch + space.shifted_field;
    const Fields whole = fields + (-grid.origin);
    dispatch([&](auto pack) {
      for_each_pack<decltype(pack)>(0, grid.length, [=, rho = op.rho](const auto i) {
        const auto now = i.read(whole.current);
        i.write(out, now + rho * (now - i.read(whole.next)));
      });
    });
    f.values = out + grid.origin;
  }

  void
  stretch_field_across_rows(const int k) const
  {
    for (int use = of_e; use <= last_use; ++use)
      stretch_across_rows(static_cast<Use>(use), use == of_e ? e : f, k);
  }

  /// On a plane and one node around it.
  void
  find_g(const int k) const
  {
    stretch_field_across_rows(k);
    for (int j = first_row; j < grid.size[1] - first_row; j += rows_in_group)
      find_g_in_group(j, k);
  }

  void
  find_g_in_group(const int j, const int k) const
  {
    for (int use = of_e; use <= last_use; ++use)
      stretch_along_rows(static_cast<Use>(use), use == of_e ? e : f, j, k);
    const Span rows = {j, std::min(j + rows_in_group, grid.size[1] - first_row)};
    if (last_use == of_f)
      dispatch([&](auto pack) { find_g<decltype(pack), true>(rows, k); });
    else
      dispatch([&](auto pack) { find_g<decltype(pack), false>(rows, k); });
  }

  template <typename Number, bool is_shifted>
  void
  find_g(const Span rows, const int k) const
  {
    const bool has_load = recursion.kind != Recursion::Kind::none;
    const double load_weight = has_load ? op.load_weight : 0;
    const double scale = op.order == 4 ? op.beta * recursion.inverse_mass : 0;
    const double twelfth = op.order == 4 ? 1. / 12 : 0;
    const std::array<View<double>, 3> views = {{g(0, k), g(1, k), g(2, k)}};
    for (int j = rows.begin; j < rows.end; ++j)
      {
        const std::array<int, 3> node = {{0, j, k}};
        const double *const e_row = e.at(node);
        const double *const f_row = f.at(node);
        const double *const load = has_load ? fields.states + (e_row - fields.current) : e_row;
        const Rows more_e = excess(of_e, rows.begin, j, k);
        const Rows more_f = is_shifted ? excess(of_f, rows.begin, j, k) : more_e;
        const std::array<double *, 3> out = {
          {views[0].at(node), views[1].at(node), views[2].at(node)}};
        const auto at_pack = [=, weight = op.weight, shift = op.shift,
                              stride = grid.stride](const Place<Number> i) {
          const auto difference = [&](const double *const u, const Rows &more, const int axis) {
            const Offset s = axis == 0 ? 1 : stride[axis];
            return ((i + s).read(u) + (i - s).read(u)) + (i.read(more[axis]) - 2 * i.read(u));
          };
          if constexpr (dim == 3)
            {
              (i + (stride[2] + 4 * stride[1])).prefetch(e_row);
              (i + 4 * stride[1]).prefetch(load);
            }
          Number of_field[dim]; // NOLINT(*-avoid-c-arrays): std::array drops a pack's attributes
          Number acceleration = -load_weight * i.read(load);
          if constexpr (dim == 1)
            acceleration -= shift * i.read(e_row);
#pragma GCC unroll 3
          for (int axis = 0; axis < dim; ++axis)
            {
              const Number second = difference(e_row, more_e, axis);
              acceleration += weight[axis] * second;
              of_field[axis] = is_shifted ? difference(f_row, more_f, axis) : second;
            }
          const Number common = i.read(is_shifted ? f_row : e_row) + scale * acceleration;
#pragma GCC unroll 3
          for (int axis = 0; axis < dim; ++axis)
            i.write(out[axis], common - twelfth * of_field[axis]);
          if constexpr (dim == 1)
            i.write(out[1], common);
        };
        for_each_pack<Number>(-Place<Number>::width, grid.size[0] + 1, at_pack);
      }
  }

  void
  step(const int k) const
  {
    stretch_across_rows(of_g, readable(g(1, k)), k);
    for (int j = first_row; j < grid.size[1]; j += rows_in_group)
      step_group(j, k);
  }

  void
  step_group(const int j, const int k) const
  {
    stretch_along_rows(of_g, readable(g(0, k)), j, k);
    dispatch([&](auto pack) { step<decltype(pack)>(j, k); });
  }

  /// The rows of the group that starts at row @p group.
  template <typename Number>
  void
  step(const int group, const int k) const
  {
    const std::array<View<double>, 3> views = {{g(0, k), g(1, k), g(2, k)}};
    const View<double> below = g(2, dim == 3 ? k - 1 : k);
    const View<double> above = g(2, dim == 3 ? k + 1 : k);
    for (int j = std::max(group, 0); j < std::min(group + rows_in_group, grid.size[1]); ++j)
      {
        const std::array<int, 3> node = {{0, j, k}};
        const Fields row = fields + grid.offset({}, node);
        const auto drive = [weight = op.weight, shift = op.shift, pitch = space.row,
                            more = excess(of_g, group, j, k), gx = views[0].at(node),
                            gy = views[1].at(node), gz = views[2].at(node),
                            gz_below = below.at({{0, j, dim == 3 ? k - 1 : k}}),
                            gz_above = above.at({{0, j, dim == 3 ? k + 1 : k}}),
                            next = row.next](const Place<Number> i) {
          const auto along = [&](const int axis, const double *const u, const Number around) {
            return weight[axis] * (around + (i.read(more[axis]) - 2 * i.read(u)));
          };
          (i + 4 * pitch).prefetch(next);
          Number sum = along(0, gx, (i + 1).read(gx) + (i - 1).read(gx));
          if constexpr (dim == 1)
            sum -= shift * i.read(gy);
          else
            sum += along(1, gy, (i + pitch).read(gy) + (i - pitch).read(gy));
          if constexpr (dim == 3)
            sum += along(2, gz, i.read(gz_above) + i.read(gz_below));
          return sum;
        };
        grid.for_each_span(j, [&](const Span span) {
          update_row<Number>(recursion, row, drive, span.begin, span.end, scratch + space.buffer);
        });
      }
  }

  const Grid &grid;
  const Operator &op;
  const Recursion &recursion;
  Fields fields;
  Workspace space;
  double *scratch;
  View<const double> e;
  View<const double> f;
  Use last_use;

  /// For each axis and side.
  std::array<std::array<Layer, 2>, 3> layers{};
};
} // namespace

int
stretched_passes(const Operator &op)
{
  return op.order / 2 + (op.rho != 0 ? 1 : 0);
}

Offset
absorbing_sweep_scratch(const Grid &grid,
                        const Operator &op,
                        const std::vector<StretchedLayer> &layers)
{
  return Workspace(grid, op, layers).size;
}

void
absorbing_sweep(const Grid &grid,
                const Operator &op,
                const Recursion &recursion,
                const std::vector<StretchedLayer> &layers,
                const Fields &fields,
                double *const layer_states,
                double *const scratch)
{
  ASSERT((op.order == 4 || op.rho == 0) && (grid.dim == 1 || op.shift == 0));
  if (grid.dim == 1)
    AbsorbingSweep<1>(grid, op, recursion, layers, fields, layer_states, scratch).run();
  else if (grid.dim == 2)
    AbsorbingSweep<2>(grid, op, recursion, layers, fields, layer_states, scratch).run();
  else
    AbsorbingSweep<3>(grid, op, recursion, layers, fields, layer_states, scratch).run();
}
} // namespace Polariton::internal::Kernel
