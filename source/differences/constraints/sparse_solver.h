#ifndef polariton_differences_constraints_sparse_solver_h
#define polariton_differences_constraints_sparse_solver_h

#include "differences/kernel/chain_solver.h"

#include <memory>
#include <vector>

namespace Polariton::internal
{
/// A square sparse matrix on one rank, factorised once: as a chain if it is one, or else by
/// Trilinos's KLU.
class SparseSolver
{
public:
  using Rows = Kernel::ChainSolver::Rows;

  /// Throws a RunError if the matrix is singular. Only a chain has @p group_ends.
  explicit SparseSolver(const Rows &rows, const std::vector<std::size_t> &group_ends = {});
  SparseSolver(SparseSolver &&other) noexcept;
  ~SparseSolver();

  /// Overwrite a right-hand side with its solution.
  void
  solve(double *values);

  std::size_t
  size() const;

private:
  struct Factors;

  std::size_t n_rows;
  std::optional<Kernel::ChainSolver> chain;
  std::unique_ptr<Factors> factors;

  /// For a small matrix, column by column: a product costs less than the call to KLU.
  std::vector<double> inverse;
};
} // namespace Polariton::internal

#endif
