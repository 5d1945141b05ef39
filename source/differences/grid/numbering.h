#ifndef polariton_differences_grid_numbering_h
#define polariton_differences_grid_numbering_h

#include "differences/grid/box.h"
#include "differences/grid/team.h"
#include "differences/kernel/sweep.h"

#include <deal.II/base/mpi.h>

#include <memory>

namespace Polariton::internal
{
using DoFIndex = dealii::types::global_dof_index;

/// A weighted sum of degrees of freedom.
using SparseRow = std::vector<std::pair<DoFIndex, double>>;

/// A part of a patch that one thread steps, with arrays of its own that include a halo.
struct Block
{
  /// The place of a node relative to the first stepped one.
  Kernel::Offset
  offset(const Index &node) const
  {
    return grid.offset(stepped.begin, node);
  }

  unsigned int patch;
  unsigned int rank;
  unsigned int thread;
  Box stepped;

  /// With the wall nodes and ghosts next to them. Every other node in the halo is a copy.
  Box owned;
  Kernel::Grid grid;

  /// E twice, and the convolution states. The auxiliary arrays follow these.
  int n_values;
  std::size_t first_dof;
};

/**
 * The place of every array of every block in one distributed vector. The two levels of E trade
 * places in each step, and an index is that of an even step unless a parity is given.
 */
class Numbering
{
public:
  /// The index of the first stepped node of an array.
  std::size_t
  first_dof(const Block &block, int field, unsigned int component, int parity = 0) const;

  const Block &
  block_of(DoFIndex dof) const;

  /// The index of the same value after an odd number of steps.
  DoFIndex
  in_odd_step(DoFIndex dof) const;

  bool
  is_local(DoFIndex dof) const;

  /// Call `action(worker)` on the threads that step this rank's blocks.
  void
  run_team(const std::function<void(Worker &)> &action) const
  {
    Worker::run_team(n_threads, are_threads_apart, action);
  }

  /// Call `action(number)` for each block that a worker steps.
  template <typename Action>
  void
  for_each_block_of(const Worker &worker, const Action &action) const
  {
    for (const unsigned int b : local_blocks)
      if (worker.has(blocks[b].thread))
        action(b);
  }

  /// The same for each block of this rank, on the thread that steps it.
  template <typename Action>
  void
  for_each_local_block(const Action &action) const
  {
    const auto work = [&](const Worker &worker) { for_each_block_of(worker, action); };
    run_team(std::cref(work));
  }

  MPI_Comm communicator = MPI_COMM_SELF;
  unsigned int rank = 0;
  unsigned int n_ranks = 1;
  unsigned int n_threads = 1;

  /// Whether there is one rank, and each patch and each interface belongs to one thread.
  bool are_threads_apart = false;
  unsigned int n_components = 0;
  int n_auxiliary = 0;

  /// Every rank knows all blocks. They are in the order of their indices.
  std::vector<Block> blocks;
  std::vector<unsigned int> local_blocks;

  std::size_t n_dofs = 0;
  std::size_t local_begin = 0;
  std::size_t local_end = 0;
};
} // namespace Polariton::internal

#endif
