#include "kernel/sweep.h"

#include "kernel/laplacians.h"
#include "kernel/updates.h"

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
/// A slab is all nodes with one index along the last axis; in one dimension, the only row.
Offset
slab_pitch(const Grid &grid)
{
  return grid.dim == 1 ? grid.length : grid.stride[grid.dim - 1] + slack + slack;
}

/// Intermediate values for the few slabs around the one that is being stepped.
template <int dim, int reach>
class Ring
{
public:
  static constexpr int n_slabs = 2 * reach + 1;

  Ring(double *const memory, const Grid &grid)
    : first(memory + slack + (dim == 3 ? halo * grid.stride[1] : 0))
    , pitch(slab_pitch(grid))
    , grid(grid)
  {
  }

  double *
  slab(const int k) const
  {
    return first + (k + n_slabs) % n_slabs * pitch;
  }

  Star<dim>
  star(const int k, const Offset row) const
  {
    Star<dim> result(slab(k) + row, grid);
    for (int step = -reach; step <= reach && dim > 1; ++step)
      result.redirect(step, slab(k + step) + row);
    return result;
  }

private:
  double *first;
  Offset pitch;
  const Grid &grid;
};

/**
 * The step needs the neighbours of values that it overwrites, so the two intermediate quantities
 * run ahead of it in ring buffers that stay in the cache.
 */
template <int dim, typename Laplacian>
class Sweep
{
public:
  Sweep(const Grid &grid,
        const Operator &op,
        const Recursion &recursion,
        const Fields &fields,
        double *const scratch)
    : grid(grid)
    , op(op)
    , recursion(recursion)
    , fields(fields)
    , buffer(scratch)
    , correction(scratch + slab_pitch(grid), grid)
    , shifted(scratch + 4 * slab_pitch(grid), grid)
  {
  }

  void
  run() const
  {
    constexpr int lead = dim > 1 ? 1 : 0;
    for (int k = -4 * lead; k < (dim > 1 ? grid.size[dim - 1] : 1); ++k)
      {
        if (op.rho != 0)
          shift(k + 2 * lead);
        if (op.order == 4 && k >= -2 * lead)
          correct(k + lead);
        if (k >= 0)
          step(k);
      }
  }

private:
  Offset
  slab(const int k) const
  {
    return k * grid.stride[dim - 1];
  }

  /// Call `action(i)` in whole vectors over a slab and @p margin nodes around it.
  template <typename Action>
  void
  for_slab(const int margin, const Action action) const
  {
    const Offset begin = -lanes - (dim == 3 ? margin * grid.stride[1] : 0);
    const Offset end = round_up(grid.size[0] + margin) +
                       (dim == 3 ? (grid.size[1] - 1 + margin) * grid.stride[1] : 0);
#pragma omp simd
    for (Offset i = begin; i < end; ++i)
      action(i);
  }

  /// E + rho V
  void
  shift(const int k) const
  {
    for_slab(2, [f = fields + slab(k), out = shifted.slab(k), rho = op.rho](const Offset i) {
      out[i] = f.current[i] + rho * (f.current[i] - f.next[i]);
    });
  }

  /// beta / m (L2 E - load_weight S)
  void
  correct(const int k) const
  {
    const Laplacian l(op, grid, slab(k));
    const Star<dim> e(fields.current + slab(k), grid);
    const double scale = op.beta * recursion.inverse_mass;
    double *const out = correction.slab(k);
    if (recursion.kind == Recursion::Kind::none)
      for_slab(1, [=](const Offset i) { out[i] = scale * l.second_order(e, i); });
    else
      for_slab(1, [=, s = fields.states + slab(k), weight = op.load_weight](const Offset i) {
        out[i] = scale * (l.second_order(e, i) - weight * s[i]);
      });
  }

  void
  step(const int k) const
  {
    for (int j = 0; j < (dim == 3 ? grid.size[1] : 1); ++j)
      {
        const Offset within = j * grid.stride[1];
        const Fields row = fields + (slab(k) + within);
        const Laplacian l(op, grid, slab(k) + within);
        const Star<dim> e = op.rho != 0 ? shifted.star(k, within) : Star<dim>(row.current, grid);
        const Star<dim> c = correction.star(k, within);
        const auto second = [l, e](const int i) { return l.second_order(e, i); };
        const auto fourth = [l, e, c](const int i) {
          return l.fourth_order(e, i) + l.second_order(c, i);
        };
        grid.for_each_span(k, [&](const Span span) {
          if (op.order == 2)
            update_row(recursion, row, second, span.begin, span.end, buffer);
          else
            update_row(recursion, row, fourth, span.begin, span.end, buffer);
        });
      }
  }

  const Grid &grid;
  const Operator &op;
  const Recursion &recursion;
  Fields fields;
  double *buffer;
  Ring<dim, 1> correction;
  Ring<dim, 2> shifted;
};
} // namespace

Offset
sweep_scratch(const Grid &grid)
{
  return 9 * slab_pitch(grid);
}

POLARITON_FOR_EACH_CPU void
sweep(const Grid &grid,
      const Operator &op,
      const Recursion &recursion,
      const Fields &fields,
      double *const scratch)
{
  if (!op.metric.empty())
    Sweep<2, MappedLaplacian>(grid, op, recursion, fields, scratch).run();
  else if (grid.dim == 1)
    Sweep<1, CartesianLaplacian<1>>(grid, op, recursion, fields, scratch).run();
  else if (grid.dim == 2)
    Sweep<2, CartesianLaplacian<2>>(grid, op, recursion, fields, scratch).run();
  else
    Sweep<3, CartesianLaplacian<3>>(grid, op, recursion, fields, scratch).run();
}
} // namespace Polariton::internal::Kernel
