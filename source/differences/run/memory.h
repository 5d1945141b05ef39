#ifndef polariton_differences_run_memory_h
#define polariton_differences_run_memory_h

#include "differences/grid/dof_handler.h"

#include <polariton/section.h>

namespace Polariton::internal
{
/// The bytes that a solver will take on the rank that needs most.
template <int dim>
double
estimate_memory(const DoFHandler<dim> &dof_handler);

/// Refuse the spacing if @p needed exceeds @p available.
void
require_memory(const Section &scheme, double needed, double available);
} // namespace Polariton::internal

#endif
