#include "material/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace Polariton::internal::Fitting
{
namespace
{
// GSL's error handler aborts, and replacing it would affect the whole process. The routines used
// here call it only for mismatched or empty dimensions, never because of the values.

/// Overwrite the upper triangle with the factor R of the QR decomposition.
void
triangularize(Matrix &matrix)
{
  while (matrix.n_rows() < matrix.n_columns)
    matrix.add_row();
  Vector tau(matrix.n_columns);
  auto matrix_view = gsl_matrix_view_array(matrix[0], matrix.n_rows(), matrix.n_columns);
  auto tau_view = gsl_vector_view_array(tau.data(), tau.size());

  gsl_linalg_QR_decomp(&matrix_view.matrix, &tau_view.vector);
}

/// Solve with the leading block of an upper triangle, or with its transpose.
Vector
solve_triangle(const Matrix &triangle, const CBLAS_TRANSPOSE_t transpose, Vector x)
{
  if (x.empty())
    return x;
  const auto block =
    gsl_matrix_const_view_array_with_tda(triangle[0], x.size(), x.size(), triangle.n_columns);
  auto x_view = gsl_vector_view_array(x.data(), x.size());
  gsl_blas_dtrsv(CblasUpper, transpose, CblasNonUnit, &block.matrix, &x_view.vector);
  return x;
}

/// The least-squares solution, given the triangle of a system whose last column is the target.
Vector
solve_triangularized(const Matrix &triangle)
{
  Vector target(triangle.n_columns - 1);
  for (std::size_t i = 0; i < target.size(); ++i)
    target[i] = triangle[i][target.size()];
  return solve_triangle(triangle, CblasNoTrans, std::move(target));
}

class ConstrainedLeastSquares
{
public:
  ConstrainedLeastSquares(Matrix equations, Matrix inequalities)
    : triangle(std::move(equations))
    , inequalities(std::move(inequalities))
  {
    triangularize(triangle);
    x = solve_triangularized(triangle);
  }

  std::optional<Vector>
  solve()
  {
    for (std::size_t step = 0; step < 20 * x.size(); ++step)
      {
        if (!std::isfinite(std::accumulate(x.begin(), x.end(), 0.)))
          break;
        const std::optional<std::size_t> row = most_violated();
        if (!row)
          return x;
        if (!enforce(*row))
          break;
      }
    return std::nullopt;
  }

private:
  struct Active
  {
    std::size_t row;
    Vector normal; ///< in the variables R x, in which the objective is a distance
    double multiplier;
  };

  [[nodiscard]] double
  violation(const std::size_t row) const
  {
    const double *entries = inequalities[row];
    return entries[x.size()] - std::inner_product(x.begin(), x.end(), entries, 0.);
  }

  [[nodiscard]] std::optional<std::size_t>
  most_violated() const
  {
    std::optional<std::size_t> worst;
    double worst_share = 1e-9;
    for (std::size_t row = 0; row < inequalities.n_rows(); ++row)
      if (const double excess = violation(row); excess > 0)
        {
          // An unknown that is held at zero is only zero to within rounding.
          double size = std::abs(inequalities[row][x.size()]);
          for (std::size_t j = 0; j < x.size(); ++j)
            size += std::abs(inequalities[row][j]) * (std::abs(x[j]) + 1e-5);
          const auto is_this = [row](const Active &other) { return other.row == row; };
          if (excess > worst_share * size && std::none_of(active.begin(), active.end(), is_this))
            {
              worst_share = excess / size;
              worst = row;
            }
        }
    return worst;
  }

  /// Split a vector into a combination of the active normals and a rest orthogonal to them.
  [[nodiscard]] std::pair<Vector, Vector>
  split(Vector rest) const
  {
    Matrix system(x.size(), active.size() + 1);
    for (std::size_t i = 0; i < x.size(); ++i)
      for (std::size_t k = 0; k <= active.size(); ++k)
        system[i][k] = k < active.size() ? active[k].normal[i] : rest[i];
    triangularize(system);
    Vector shares = solve_triangularized(system);
    for (std::size_t k = 0; k < active.size(); ++k)
      for (std::size_t i = 0; i < x.size(); ++i)
        rest[i] -= shares[k] * active[k].normal[i];
    return {std::move(shares), std::move(rest)};
  }

  /// Move until an inequality holds, releasing those whose multipliers reach zero on the way.
  bool
  enforce(const std::size_t row)
  {
    const auto square = [](const Vector &v) {
      return std::inner_product(v.begin(), v.end(), v.begin(), 0.);
    };
    Active added{
      row, solve_triangle(triangle, CblasTrans, {inequalities[row], inequalities[row] + x.size()}),
      0};
    while (true)
      {
        const auto [shares, rest] = split(added.normal);
        const bool independent =
          active.size() < x.size() && square(rest) > 1e-22 * square(added.normal);
        double length =
          independent ? violation(row) / square(rest) : std::numeric_limits<double>::infinity();
        auto released = active.end();
        for (std::size_t k = 0; k < active.size(); ++k)
          if (shares[k] > 0 && active[k].multiplier < length * shares[k])
            {
              length = active[k].multiplier / shares[k];
              released = active.begin() + static_cast<std::ptrdiff_t>(k);
            }
        if (!std::isfinite(length))
          return false;

        const Vector direction = solve_triangle(triangle, CblasNoTrans, rest);
        for (std::size_t j = 0; independent && j < x.size(); ++j)
          x[j] += length * direction[j];
        for (std::size_t k = 0; k < active.size(); ++k)
          active[k].multiplier -= length * shares[k];
        added.multiplier += length;

        if (released == active.end())
          break;
        active.erase(released);
      }
    active.push_back(std::move(added));
    return true;
  }

  Matrix triangle;
  Matrix inequalities;
  Vector x;
  std::vector<Active> active;
};
} // namespace

std::optional<Vector>
solve_constrained(Matrix equations, Matrix inequalities)
{
  return ConstrainedLeastSquares(std::move(equations), std::move(inequalities)).solve();
}
} // namespace Polariton::internal::Fitting
