#ifndef polariton_elements_solver_mumps_h
#define polariton_elements_solver_mumps_h

#include "elements/solver/team.h"

namespace Polariton::internal::Elements
{
/**
 * A sparse factor by MUMPS, spread over the ranks of a team. A real matrix must be positive
 * definite. Its rows are eliminated in the order of their numbers. All calls are collective.
 */
template <typename Scalar>
class Mumps
{
public:
  /// Each rank lists some entries, counting from 1. They may repeat. A symmetric matrix has one of
  /// each pair.
  Mumps(
    int size, std::vector<int> rows, std::vector<int> columns, bool is_symmetric, const Team &team);
  Mumps(const Mumps &) = delete;
  ~Mumps();

  /// What the busiest rank will need, beside the entries.
  double
  bytes() const;

  /// Of the last factorisation.
  double n_entries = 0;
  double operations = 0;
  double seconds = 0;

  /// With the value of each entry. A real matrix is factorised once, and then forgets its entries.
  void
  factorise(std::vector<Scalar> values);

  /// In place, from the right-hand side of the first rank. Only that gets the solution.
  void
  solve(Scalar *vector);

private:
  struct Instance;

  /// Returns MUMPS's status, which is negative after a failure.
  int
  call(int job);

  void
  require_success(int status) const;

  Team team;
  std::vector<int> rows;
  std::vector<int> columns;
  std::unique_ptr<Instance> instance;
};
} // namespace Polariton::internal::Elements

#endif
