#include "differences/kernel/absorbing_sweep.h"

#include "differences/kernel/ring.h"
#include "differences/kernel/updates.h"

namespace Polariton::internal::Kernel
{
namespace
{
/**
 * With D_d the second difference along axis d, F = E + rho V and C = beta / m (L2 E - load_weight
 * S), the drive at order 4 is the sum of weight_d D_d G_d, where G_d = F + C - D_d F / 12.
 */
template <int dim>
class AbsorbingSweep
{
public:
  using Arrays = std::array<double *, dim>;

  AbsorbingSweep(const Grid &grid,
                 const Operator &op,
                 const Recursion &recursion,
                 const std::vector<StretchedLayer> &layers,
                 const Fields &fields,
                 double *const layer_states,
                 double *const scratch)
    : grid(grid)
    , op(op)
    , recursion(recursion)
    , layers(layers)
    , fields(fields)
    , layer_states(layer_states)
    , scratch(scratch + grid.origin)
  {
  }

  void
  run() const
  {
    std::array<const double *, dim> g{};
    double *const rest = array(0);
    if (op.order == 2)
      {
        g.fill(fields.current);
        for_nodes(1, [=, e = fields.current, shift = op.shift](const Offset i) {
          rest[i] = -shift * e[i];
        });
      }
    else
      {
        const Arrays of_e = differences(fields.current, 1, 1);
        const double *const f = op.rho != 0 ? shifted_field(array(dim + 1)) : fields.current;
        const Arrays of_f = op.rho != 0 ? differences(f, dim + 2, 2) : of_e;
        combine(f, of_e, of_f, rest);
        std::copy(of_f.begin(), of_f.end(), g.begin());
      }

    for_each_layer(0, [&](const StretchedLayer &layer, double *const state) {
      layer.correct(g[layer.axis], state, op.weight[layer.axis], rest);
    });
    step(g, rest);
  }

private:
  double *
  array(const int number) const
  {
    return scratch + number * grid.length;
  }

  /// Call `action(i)` in whole vectors over the block and @p margin nodes around it.
  template <typename Action>
  void
  for_nodes(const int margin, const Action action) const
  {
    Offset begin = -lanes;
    Offset end = round_up(grid.size[0] + margin);
    for (int axis = 1; axis < dim; ++axis)
      {
        begin -= margin * grid.stride[axis];
        end += (grid.size[axis] - 1 + margin) * grid.stride[axis];
      }
#pragma omp simd
    for (Offset i = begin; i < end; ++i)
      action(i);
  }

  template <typename Action>
  void
  for_each_layer(const int pass, const Action &action) const
  {
    double *state = layer_states;
    for (const StretchedLayer &layer : layers)
      {
        action(layer, state + pass * layer.state_size());
        state += stretched_passes(op) * layer.state_size();
      }
  }

  const double *
  shifted_field(double *const out) const
  {
    for_nodes(2, [=, f = fields, rho = op.rho](const Offset i) {
      out[i] = f.current[i] + rho * (f.current[i] - f.next[i]);
    });
    return out;
  }

  /// D_d u for each axis, in the scratch arrays from @p first_array on.
  Arrays
  differences(const double *const u, const int first_array, const int pass) const
  {
    Arrays out{};
    for (int axis = 0; axis < dim; ++axis)
      {
        out[axis] = array(first_array + axis);
        for_nodes(1, [u, w = out[axis], stride = grid.stride[axis]](const Offset i) {
          w[i] = (u[i + stride] - u[i]) - (u[i] - u[i - stride]);
        });
      }
    for_each_layer(pass, [&](const StretchedLayer &layer, double *const state) {
      layer.replace(u, state, out[layer.axis]);
    });
    return out;
  }

  /// Turn @p of_f into G, and put the share of the analytic direction into @p rest.
  void
  combine(const double *const f, const Arrays of_e, const Arrays of_f, double *const rest) const
  {
    const bool has_load = recursion.kind != Recursion::Kind::none;
    const double *const e = fields.current;
    const double *const s = has_load ? fields.states : e;
    const double load_weight = has_load ? op.load_weight : 0;
    const double scale = op.beta * recursion.inverse_mass;
    for_nodes(1, [=, weight = op.weight, shift = op.shift](const Offset i) {
      double acceleration = -shift * e[i] - load_weight * s[i];
#pragma GCC unroll 3
      for (int axis = 0; axis < dim; ++axis)
        acceleration += weight[axis] * of_e[axis][i];
      const double common = f[i] + scale * acceleration;
      rest[i] = -shift * common;
#pragma GCC unroll 3
      for (int axis = 0; axis < dim; ++axis)
        of_f[axis][i] = common - of_f[axis][i] * (1. / 12);
    });
  }

  void
  step(const std::array<const double *, dim> g, double *const rest) const
  {
    const auto drive = [=, weight = op.weight, stride = grid.stride](const auto i) {
      auto sum = i.read(rest);
#pragma GCC unroll 3
      for (int axis = 0; axis < dim; ++axis)
        {
          const Offset s = axis == 0 ? 1 : stride[axis];
          const auto here = i.read(g[axis]);
          sum += weight[axis] * (((i + s).read(g[axis]) - here) - (here - (i - s).read(g[axis])));
        }
      return sum;
    };
    for (int k = 0; k < (dim > 1 ? grid.size[dim - 1] : 1); ++k)
      for_each_run(grid, k, [&](const Offset begin, const Offset end) {
        update_row(recursion, fields, drive, begin, end, rest + begin);
      });
  }

  const Grid &grid;
  const Operator &op;
  const Recursion &recursion;
  const std::vector<StretchedLayer> &layers;
  Fields fields;
  double *layer_states;
  double *scratch;
};
} // namespace

int
stretched_passes(const Operator &op)
{
  return op.order / 2 + (op.rho != 0 ? 1 : 0);
}

Offset
absorbing_sweep_scratch(const Grid &grid, const Operator &op)
{
  return (op.rho != 0 ? 2 : 1) * (grid.dim + 1) * grid.length;
}

POLARITON_FOR_EACH_CPU void
absorbing_sweep(const Grid &grid,
                const Operator &op,
                const Recursion &recursion,
                const std::vector<StretchedLayer> &layers,
                const Fields &fields,
                double *const layer_states,
                double *const scratch)
{
  if (grid.dim == 1)
    AbsorbingSweep<1>(grid, op, recursion, layers, fields, layer_states, scratch).run();
  else if (grid.dim == 2)
    AbsorbingSweep<2>(grid, op, recursion, layers, fields, layer_states, scratch).run();
  else
    AbsorbingSweep<3>(grid, op, recursion, layers, fields, layer_states, scratch).run();
}
} // namespace Polariton::internal::Kernel
