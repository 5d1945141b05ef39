#ifndef polariton_differences_grid_partition_h
#define polariton_differences_grid_partition_h

#include "differences/grid/discretization.h"

namespace Polariton::internal
{
/// How the patches are cut into blocks, and which worker steps each block.
struct Partition
{
  /// For each patch and axis, the first stepped node of each block, then the end of the last.
  std::vector<std::array<std::vector<int>, 3>> cuts;

  /// For each block, patch by patch with axis 0 running fastest. Its rank never decreases.
  std::vector<unsigned int> worker;

  /// Whether they are threads of one rank, which share no patch and no interface.
  bool are_workers_apart = false;
};

/// Give each worker about the same cost. A cut never passes through a PML.
template <int dim>
Partition
partition(const Discretization<dim> &discretization, unsigned int n_ranks, unsigned int n_threads);

/// The blocks of a patch as a box, and the nodes of one of them.
Box
blocks_of(const std::array<std::vector<int>, 3> &cuts);

Box
nodes_of(const std::array<std::vector<int>, 3> &cuts, const Index &block);
} // namespace Polariton::internal

#endif
