#ifndef polariton_numerics_algebra_h
#define polariton_numerics_algebra_h

// Eigen's dense matrices, with BLAS for their products. No other file may include Eigen first.

#include "base/numbers.h"

#ifdef POLARITON_ASSERTIONS
#define eigen_assert ASSERT
#else
#define EIGEN_NO_DEBUG
#endif
#define EIGEN_USE_BLAS
#define EIGEN_DONT_PARALLELIZE
#include <Eigen/Core>

namespace Polariton::internal
{
template <typename Scalar>
using MatrixOf = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
template <typename Scalar>
using VectorOf = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

using Matrix = MatrixOf<double>;
using Vector = VectorOf<double>;
using ComplexMatrix = MatrixOf<Complex>;
using ComplexVector = VectorOf<Complex>;
using Eigen::Index;

/// The real parts of all columns, and then their imaginary parts.
inline Matrix
split(const ComplexMatrix &matrix)
{
  Matrix parts(matrix.rows(), 2 * matrix.cols());
  parts.leftCols(matrix.cols()) = matrix.real();
  parts.rightCols(matrix.cols()) = matrix.imag();
  return parts;
}

/// The inverse of split().
inline ComplexMatrix
joined(const Matrix &parts)
{
  ComplexMatrix matrix(parts.rows(), parts.cols() / 2);
  matrix.real() = parts.leftCols(matrix.cols());
  matrix.imag() = parts.rightCols(matrix.cols());
  return matrix;
}
} // namespace Polariton::internal

#endif
