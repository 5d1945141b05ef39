#include "differences/grid/import.h"

#include <deal.II/base/partitioner.h>

namespace Polariton::internal
{
Import::Import(const Numbering &numbering, const std::vector<DoFIndex> &remote_dofs)
  : numbering(numbering)
{
  if (numbering.n_ranks == 1 ||
      dealii::Utilities::MPI::max(remote_dofs.size(), numbering.communicator) == 0)
    return;

  dealii::IndexSet owned(numbering.n_dofs);
  owned.add_range(numbering.local_begin, numbering.local_end);
  std::vector<DoFIndex> dofs = remote_dofs;
  for (auto &partitioner : partitioners)
    {
      std::sort(dofs.begin(), dofs.end());
      dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());
      dealii::IndexSet ghosts(numbering.n_dofs);
      ghosts.add_indices(dofs.begin(), dofs.end());
      partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts,
                                                                          numbering.communicator);
      for (DoFIndex &dof : dofs)
        dof = numbering.in_odd_step(dof);
    }
  received.resize(dofs.size());
  sent.resize(partitioners[0]->n_import_indices());
}

void
Import::start(const State &state)
{
  if (const auto &partitioner = partitioners[state.parity()])
    partitioner->export_to_ghosted_array_start<double>(
      0, {state.values, numbering.local_end - numbering.local_begin}, dealii::make_array_view(sent),
      dealii::make_array_view(received), requests);
}

void
Import::finish(const State &state)
{
  if (const auto &partitioner = partitioners[state.parity()])
    partitioner->export_to_ghosted_array_finish<double>(dealii::make_array_view(received),
                                                        requests);
}

unsigned int
Import::position(const DoFIndex dof, const int parity) const
{
  return partitioners[parity]->ghost_indices().index_within_set(
    parity == 0 ? dof : numbering.in_odd_step(dof));
}
} // namespace Polariton::internal
