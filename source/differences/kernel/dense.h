#ifndef polariton_differences_kernel_dense_h
#define polariton_differences_kernel_dense_h

#include <array>
#include <cstddef>

namespace Polariton::internal::Kernel
{
/// y += A x, for a matrix that is stored column by column.
void
add_columns(const double *a, std::size_t n_rows, const double *x, std::size_t n_columns, double *y);

/// The largest sum of squares at one index of some arrays, or infinity if a value is not finite.
double
largest_square(const std::array<const double *, 3> &arrays, std::size_t n_arrays, std::size_t n);

/// y += factor x
void
add_scaled(double factor, const double *x, std::size_t n, double *y);
} // namespace Polariton::internal::Kernel

#endif
