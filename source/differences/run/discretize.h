#ifndef polariton_differences_run_discretize_h
#define polariton_differences_run_discretize_h

#include "differences/grid/discretization.h"
#include "differences/run/setup.h"

namespace Polariton::internal
{
/// The grid, the components and the time step of one run. Warns of what they do not resolve.
template <int dim>
Discretization<dim>
discretize(const Setup<dim> &setup,
           const Plan &plan,
           const std::function<void(double n_nodes)> &admit);
} // namespace Polariton::internal

#endif
