#include "differences/kernel/wide_sweep.h"

#include "differences/kernel/dispatch.h"
#include "differences/kernel/laplacians.h"
#include "differences/kernel/neighbours.h"
#include "differences/kernel/ring.h"
#include "differences/kernel/updates.h"

#include <algorithm>
#include <utility>

namespace Polariton::internal::Kernel
{
namespace
{
/// How many nodes ahead of the loop memory is asked for. The hardware alone falls behind.
constexpr Offset lookahead = 256;

/**
 * What the nodes with one index along axis 0 add to the drives in a row. The neighbours along that
 * axis then come from shifts between registers, and no load straddles two cache lines.
 */
template <typename Number>
struct Column
{
  /// To the nodes at the same index, one step away, and two steps away.
  Number own;
  Number near;
  Number far;
};

/// L4 + correction L2 L2
template <int dim>
class WideStencil
{
public:
  WideStencil(const Grid &grid, const std::array<double, 3> &w, const double correction)
    : stride(grid.stride)
  {
    for (int axis = 0; axis < dim; ++axis)
      {
        near[axis] = w[axis] * (4. / 3 - 4 * correction * (w[0] + w[1] + w[2]));
        far[axis] = w[axis] * (correction * w[axis] - 1. / 12);
        corner[axis] = 2 * correction * w[axis] * w[(axis + 1) % 3];
        centre -= 2 * near[axis] + 2 * far[axis] + 4 * corner[axis];
      }
  }

  template <typename Number>
  Column<Number>
  column(const double *const u, const Place<Number> i) const
  {
    const auto pair = [=](const Offset away) { return (i + away).read(u) + (i - away).read(u); };
    const Number here = i.read(u);
    const Number along_y = pair(stride[1]);
    Column<Number> result = {centre * here + (near[1] * along_y + far[1] * pair(2 * stride[1])),
                             near[0] * here + corner[0] * along_y, far[0] * here};
    if constexpr (dim == 3)
      {
        const Number along_z = pair(stride[2]);
        result.own += (near[2] * along_z + far[2] * pair(2 * stride[2])) +
                      corner[1] * (pair(stride[2] + stride[1]) + pair(stride[2] - stride[1]));
        result.near += corner[2] * along_z;
      }
    return result;
  }

private:
  std::array<Offset, 3> stride;
  double centre = 0;
  std::array<double, dim> near{};
  std::array<double, dim> far{};

  /// In the plane of an axis and the next.
  std::array<double, dim> corner{};
};

/**
 * Call `update(place, drive)` from @p begin to @p end, given `column(place)`. The drive runs one
 * pack ahead of the update, since the two together are a longer chain than a processor overlaps.
 */
template <typename Number, typename Columns, typename Update>
void
walk(const Columns column, const Offset begin, const Offset end, const Update update)
{
  constexpr Offset width = Place<Number>::width;
  static_assert(slack >= 2 * width, "Columns are read up to two packs beyond a row.");
  const Column<Number> before = column(pack_of<Number>(begin) - width);
  const Column<Number> first = column(pack_of<Number>(begin));
  Number own = first.own;
  Neighbours<Number, 1> near(before.near, first.near);
  Neighbours<Number, 2> far(before.far, first.far);
  const auto next_drive = [&](const Place<Number> i) {
    const Column<Number> after = column(i + width);
    return (std::exchange(own, after.own) + far.sum(after.far)) + near.sum(after.near);
  };
  Number ahead = next_drive(pack_of<Number>(begin));
  for_each_place<Number>(
    begin, end, [&](const Place<Number> i) { return std::exchange(ahead, next_drive(i + width)); },
    update);
}

/// What the drive has of the load, which is a multiple of L2 S.
Operator
operator_of_load(const Operator &op, const Recursion &recursion)
{
  Operator result;
  for (int axis = 0; axis < 3; ++axis)
    result.weight[axis] = -op.beta * recursion.inverse_mass * op.load_weight * op.weight[axis];
  return result;
}

/// The step overwrites the load, so each row keeps its old values for the next one.
template <typename Number, typename Columns>
void
run_rows_with_load(const Grid &grid,
                   const Operator &of_load,
                   const Recursion &recursion,
                   const Fields fields,
                   const Columns of_field,
                   double *const scratch)
{
  const Offset row = grid.stride[1];
  const double *const load = fields.states;
  double *keep = scratch + slab_pitch(grid) + slack;
  double *kept = keep + slab_pitch(grid);
  std::copy_n(load - row, grid.size[0], kept);
  for (int k = 0; k < grid.size[1]; ++k, std::swap(keep, kept))
    {
      const Offset first = k * row;
      const auto of_both = [=, w = of_load.weight](const Place<Number> i) {
        (i + (row + lookahead)).prefetch(load);
        Column<Number> column = of_field(i);
        column.own += -2 * (w[0] + w[1]) * i.read(load) +
                      w[1] * ((i - first).read(kept) + (i + row).read(load));
        column.near += w[0] * i.read(load);
        return column;
      };

      // The next row may also need the load in a hole of this one.
      Offset done = first;
      const auto keep_up_to = [&](const Offset end) {
        std::copy(load + done, load + end, keep + (done - first));
      };
      for_each_run(grid, k, [&](const Offset begin, const Offset end) {
        keep_up_to(begin);
        with_update(recursion, fields, begin, end, scratch, [&](const auto update) {
          walk<Number>(of_both, begin, end, [=, out = keep](const auto i, const Number drive) {
            (i - first).write(out, i.read(load));
            update(i, drive);
          });
        });
        done = end;
      });
      keep_up_to(first + grid.size[0]);
    }
}

/// In 3D the load would spill the registers of the stencil's loop, so its share runs a plane ahead.
template <typename Number, typename Columns>
void
run_planes_with_load(const Grid &grid,
                     const Operator &of_load,
                     const Recursion &recursion,
                     const Fields fields,
                     const Columns of_field,
                     double *const scratch)
{
  const auto find_share = [=, l = CartesianLaplacian<3>(of_load, grid),
                           load = Star<3>(fields.states, grid),
                           plane = grid.stride[2]](const Place<Number> i) {
    (i + (plane + lookahead)).prefetch(fields.states);
    return l.second_order(load, i);
  };
  const Ring<3, 1> shares(scratch + slab_pitch(grid), grid);
  shares.fill<Number>(0, 0, find_share);
  for (int k = 0; k < grid.size[2]; ++k)
    {
      if (k + 1 < grid.size[2])
        shares.fill<Number>(k + 1, 0, find_share);
      const Star<3> share = shares.star(k);
      for_each_run(grid, k, [&](const Offset begin, const Offset end) {
        with_update(recursion, fields, begin, end, scratch, [&](const auto update) {
          walk<Number>(of_field, begin, end,
                       [=](const auto i, const Number drive) { update(i, drive + share[i]); });
        });
      });
    }
}

template <int dim, typename Number>
void
run(const Grid &grid,
    const Operator &op,
    const Recursion &recursion,
    const Fields fields,
    double *const scratch)
{
  const double correction = op.beta * recursion.inverse_mass;
  const Offset slab = grid.stride[dim - 1];
  const auto of_field =
    [=, stencil = WideStencil<dim>(grid, op.weight, correction)](const Place<Number> i) {
      (i + (2 * slab + lookahead)).prefetch(fields.current);
      (i + lookahead).prefetch(fields.next);
      return stencil.column(fields.current, i);
    };
  if (recursion.kind == Recursion::Kind::none)
    for (int k = 0; k < grid.size[dim - 1]; ++k)
      for_each_run(grid, k, [&](const Offset begin, const Offset end) {
        walk<Number>(of_field, begin, end, PlainUpdate(recursion, fields));
      });
  else if constexpr (dim == 2)
    run_rows_with_load<Number>(grid, operator_of_load(op, recursion), recursion, fields, of_field,
                               scratch);
  else
    run_planes_with_load<Number>(grid, operator_of_load(op, recursion), recursion, fields, of_field,
                                 scratch);
}
} // namespace

void
wide_sweep(const Grid &grid,
           const Operator &op,
           const Recursion &recursion,
           const Fields &fields,
           double *const scratch)
{
  if (grid.dim == 2)
    dispatch([&](auto pack) { run<2, decltype(pack)>(grid, op, recursion, fields, scratch); });
  else
    dispatch([&](auto pack) { run<3, decltype(pack)>(grid, op, recursion, fields, scratch); });
}
} // namespace Polariton::internal::Kernel
