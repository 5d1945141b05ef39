#ifndef polariton_differences_kernel_dense_h
#define polariton_differences_kernel_dense_h

#include <array>
#include <cstddef>

namespace Polariton::internal::Kernel
{
/// y += A x, for a matrix that is stored column by column.
void
add_columns(const double *a, std::size_t n_rows, const double *x, std::size_t n_columns, double *y);

/// With so many vectors, multiply() no longer waits for memory.
inline constexpr int vectors_at_once = 8;

/**
 * y = A x for one vector or for `vectors_at_once`, which follow each other. A is stored in whole
 * strips of `lanes` rows, each column by column. A vector's result does not depend on the others.
 */
template <int n_vectors>
void
multiply(const double *a, std::size_t n_rows, const double *x, std::size_t n_columns, double *y);

/// The largest sum of squares at one index of some arrays, or infinity if a value is not finite.
double
largest_square(const std::array<const double *, 3> &arrays, std::size_t n_arrays, std::size_t n);

/// y += factor x
void
add_scaled(double factor, const double *x, std::size_t n, double *y);
} // namespace Polariton::internal::Kernel

#endif
