#include "differences/kernel/filter.h"

namespace Polariton::internal::Kernel
{
Filter::Filter(const Grid &block, const std::array<int, 3> &size, const std::vector<int> &axes)
  : grid(block.dim, size)
  , inverse_volume(grid.length)
  , block_stride(block.stride)
  , result(grid.length)
{
  for (const int axis : axes)
    weight[axis].resize(grid.length);
}

Offset
Filter::scratch_size() const
{
  return 2 * grid.length;
}

POLARITON_FOR_EACH_CPU void
Filter::evaluate(const double *const u,
                 const double factor,
                 const double *const v,
                 double *const scratch)
{
  double *const values = scratch + grid.origin;
  double *const windows = values + grid.length;
  const int margin_j = weight[1].empty() ? 0 : halo;
  const int margin_k = weight[2].empty() ? 0 : halo;
  const Offset row_end = round_up(grid.size[0] + 2 * halo) - halo;
  for (int k = -margin_k; k < grid.size[2] + margin_k; ++k)
    for (int j = -margin_j; j < grid.size[1] + margin_j; ++j)
      {
        const Offset from = j * block_stride[1] + k * block_stride[2];
        double *const to = values + j * grid.stride[1] + k * grid.stride[2];
#pragma omp simd
        for (Offset i = -halo; i < row_end; ++i)
          to[i] = u[from + i] + factor * v[from + i];
      }

  // The loops run over the padding too, where the weights are zero.
  const Offset end = round_up(grid.size[0]) + (grid.size[1] - 1) * grid.stride[1] +
                     (grid.size[2] - 1) * grid.stride[2];
  double *const out = result.data() + grid.origin;
  const double *const scale = inverse_volume.data() + grid.origin;
  double kept = 0;
  for (int axis = 0; axis < grid.dim; ++axis)
    {
      if (weight[axis].empty())
        continue;
      const Offset s = grid.stride[axis];
      const double *const w = weight[axis].data() + grid.origin;
#pragma omp simd
      for (Offset i = -round_up(3 * s); i < end; ++i)
        windows[i] =
          w[i] * ((values[i + 3 * s] - values[i]) - 3 * (values[i + 2 * s] - values[i + s]));

#pragma omp simd
      for (Offset i = 0; i < end; ++i)
        out[i] = kept * out[i] + scale[i] * ((windows[i] - windows[i - 3 * s]) -
                                             3 * (windows[i - s] - windows[i - 2 * s]));
      kept = 1;
    }
}

POLARITON_FOR_EACH_CPU void
Filter::add_to(double *const array, const double factor) const
{
  for (int k = 0; k < grid.size[2]; ++k)
    for (int j = 0; j < grid.size[1]; ++j)
      {
        double *const to = array + j * block_stride[1] + k * block_stride[2];
        const double *const from =
          result.data() + grid.origin + j * grid.stride[1] + k * grid.stride[2];
#pragma omp simd
        for (int i = 0; i < grid.size[0]; ++i)
          to[i] += factor * from[i];
      }
}
} // namespace Polariton::internal::Kernel
