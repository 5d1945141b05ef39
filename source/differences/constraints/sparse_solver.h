#ifndef polariton_differences_constraints_sparse_solver_h
#define polariton_differences_constraints_sparse_solver_h

#include <memory>
#include <vector>

namespace Polariton::internal
{
/// A square sparse matrix on one rank, factorised once by Trilinos's KLU.
class SparseSolver
{
public:
  using Rows = std::vector<std::vector<std::pair<int, double>>>;

  /// Throws a RunError if the matrix is singular.
  explicit SparseSolver(const Rows &rows);
  SparseSolver(SparseSolver &&other) noexcept;
  ~SparseSolver();

  /// Overwrite a right-hand side with its solution.
  void
  solve(double *values);

  std::size_t
  size() const;

private:
  struct Factors;
  std::unique_ptr<Factors> factors;

  /// For a small matrix, column by column: a product costs less than the call to KLU.
  std::vector<double> inverse;
};
} // namespace Polariton::internal

#endif
