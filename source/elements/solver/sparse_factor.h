#ifndef polariton_elements_solver_sparse_factor_h
#define polariton_elements_solver_sparse_factor_h

#include <vector>

namespace Polariton::internal::Elements
{
/// The rows, and so the columns, to which one cell adds a dense matrix. They may repeat.
using Clique = std::vector<int>;

/**
 * The factor of a sparse matrix that is a sum of dense ones. Its rows are numbered in a good order
 * of elimination. Making one only analyses the matrix.
 */
template <typename Scalar>
class SparseFactor
{
public:
  virtual ~SparseFactor() = default;

  /// What the busiest rank will need, beside the entries.
  virtual double
  bytes() const = 0;

  /// With the matrix of each clique in turn, by columns: of a symmetric one, the lower triangle.
  virtual void
  factorise(std::vector<Scalar> values) = 0;

  /// In place, from the right-hand side of the first rank. Only that gets the solution.
  virtual void
  solve(Scalar *vector) = 0;

  /// The values stored, and the work for them. Both are known after a factorisation.
  double n_entries = 0;
  double operations = 0;
};

/// Call `action(i, j)` for the entries of a clique's matrix, in the order of factorise().
template <typename Action>
void
for_each_entry(const Clique &clique, const bool is_symmetric, const Action &action)
{
  const auto n = static_cast<int>(clique.size());
  for (int j = 0; j < n; ++j)
    for (int i = is_symmetric ? j : 0; i < n; ++i)
      action(i, j);
}

inline std::size_t
count_entries(const Clique &clique, const bool is_symmetric)
{
  const std::size_t n = clique.size();
  return is_symmetric ? n * (n + 1) / 2 : n * n;
}
} // namespace Polariton::internal::Elements

#endif
