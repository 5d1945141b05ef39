#ifndef polariton_simulator_discretize_h
#define polariton_simulator_discretize_h

#include "grid/discretization.h"
#include "simulator/problem.h"

namespace Polariton::internal
{
/// The grid, the components and the time step of one run. Warns of what they do not resolve.
template <int dim>
Discretization<dim>
discretize(const Problem<dim> &problem,
           const Plan &plan,
           const std::function<void(double n_nodes)> &admit);
} // namespace Polariton::internal

#endif
