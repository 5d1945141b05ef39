#ifndef polariton_numerics_dense_h
#define polariton_numerics_dense_h

#include "base/numbers.h"

#include <vector>

namespace Polariton::internal
{
/// The solution of a small square system, whose matrix is stored row by row.
std::vector<Complex>
solve_dense(const std::vector<Complex> &matrix, std::vector<Complex> right_hand_side);

/**
 * The shortest least-squares solution of a tall system, stored row by row. Singular values below
 * @p cutoff times the largest count as zero.
 */
std::vector<double>
solve_least_squares(const std::vector<double> &matrix,
                    std::vector<double> right_hand_side,
                    double cutoff);

/// The eigenvalues of a square matrix.
std::vector<Complex>
eigenvalues(std::vector<double> matrix);

std::vector<Complex>
eigenvalues(std::vector<Complex> matrix);

/// The unit vector that a tall matrix with @p n_columns, stored row by row, shortens most.
std::vector<Complex>
least_singular_vector(const std::vector<Complex> &matrix, std::size_t n_columns);

/// The roots of the polynomial with these coefficients, the constant one first.
std::vector<Complex>
polynomial_roots(const std::vector<double> &coefficients);
} // namespace Polariton::internal

#endif
