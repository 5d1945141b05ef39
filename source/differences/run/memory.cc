#include "differences/run/memory.h"

#include "method/machine.h"

namespace Polariton::internal
{
template <int dim>
double
estimate_memory(const DoFHandler<dim> &dof_handler)
{
  const Discretization<dim> &discretization = dof_handler.discretization;
  const double n_components = dof_handler.n_components;
  auto n_doubles = static_cast<double>(dof_handler.local_end - dof_handler.local_begin);
  double largest_scratch = 0;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      const auto absorbing =
        static_cast<double>(block.stepped.n_nodes() - (block.stepped & patch.physical()).n_nodes());
      n_doubles += 7 * n_components * absorbing +
                   (patch.is_mapped() ? 200. * static_cast<double>(block.grid.length) : 0);
      if (absorbing > 0)
        largest_scratch =
          std::max(largest_scratch, 2. * (dim + 1) * static_cast<double>(block.grid.length));
    }

  // The rows of an interface, twice over while they are compiled, and its factors.
  for (const Interface &interface : discretization.layout.interfaces)
    {
      const auto n_nodes =
        static_cast<double>(discretization.layout.nodes_on(interface.faces[0]).n_nodes());
      n_doubles +=
        n_nodes * n_components * (1500 + (dim == 3 ? 150 * n_components * std::log2(n_nodes) : 0));
    }
  return dealii::Utilities::MPI::max(sizeof(double) *
                                       (n_doubles + dof_handler.n_threads * largest_scratch),
                                     dof_handler.communicator);
}

void
require_memory(const Section &scheme, const double needed, const double available)
{
  if (needed > available)
    scheme.refuse("Spacing",
                  "the grid needs at least " + format_bytes(needed) +
                    " of memory for each rank, but " + format_bytes(available) +
                    " is free. Raise the spacing, shrink the domain, or use more machines.");
}

template double
estimate_memory(const DoFHandler<1> &);
template double
estimate_memory(const DoFHandler<2> &);
template double
estimate_memory(const DoFHandler<3> &);
} // namespace Polariton::internal
