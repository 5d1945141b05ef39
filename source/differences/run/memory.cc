#include "differences/run/memory.h"

#include "base/text.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace Polariton::internal
{
namespace
{
/// The number after @p label in a file of the system, or its first one if the label is empty.
std::optional<double>
number_in(const char *const file, const std::string &label)
{
  std::ifstream stream(file);
  std::string word;
  while (!label.empty() && stream >> word && word != label)
    {
    }
  return stream >> word ? to_number(word) : std::nullopt;
}
} // namespace

unsigned int
ranks_on_machine(MPI_Comm communicator)
{
  if (dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
    return 1;
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const unsigned int n = dealii::Utilities::MPI::n_mpi_processes(machine);
  MPI_Comm_free(&machine);
  return n;
}

double
memory_for_each_rank(MPI_Comm communicator)
{
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = 1024 * number_in("/proc/meminfo", "MemAvailable:")
                          .value_or(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page / 1024);
  for (const char *const file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    bytes = std::min(bytes, number_in(file, "").value_or(bytes));
  bytes /= ranks_on_machine(communicator);

  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) -
                              page * number_in("/proc/self/statm", "").value_or(0));
  return dealii::Utilities::MPI::min(bytes, communicator);
}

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

std::string
format_bytes(const double bytes)
{
  return bytes < 1e9    ? rounded(bytes / 1e6, 3) + " MB"
         : bytes < 1e12 ? rounded(bytes / 1e9, 3) + " GB"
                        : rounded(bytes / 1e12, 3) + " TB";
}

template double
estimate_memory(const DoFHandler<1> &);
template double
estimate_memory(const DoFHandler<2> &);
template double
estimate_memory(const DoFHandler<3> &);
} // namespace Polariton::internal
