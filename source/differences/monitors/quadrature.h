#ifndef polariton_differences_monitors_quadrature_h
#define polariton_differences_monitors_quadrature_h

#include "differences/grid/dof_handler.h"

#include <functional>

namespace Polariton::internal
{
/**
 * The integral of a function of the nodes over the domain without its PMLs, on all
 * ranks. Where patches overlap, smooth weights that add up to one hand over from one to the other.
 */
template <int dim>
double
integrate(const DoFHandler<dim> &dof_handler,
          const std::function<double(const Block &, const Index &)> &function);
} // namespace Polariton::internal

#endif
