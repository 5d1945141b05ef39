#ifndef polariton_differences_kernel_ring_h
#define polariton_differences_kernel_ring_h

#include "differences/kernel/pack.h"
#include "differences/kernel/sweep.h"

namespace Polariton::internal::Kernel
{
/// A slab is all nodes with one index along the last axis; in one dimension, the only row.
inline Offset
slab_pitch(const Grid &grid)
{
  return grid.dim == 1 ? grid.length : grid.stride[grid.dim - 1] + slack + slack;
}

/// Call `action(place)` in whole packs over slab @p k and @p margin nodes around it.
template <typename Number, typename Action>
void
for_slab(const Grid &grid, const int k, const int margin, const Action &action)
{
  const Offset first = k * grid.stride[grid.dim - 1];
  const Offset row = grid.dim == 3 ? grid.stride[1] : 0;
  for_each_pack<Number>(first - margin * row - lanes,
                        first + (grid.size[1] - 1 + margin) * row + grid.size[0] + margin, action);
}

/// Reads an array at a node and up to two steps from it along each axis.
template <int dim>
struct Star
{
  /// Of an array that is laid out like a field.
  Star(const double *const values, const Grid &grid)
    : values(values)
    , row(grid.stride[1])
  {
    for (int step = -2; step <= 2; ++step)
      slabs[step + 2] = step * grid.stride[dim - 1];
  }

  template <int axis, int step, typename Number>
  Number
  at(const Place<Number> i) const
  {
    constexpr bool leaves_slab = dim > 1 && axis == dim - 1;
    return (i + (leaves_slab ? slabs[step + 2] : slabs[2] + step * (axis == 0 ? 1 : row)))
      .read(values);
  }

  template <typename Number>
  Number
  operator[](const Place<Number> i) const
  {
    return at<0, 0>(i);
  }

  template <int axis, int step, typename Number>
  Number
  sum(const Place<Number> i) const
  {
    return at<axis, step>(i) + at<axis, -step>(i);
  }

  template <int axis, int step, typename Number>
  Number
  difference(const Place<Number> i) const
  {
    return at<axis, step>(i) - at<axis, -step>(i);
  }

  const double *values;
  Offset row;

  /// What to add to the offset of a node to reach the slabs around it.
  std::array<Offset, 5> slabs{};
};

/// Intermediate values for the few slabs around the one that is being stepped. They stay in cache.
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

  /// Store `value(place)` for slab @p k and @p margin nodes around it.
  template <typename Number, typename Value>
  void
  fill(const int k, const int margin, const Value value) const
  {
    for_slab<Number>(grid, k, margin, [=, out = first, shift = shift(k, 0)](const Place<Number> i) {
      (i + shift).write(out, value(i));
    });
  }

  /// For the nodes of slab @p k.
  Star<dim>
  star(const int k) const
  {
    Star<dim> result(first, grid);
    for (int step = -reach; step <= reach; ++step)
      result.slabs[step + 2] = shift(k, step);
    return result;
  }

private:
  Offset
  shift(const int k, const int step) const
  {
    return (k + step + n_slabs) % n_slabs * pitch - k * grid.stride[dim - 1];
  }

  double *first;
  Offset pitch;
  const Grid &grid;
};

/// Call `action(begin, end)` with the offsets of each run of stepped nodes in slab @p k.
template <typename Action>
void
for_each_run(const Grid &grid, const int k, const Action &action)
{
  for (int j = 0; j < (grid.dim == 3 ? grid.size[1] : 1); ++j)
    grid.for_each_span(k, [&, row = k * grid.stride[grid.dim - 1] + j * grid.stride[1]](
                            const Span span) { action(row + span.begin, row + span.end); });
}
} // namespace Polariton::internal::Kernel

#endif
