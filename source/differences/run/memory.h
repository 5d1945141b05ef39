#ifndef polariton_differences_run_memory_h
#define polariton_differences_run_memory_h

#include "differences/grid/dof_handler.h"

#include <polariton/section.h>

namespace Polariton::internal
{
/// The bytes that each rank may take: its share of what its machine, cgroup and limits leave free.
double
memory_for_each_rank(MPI_Comm communicator);

/// The ranks of the communicator on this rank's machine.
unsigned int
ranks_on_machine(MPI_Comm communicator);

/// The bytes that a solver will take on the rank that needs most.
template <int dim>
double
estimate_memory(const DoFHandler<dim> &dof_handler);

/// Refuse the spacing if @p needed exceeds @p available.
void
require_memory(const Section &scheme, double needed, double available);

std::string
format_bytes(double bytes);
} // namespace Polariton::internal

#endif
