#include "differences/kernel/dense.h"

#include "differences/kernel/dispatch.h"

#include <limits>

// These loops are too short for BLAS, whose threads and kernels would also vary the last bit.
namespace Polariton::internal::Kernel
{
POLARITON_FOR_EACH_CPU double
largest_square(const std::array<const double *, 3> &arrays,
               const std::size_t n_arrays,
               const std::size_t n)
{
  const double *const x = arrays[0];
  const double *const y = arrays[n_arrays > 1 ? 1 : 0];
  const double *const z = arrays[n_arrays > 2 ? 2 : 0];
  const double has_y = n_arrays > 1 ? 1 : 0;
  const double has_z = n_arrays > 2 ? 1 : 0;
  double largest = 0;
  double sum = 0;
#pragma omp simd reduction(max : largest) reduction(+ : sum)
  for (std::size_t i = 0; i < n; ++i)
    {
      const double square = x[i] * x[i] + has_y * y[i] * y[i] + has_z * z[i] * z[i];
      largest = square > largest ? square : largest;
      sum += square;
    }
  return sum >= 0 ? largest : std::numeric_limits<double>::infinity();
}

POLARITON_FOR_EACH_CPU void
add_scaled(const double factor, const double *const x, const std::size_t n, double *const y)
{
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i)
    y[i] += factor * x[i];
}

POLARITON_FOR_EACH_CPU void
add_columns(const double *const a,
            const std::size_t n_rows,
            const double *const x,
            const std::size_t n_columns,
            double *const y)
{
  std::size_t j = 0;
  for (; j + 4 <= n_columns; j += 4)
    {
      const double *const c = a + j * n_rows;
#pragma omp simd
      for (std::size_t i = 0; i < n_rows; ++i)
        y[i] += (x[j] * c[i] + x[j + 1] * c[n_rows + i]) +
                (x[j + 2] * c[2 * n_rows + i] + x[j + 3] * c[3 * n_rows + i]);
    }
  for (; j < n_columns; ++j)
    add_scaled(x[j], a + j * n_rows, n_rows, y);
}
} // namespace Polariton::internal::Kernel
