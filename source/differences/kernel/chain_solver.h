#ifndef polariton_differences_kernel_chain_solver_h
#define polariton_differences_kernel_chain_solver_h

#include "differences/kernel/panels.h"

#include <optional>
#include <utility>

namespace Polariton::internal::Kernel
{
/**
 * Solves a system whose unknowns form a chain or a ring of small groups, each coupled to a few
 * neighbours, and perhaps all to the last. It is factorised by dense blocks in the order of the
 * chain, so that a solve is one pass through Panels.
 */
class ChainSolver
{
public:
  using Rows = std::vector<std::vector<std::pair<int, double>>>;

  /**
   * @p group_ends are the ends of the groups, both of rows and of unknowns. Pivots are sought only
   * within a group, and there is no solver if that loses accuracy.
   */
  static std::optional<ChainSolver>
  create(const Rows &rows, const std::vector<std::size_t> &group_ends);

  /// Overwrite a right-hand side with its solution.
  void
  solve(double *values);

private:
  explicit ChainSolver(std::size_t size);

  bool
  solves(const Rows &rows);

  std::size_t size;

  /// The solution, and from `first_known` on the right-hand side.
  AlignedVector work;
  std::size_t first_known;
  Panels substitutions;
};
} // namespace Polariton::internal::Kernel

#endif
