#include "kernel/wide_sweep.h"

#include "kernel/ring.h"
#include "kernel/updates.h"

namespace Polariton::internal::Kernel
{
namespace
{
/// How many nodes ahead of the loop memory is asked for. The hardware alone falls behind.
constexpr Offset lookahead = 128;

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

  /// The sums form a tree, so that few of them wait for each other.
  template <typename Number>
  Number
  operator()(const double *const u, const Place<Number> i) const
  {
    const auto pair = [=](const Offset away) { return (i + away).read(u) + (i - away).read(u); };
    const auto line = [&](const int axis, const Offset step) {
      return near[axis] * pair(step) + far[axis] * pair(2 * step);
    };
    const auto plane = [&](const int axis, const Offset a, const Offset b) {
      return corner[axis] * (pair(a + b) + pair(a - b));
    };
    const Number flat =
      (centre * i.read(u) + plane(0, stride[1], 1)) + (line(0, 1) + line(1, stride[1]));
    if constexpr (dim == 2)
      return flat;
    else
      return flat +
             (line(2, stride[2]) + (plane(1, stride[2], stride[1]) + plane(2, stride[2], 1)));
  }

private:
  std::array<Offset, 3> stride;
  double centre = 0;
  std::array<double, dim> near{};
  std::array<double, dim> far{};

  /// In the plane of an axis and the next.
  std::array<double, dim> corner{};
};

template <int dim>
void
run(const Grid &grid,
    const Operator &op,
    const Recursion &recursion,
    const Fields fields,
    double *const scratch)
{
  const double correction = op.beta * recursion.inverse_mass;
  const Offset slab = grid.stride[dim - 1];
  const auto of_field = [=, stencil = WideStencil<dim>(grid, op.weight, correction)](const auto i) {
    (i + (2 * slab + lookahead)).prefetch(fields.current);
    (i + lookahead).prefetch(fields.next);
    return stencil(fields.current, i);
  };
  if (recursion.kind == Recursion::Kind::none)
    {
      for (int k = 0; k < grid.size[dim - 1]; ++k)
        for_each_run(
          grid, k,
          [&, update = PlainUpdate(recursion, fields)](const Offset begin, const Offset end) {
            for_each_place(begin, end, [=](const auto i) { update(i, of_field(i)); });
          });
      return;
    }

  // The step overwrites the load, whose neighbours it needs: a ring keeps those behind it.
  std::array<double, 3> w = op.weight;
  for (double &weight : w)
    weight *= -correction * op.load_weight;
  const Ring<dim, 1> old_load(scratch + slab_pitch(grid), grid);
  for (int k = -1; k < grid.size[dim - 1]; ++k)
    {
      old_load.fill(k, 1, [load = fields.states](const Place<Pack> i) { return i.read(load); });
      const auto drive = [=, s = old_load.star(k),
                          centre = -2 * (w[0] + w[1] + w[2])](const auto i) {
        (i + (slab + lookahead)).prefetch(fields.states);
        auto sum = (centre * i.read(fields.states) + w[0] * s.template sum<0, 1>(i)) +
                   w[dim - 1] * (s.template at<dim - 1, -1>(i) + (i + slab).read(fields.states));
        if constexpr (dim == 3)
          sum += w[1] * s.template sum<1, 1>(i);
        return sum + of_field(i);
      };
      if (k >= 0)
        for_each_run(grid, k, [&](const Offset begin, const Offset end) {
          update_row(recursion, fields, drive, begin, end, scratch);
        });
    }
}

POLARITON_FOR_EACH_CPU void
run_2d(const Grid &grid,
       const Operator &op,
       const Recursion &recursion,
       const Fields &fields,
       double *const scratch)
{
  run<2>(grid, op, recursion, fields, scratch);
}

POLARITON_FOR_EACH_CPU void
run_3d(const Grid &grid,
       const Operator &op,
       const Recursion &recursion,
       const Fields &fields,
       double *const scratch)
{
  run<3>(grid, op, recursion, fields, scratch);
}
} // namespace

void
wide_sweep(const Grid &grid,
           const Operator &op,
           const Recursion &recursion,
           const Fields &fields,
           double *const scratch)
{
  (grid.dim == 2 ? run_2d : run_3d)(grid, op, recursion, fields, scratch);
}
} // namespace Polariton::internal::Kernel
