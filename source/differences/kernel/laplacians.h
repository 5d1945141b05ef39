#ifndef polariton_differences_kernel_laplacians_h
#define polariton_differences_kernel_laplacians_h

#include "differences/kernel/ring.h"

namespace Polariton::internal::Kernel
{
/// L2 and L4 with constant coefficients.
template <int dim>
class CartesianLaplacian
{
public:
  CartesianLaplacian(const Operator &op, const Grid & /*grid*/)
    : weight(op.weight)
    , centre2(-op.shift - 2 * (weight[0] + weight[1] + weight[2]))
    , centre4(-op.shift - 2.5 * (weight[0] + weight[1] + weight[2]))
    , near{{weight[0] * (4. / 3), weight[1] * (4. / 3), weight[2] * (4. / 3)}}
    , far{{weight[0] * (-1. / 12), weight[1] * (-1. / 12), weight[2] * (-1. / 12)}}
  {
  }

  template <typename Number>
  Number
  second_order(const Star<dim> &u, const Place<Number> i) const
  {
    return centre2 * u[i] + ring<1>(weight, u, i);
  }

  template <typename Number>
  Number
  fourth_order(const Star<dim> &u, const Place<Number> i) const
  {
    return centre4 * u[i] + ring<1>(near, u, i) + ring<2>(far, u, i);
  }

private:
  template <int step, typename Number>
  static Number
  ring(const std::array<double, 3> &w, const Star<dim> &u, const Place<Number> i)
  {
    Number total = w[0] * u.template sum<0, step>(i);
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
  MappedLaplacian(const Operator &op, const Grid &grid)
    : metric(op.metric.data() + grid.origin)
    , length(grid.length)
  {
  }

  template <typename Number>
  Number
  second_order(const Star<2> &u, const Place<Number> i) const
  {
    return along2<0>(u, i) + along2<1>(u, i);
  }

  template <typename Number>
  Number
  fourth_order(const Star<2> &u, const Place<Number> i) const
  {
    return (along4<0>(u, i) + along4<1>(u, i)) * (1. / 12);
  }

private:
  template <int axis, typename Number>
  Number
  combine(const Place<Number> i, const Number second, const Number first) const
  {
    return i.read(metric + length * 2 * axis) * second +
           i.read(metric + length * (2 * axis + 1)) * first;
  }

  template <int axis, typename Number>
  Number
  along2(const Star<2> &u, const Place<Number> i) const
  {
    return combine<axis>(i, u.sum<axis, 1>(i) - 2 * u[i], 0.5 * u.difference<axis, 1>(i));
  }

  template <int axis, typename Number>
  Number
  along4(const Star<2> &u, const Place<Number> i) const
  {
    return combine<axis>(i, 16 * u.sum<axis, 1>(i) - u.sum<axis, 2>(i) - 30 * u[i],
                         8 * u.difference<axis, 1>(i) - u.difference<axis, 2>(i));
  }

  const double *metric;
  Offset length;
};
} // namespace Polariton::internal::Kernel

#endif
