#include "differences/kernel/sweep.h"

#include "differences/kernel/dispatch.h"
#include "differences/kernel/laplacians.h"
#include "differences/kernel/updates.h"
#include "differences/kernel/wide_sweep.h"

namespace Polariton::internal::Kernel
{
Grid::Grid(const int dim, const std::array<int, 3> &size)
  : dim(dim)
  , size(size)
  , origin(slack)
{
  const auto without_aliasing = [](const Offset n) { return n % 64 == 0 ? n + lanes : n; };
  Offset extent = 1;
  for (int axis = 0; axis < dim; ++axis)
    {
      stride[axis] = extent;
      origin += axis > 0 ? halo * extent : 0;
      extent = without_aliasing(round_up(extent * (size[axis] + 2 * halo)));
    }
  length = without_aliasing(extent + slack + slack);
}

namespace
{
/**
 * The step needs the neighbours of values that it overwrites, so the two intermediate quantities
 * run ahead of it in rings.
 */
template <int dim, typename Laplacian, typename Number>
void
run(const Grid &grid,
    const Operator &op,
    const Recursion &recursion,
    const Fields fields,
    double *const scratch)
{
  const Laplacian l(op, grid);
  const Star<dim> e(fields.current, grid);
  const Ring<dim, 1> correction(scratch + slab_pitch(grid), grid);
  const Ring<dim, 2> shifted(scratch + 4 * slab_pitch(grid), grid);
  const double scale = op.beta * recursion.inverse_mass;
  const bool has_load = recursion.kind != Recursion::Kind::none;

  constexpr int lead = dim > 1 ? 1 : 0;
  for (int k = -4 * lead; k < (dim > 1 ? grid.size[dim - 1] : 1); ++k)
    {
      if (op.rho != 0)
        shifted.template fill<Number>(k + 2 * lead, 2, [=, rho = op.rho](const Place<Number> i) {
          return e[i] + rho * (e[i] - i.read(fields.next));
        });
      if (op.order == 4 && k >= -2 * lead && has_load)
        correction.template fill<Number>(
          k + lead, 1, [=, weight = op.load_weight](const Place<Number> i) {
            return scale * (l.second_order(e, i) - weight * i.read(fields.states));
          });
      else if (op.order == 4 && k >= -2 * lead)
        correction.template fill<Number>(
          k + lead, 1, [=](const Place<Number> i) { return scale * l.second_order(e, i); });
      if (k < 0)
        continue;

      const auto second = [=](const auto i) { return l.second_order(e, i); };
      const auto fourth = [l, f = op.rho != 0 ? shifted.star(k) : e, c = correction.star(k)](
                            const auto i) { return l.fourth_order(f, i) + l.second_order(c, i); };
      for_each_run(grid, k, [&](const Offset begin, const Offset end) {
        if (op.order == 2)
          update_row<Number>(recursion, fields, second, begin, end, scratch);
        else
          update_row<Number>(recursion, fields, fourth, begin, end, scratch);
      });
    }
}
} // namespace

Offset
sweep_scratch(const Grid &grid)
{
  return 9 * slab_pitch(grid);
}

void
sweep(const Grid &grid,
      const Operator &op,
      const Recursion &recursion,
      const Fields &fields,
      double *const scratch)
{
  const bool is_common = grid.dim > 1 && op.order == 4 && op.rho == 0 && op.metric.empty();
  if (is_common)
    return wide_sweep(grid, op, recursion, fields, scratch);
  dispatch([&](auto pack) {
    using Number = decltype(pack);
    if (!op.metric.empty())
      run<2, MappedLaplacian, Number>(grid, op, recursion, fields, scratch);
    else if (grid.dim == 1)
      run<1, CartesianLaplacian<1>, Number>(grid, op, recursion, fields, scratch);
    else if (grid.dim == 2)
      run<2, CartesianLaplacian<2>, Number>(grid, op, recursion, fields, scratch);
    else
      run<3, CartesianLaplacian<3>, Number>(grid, op, recursion, fields, scratch);
  });
}
} // namespace Polariton::internal::Kernel
