#ifndef polariton_material_least_squares_h
#define polariton_material_least_squares_h

#include <optional>
#include <vector>

namespace Polariton::internal::Fitting
{
using Vector = std::vector<double>;

/// A matrix, stored row by row.
struct Matrix
{
  Matrix(const std::size_t n_rows, const std::size_t n_columns)
    : n_columns(n_columns)
    , entries(n_rows * n_columns)
  {
  }

  [[nodiscard]] std::size_t
  n_rows() const
  {
    return entries.size() / n_columns;
  }

  double *
  operator[](const std::size_t row)
  {
    return &entries[row * n_columns];
  }

  const double *
  operator[](const std::size_t row) const
  {
    return &entries[row * n_columns];
  }

  /// Append a row of zeros and return it.
  double *
  add_row()
  {
    entries.resize(entries.size() + n_columns);
    return (*this)[n_rows() - 1];
  }

  std::size_t n_columns;
  Vector entries;
};

/**
 * Minimize |A x - b| subject to C x >= d, by the dual active-set method of Goldfarb and Idnani.
 * It starts without the inequalities and takes up only those that are violated, which suits
 * hundreds of them with few that matter. A must have full rank.
 *
 * The arguments are [A b] and [C d]. There is no result if the inequalities are too nearly
 * contradictory.
 */
std::optional<Vector>
solve_constrained(Matrix equations, Matrix inequalities);
} // namespace Polariton::internal::Fitting

#endif
