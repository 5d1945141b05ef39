#include "numerics/dense.h"

#include <polariton/exceptions.h>

#include <cmath>

// deal.II's LAPACKFullMatrix has no rank-revealing least squares and no complex solve.
extern "C"
{
  void
  zgesv_(const int *n,
         const int *n_rhs,
         std::complex<double> *a,
         const int *lda,
         int *pivots,
         std::complex<double> *b,
         const int *ldb,
         int *info);

  void
  dgelss_(const int *m,
          const int *n,
          const int *n_rhs,
          double *a,
          const int *lda,
          double *b,
          const int *ldb,
          double *singular_values,
          const double *cutoff,
          int *rank,
          double *work,
          const int *work_size,
          int *info);

  void
  zgeev_(const char *left,
         const char *right,
         const int *n,
         std::complex<double> *a,
         const int *lda,
         std::complex<double> *values,
         std::complex<double> *vl,
         const int *ldvl,
         std::complex<double> *vr,
         const int *ldvr,
         std::complex<double> *work,
         const int *work_size,
         double *real_work,
         int *info,
         std::size_t left_length,
         std::size_t right_length);

  void
  zgesvd_(const char *left,
          const char *right,
          const int *m,
          const int *n,
          std::complex<double> *a,
          const int *lda,
          double *values,
          std::complex<double> *u,
          const int *ldu,
          std::complex<double> *vt,
          const int *ldvt,
          std::complex<double> *work,
          const int *work_size,
          double *real_work,
          int *info,
          std::size_t left_length,
          std::size_t right_length);

  void
  dgeev_(const char *left,
         const char *right,
         const int *n,
         double *a,
         const int *lda,
         double *real,
         double *imaginary,
         double *vl,
         const int *ldvl,
         double *vr,
         const int *ldvr,
         double *work,
         const int *work_size,
         int *info,
         std::size_t left_length,
         std::size_t right_length);
}

namespace Polariton::internal
{
namespace
{
const int one = 1;

template <typename Number>
std::vector<Number>
by_columns(const std::vector<Number> &matrix, const std::size_t n_rows)
{
  const std::size_t n_columns = matrix.size() / n_rows;
  std::vector<Number> result(matrix.size());
  for (std::size_t i = 0; i < n_rows; ++i)
    for (std::size_t j = 0; j < n_columns; ++j)
      result[j * n_rows + i] = matrix[i * n_columns + j];
  return result;
}

void
require_success(const int info)
{
  if (info != 0)
    throw RunError("a small dense system is singular or not finite.");
}
} // namespace

std::vector<Complex>
solve_dense(const std::vector<Complex> &matrix, std::vector<Complex> right_hand_side)
{
  const int n = static_cast<int>(right_hand_side.size());
  std::vector<int> pivots(n);
  int info = 0;
  zgesv_(&n, &one, by_columns(matrix, n).data(), &n, pivots.data(), right_hand_side.data(), &n,
         &info);
  require_success(info);
  return right_hand_side;
}

std::vector<double>
solve_least_squares(const std::vector<double> &matrix,
                    std::vector<double> right_hand_side,
                    const double cutoff)
{
  const int m = static_cast<int>(right_hand_side.size());
  const int n = static_cast<int>(matrix.size()) / m;
  const int work_size = 64 * (m + n);
  std::vector<double> singular_values(n);
  std::vector<double> work(work_size);
  int rank = 0;
  int info = 0;
  dgelss_(&m, &n, &one, by_columns(matrix, m).data(), &m, right_hand_side.data(), &m,
          singular_values.data(), &cutoff, &rank, work.data(), &work_size, &info);
  require_success(info);
  right_hand_side.resize(n);
  return right_hand_side;
}

std::vector<Complex>
eigenvalues(std::vector<double> matrix)
{
  const int n = static_cast<int>(std::lround(std::sqrt(matrix.size())));
  const int work_size = 64 * n;
  std::vector<double> real(n);
  std::vector<double> imaginary(n);
  std::vector<double> work(work_size);
  int info = 0;
  dgeev_("N", "N", &n, matrix.data(), &n, real.data(), imaginary.data(), nullptr, &one, nullptr,
         &one, work.data(), &work_size, &info, 1, 1);
  require_success(info);
  std::vector<Complex> result(n);
  for (int i = 0; i < n; ++i)
    result[i] = {real[i], imaginary[i]};
  return result;
}

std::vector<Complex>
eigenvalues(std::vector<Complex> matrix)
{
  const int n = static_cast<int>(std::lround(std::sqrt(matrix.size())));
  const int work_size = 64 * n;
  std::vector<Complex> values(n);
  std::vector<Complex> work(work_size);
  std::vector<double> real_work(2 * n);
  int info = 0;
  zgeev_("N", "N", &n, matrix.data(), &n, values.data(), nullptr, &one, nullptr, &one, work.data(),
         &work_size, real_work.data(), &info, 1, 1);
  require_success(info);
  return values;
}

std::vector<Complex>
least_singular_vector(const std::vector<Complex> &matrix, const std::size_t n_columns)
{
  const int n = static_cast<int>(n_columns);
  const int m = static_cast<int>(matrix.size()) / n;
  const int work_size = 64 * (m + n);
  std::vector<double> values(n);
  std::vector<Complex> right(n * n);
  std::vector<Complex> work(work_size);
  std::vector<double> real_work(5 * n);
  int info = 0;
  zgesvd_("N", "A", &m, &n, by_columns(matrix, m).data(), &m, values.data(), nullptr, &one,
          right.data(), &n, work.data(), &work_size, real_work.data(), &info, 1, 1);
  require_success(info);
  std::vector<Complex> vector(n);
  for (int j = 0; j < n; ++j)
    vector[j] = std::conj(right[j * n + n - 1]);
  return vector;
}

std::vector<Complex>
polynomial_roots(const std::vector<double> &coefficients)
{
  const std::size_t n = coefficients.size() - 1;
  std::vector<double> companion(n * n);
  for (std::size_t i = 0; i < n; ++i)
    {
      companion[i * n + n - 1] = -coefficients[i] / coefficients[n];
      if (i > 0)
        companion[i * n + i - 1] = 1;
    }
  return eigenvalues(companion);
}
} // namespace Polariton::internal
