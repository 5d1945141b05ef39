#ifndef polariton_differences_kernel_wide_sweep_h
#define polariton_differences_kernel_wide_sweep_h

#include "differences/kernel/sweep.h"

namespace Polariton::internal::Kernel
{
/**
 * sweep() for its most common case: order 4 on a Cartesian grid in two or three dimensions, with
 * rho = 0. L4 and L2 L2 are then one stencil of 13 or 25 nodes, which needs no intermediate field.
 */
void
wide_sweep(const Grid &grid,
           const Operator &op,
           const Recursion &recursion,
           const Fields &fields,
           double *scratch);
} // namespace Polariton::internal::Kernel

#endif
