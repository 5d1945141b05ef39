#ifndef polariton_elements_solver_mumps_h
#define polariton_elements_solver_mumps_h

#include "elements/solver/parallel_context.h"
#include "elements/solver/sparse_factor.h"

namespace Polariton::internal::Elements
{
/// Throws TooLarge or Breakdown, with the meaning of a negative status.
void
require_mumps_success(int status);

/**
 * A sparse factor by MUMPS, spread over the ranks of a parallel context. A real matrix must be
 * positive definite. All calls are collective.
 */
template <typename Scalar>
class Mumps : public SparseFactor<Scalar>
{
public:
  /// Each rank lists some of the cliques.
  Mumps(int size,
        const std::vector<Clique> &cliques,
        bool is_symmetric,
        const ParallelContext &parallel);
  Mumps(const Mumps &) = delete;
  ~Mumps() override;

  double
  bytes() const override;

  /// A real matrix is factorised once, and then forgets its entries.
  void
  factorise(std::vector<Scalar> values) override;

  void
  solve(Scalar *vector) override;

private:
  struct Instance;

  /// Returns MUMPS's status, which is negative after a failure.
  int
  call(int job);

  ParallelContext parallel;
  int analysed_extra_percent = 0;

  /// Of each entry, counting from 1.
  std::vector<int> rows;
  std::vector<int> columns;

  /// Entries between two uses of one row by a clique. MUMPS would not add their mirror images.
  std::vector<std::size_t> twice_on_diagonal;

  std::unique_ptr<Instance> instance;
};
} // namespace Polariton::internal::Elements

#endif
