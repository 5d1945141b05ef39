#ifndef polariton_elements_solver_factor_h
#define polariton_elements_solver_factor_h

#include "elements/solver/condensed_system.h"
#include "elements/solver/parallel_context.h"
#include "elements/solver/sparse_factor.h"

namespace Polariton::internal::Elements
{
/**
 * Solves A(s) x = b: for a real s > 0, where A is positive definite, or for s = -iω. Each rank
 * eliminates the inner unknowns of its share of the cells, and a SparseFactor takes what is left.
 * Vectors are whole on every rank.
 */
template <typename Scalar>
class Factor
{
public:
  /// Only analyses. @p other_bytes is what the caller will need beside it.
  Factor(const CondensedSystem &condensed, const ParallelContext &parallel, double other_bytes);

  /// At the peak, for the busiest rank, with the other bytes.
  double
  bytes() const;

  /// Of the factor itself, over all ranks.
  double
  stored_bytes() const;

  /// Throws TooLarge if the factor will not fit.
  void
  factorise(Scalar s);

  VectorOf<Scalar>
  solve(const VectorOf<Scalar> &load);

  /// The factor of the condensed system, and how long it last took to make.
  std::unique_ptr<SparseFactor<Scalar>> sparse;
  double sparse_seconds = 0;

private:
  /// With i for inner and o for outer: the LU factors of A_ii with their pivots, and A_ii⁻¹ A_io.
  struct Inner
  {
    MatrixOf<Scalar> factors;
    std::vector<int> pivots;
    MatrixOf<Scalar> response;
  };

  Scalar
  phase(std::size_t cell, int outer) const;

  /// Returns the Schur complement.
  MatrixOf<Scalar>
  condense(std::size_t cell, const MatrixOf<Scalar> &matrix);

  const CondensedSystem &condensed;
  ParallelContext parallel;
  bool is_symmetric;
  BlochPhases phases = {{1, 1, 1, 1}};

  /// This rank's cells, and where the entries of each start.
  std::vector<std::size_t> cells;
  std::vector<std::size_t> starts = {0};
  std::vector<Inner> inners;

  double n_inner_values = 0;
  double own_bytes;
};
} // namespace Polariton::internal::Elements

#endif
