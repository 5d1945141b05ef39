#ifndef polariton_kernel_laplacians_h
#define polariton_kernel_laplacians_h

#include "kernel/sweep.h"

namespace Polariton::internal::Kernel
{
/// A row of values, and the rows one and two steps away from it along the other axes.
template <int dim>
class Star
{
public:
  /// Within one array.
  Star(const double *const row, const Grid &grid)
    : row(row)
  {
    for (int axis = 1; axis < dim; ++axis)
      for (int step = -2; step <= 2; ++step)
        rows[axis][step + 2] = row + step * grid.stride[axis];
  }

  /// Take a row along the last axis from elsewhere, as in a ring buffer.
  void
  redirect(const int step, const double *const other)
  {
    rows[dim - 1][step + 2] = other;
  }

  double
  operator[](const Offset i) const
  {
    return row[i];
  }

  template <int axis, int step>
  double
  at(const Offset i) const
  {
    return axis == 0 ? row[i + step] : rows[axis][step + 2][i];
  }

  template <int axis, int step>
  double
  sum(const Offset i) const
  {
    return at<axis, step>(i) + at<axis, -step>(i);
  }

  template <int axis, int step>
  double
  difference(const Offset i) const
  {
    return at<axis, step>(i) - at<axis, -step>(i);
  }

private:
  const double *row;
  std::array<std::array<const double *, 5>, dim> rows{};
};

/// L2 and L4 with constant coefficients.
template <int dim>
class CartesianLaplacian
{
public:
  CartesianLaplacian(const Operator &op, const Grid & /*grid*/, Offset /*row*/)
    : weight(op.weight)
    , centre2(-op.shift - 2 * (weight[0] + weight[1] + weight[2]))
    , centre4(-op.shift - 2.5 * (weight[0] + weight[1] + weight[2]))
    , near{{weight[0] * (4. / 3), weight[1] * (4. / 3), weight[2] * (4. / 3)}}
    , far{{weight[0] * (-1. / 12), weight[1] * (-1. / 12), weight[2] * (-1. / 12)}}
  {
  }

  double
  second_order(const Star<dim> &u, const Offset i) const
  {
    return centre2 * u[i] + ring<1>(weight, u, i);
  }

  double
  fourth_order(const Star<dim> &u, const Offset i) const
  {
    return centre4 * u[i] + ring<1>(near, u, i) + ring<2>(far, u, i);
  }

private:
  template <int step>
  static double
  ring(const std::array<double, 3> &w, const Star<dim> &u, const Offset i)
  {
    double total = w[0] * u.template sum<0, step>(i);
    if constexpr (dim > 1)
      total += w[1] * u.template sum<1, step>(i);
    if constexpr (dim > 2)
      total += w[2] * u.template sum<2, step>(i);
    return total;
  }

  std::array<double, 3> weight;
  double centre2;
  double centre4;
  std::array<double, 3> near;
  std::array<double, 3> far;
};

/// L2 and L4 on an orthogonal mapped grid in the plane, which has no mixed derivative.
class MappedLaplacian
{
public:
  MappedLaplacian(const Operator &op, const Grid &grid, const Offset row)
    : metric(op.metric.data() + grid.origin + row)
    , length(grid.length)
  {
  }

  double
  second_order(const Star<2> &u, const Offset i) const
  {
    return along2<0>(u, i) + along2<1>(u, i);
  }

  double
  fourth_order(const Star<2> &u, const Offset i) const
  {
    return (along4<0>(u, i) + along4<1>(u, i)) * (1. / 12);
  }

private:
  template <int axis>
  double
  combine(const Offset i, const double second, const double first) const
  {
    return metric[length * 2 * axis + i] * second + metric[length * (2 * axis + 1) + i] * first;
  }

  template <int axis>
  double
  along2(const Star<2> &u, const Offset i) const
  {
    return combine<axis>(i, u.sum<axis, 1>(i) - 2 * u[i], 0.5 * u.difference<axis, 1>(i));
  }

  template <int axis>
  double
  along4(const Star<2> &u, const Offset i) const
  {
    return combine<axis>(i, 16 * u.sum<axis, 1>(i) - u.sum<axis, 2>(i) - 30 * u[i],
                         8 * u.difference<axis, 1>(i) - u.difference<axis, 2>(i));
  }

  const double *metric;
  Offset length;
};
} // namespace Polariton::internal::Kernel

#endif
