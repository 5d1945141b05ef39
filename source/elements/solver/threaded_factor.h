#ifndef polariton_elements_solver_threaded_factor_h
#define polariton_elements_solver_threaded_factor_h

#include "elements/solver/supernodes.h"
#include "numerics/algebra.h"

#include <atomic>
#include <functional>

namespace Polariton::internal::Elements
{
/**
 * L D Lᵀ of a positive definite matrix on one rank, with BLAS on supernodes. Unlike with MUMPS,
 * threads share the solves too, and several factors can be at work side by side.
 *
 * Threads take the supernodes in order. Each supernode fetches what its descendants add to it,
 * always in the same order, so their number changes no bit, as long as BLAS has none of its own.
 */
class ThreadedFactor : public SparseFactor<double>
{
public:
  ThreadedFactor(int size, std::vector<Clique> cliques, unsigned int n_threads);

  double
  bytes() const override;

  /// Rounding may leave a pivot negative, which does no harm. A zero one throws Breakdown.
  void
  factorise(std::vector<double> values) override;

  void
  solve(double *vector) override;

private:
  /// The scratch space of one thread.
  struct Workspace;

  /// The columns of a supernode: its own rows with D on the diagonal, and then those below.
  Eigen::Map<Matrix>
  panel(int node);

  /// Call `action(node, thread)` for each supernode, from the leaves or from the roots. It must not
  /// throw, since other threads may be waiting for it.
  void
  traverse(bool from_leaves, const std::function<void(int, std::size_t)> &action);

  /// Until the action of this traversal has ended for a supernode that comes earlier in it.
  void
  wait_for(int node) const;

  void
  assemble(int node, const std::vector<double> &values, Workspace &workspace);

  void
  subtract(int node, const Supernodes::Reach &reach, Workspace &workspace);

  void
  substitute_forward(int node, Vector &x);

  void
  substitute_back(int node, Vector &x);

  unsigned int n_threads;
  Supernodes tree;

  /// Renumbered like the tree's columns, and where the entries of each start.
  std::vector<Clique> cliques;
  std::vector<std::size_t> first_entries = {0};

  /// For each supernode, the cliques that have one of its columns.
  std::vector<std::vector<int>> cliques_of;

  /// The panels, and where each starts.
  Vector storage;
  std::vector<Index> first_values = {0};

  /// For each supernode, a value for each row below it.
  std::vector<Vector> passed;

  /// The last traversal that has finished each supernode.
  std::vector<std::atomic<long>> finished_in;
  long traversal = 0;
};
} // namespace Polariton::internal::Elements

#endif
