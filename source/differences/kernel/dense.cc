#include "differences/kernel/dense.h"

#include "differences/kernel/dispatch.h"

#include <algorithm>
#include <limits>
#include <numeric>

// These loops are too short for BLAS, whose threads and kernels would also vary the last bit.
namespace Polariton::internal::Kernel
{
namespace
{
/// How many entries of a matrix ahead of the loop memory is asked for.
constexpr Offset lookahead = 512;
} // namespace

double
largest_square(const std::array<const double *, 3> &arrays,
               const std::size_t n_arrays,
               const std::size_t n)
{
  const double *const x = arrays[0];
  const double *const y = arrays[n_arrays > 1 ? 1 : 0];
  const double *const z = arrays[n_arrays > 2 ? 2 : 0];
  const double has_y = n_arrays > 1 ? 1 : 0;
  const double has_z = n_arrays > 2 ? 1 : 0;
  std::array<double, lanes> largest_in_lane{};
  std::array<double, lanes> sum_in_lane{};
  dispatch([&](auto /*pack*/) {
    const auto include = [&](const std::size_t lane, const std::size_t i) {
      const double square = x[i] * x[i] + has_y * y[i] * y[i] + has_z * z[i] * z[i];
      largest_in_lane[lane] = std::max(square, largest_in_lane[lane]);
      sum_in_lane[lane] += square;
    };
    std::size_t i = 0;
    for (; i + lanes <= n; i += lanes)
#pragma omp simd
      for (std::size_t lane = 0; lane < lanes; ++lane)
        include(lane, i + lane);
    for (; i < n; ++i)
      include(0, i);
  });
  const double largest = *std::max_element(largest_in_lane.begin(), largest_in_lane.end());
  const double sum = std::accumulate(sum_in_lane.begin(), sum_in_lane.end(), 0.);
  return sum >= 0 ? largest : std::numeric_limits<double>::infinity();
}

void
add_scaled(const double factor, const double *const x, const std::size_t n, double *const y)
{
  dispatch([=](auto /*pack*/) {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      y[i] += factor * x[i];
  });
}

void
add_columns(const double *const a,
            const std::size_t n_rows,
            const double *const x,
            const std::size_t n_columns,
            double *const y)
{
  dispatch([=](auto /*pack*/) {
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
#pragma omp simd
      for (std::size_t i = 0; i < n_rows; ++i)
        y[i] += x[j] * a[j * n_rows + i];
  });
}

template <int n_vectors>
void
multiply(const double *const a,
         const std::size_t n_rows,
         const double *const x,
         const std::size_t n_columns,
         double *const y)
{
  dispatch([=](auto pack) {
    using Number = decltype(pack);
    for_each_pack<Number>(0, static_cast<Offset>(n_rows), [=](const Place<Number> i) {
      const double *const strip = a + round_down(i.index) * n_columns + i.index % lanes;
      Number sums[n_vectors] = {}; // NOLINT(*-avoid-c-arrays): keeps a pack's attributes
      for (std::size_t j = 0; j < n_columns; ++j)
        {
          const Place<Number> column = {static_cast<Offset>(j * lanes)};
          (column + lookahead).prefetch(strip);
#pragma GCC unroll 8
          for (int v = 0; v < n_vectors; ++v)
            sums[v] += column.read(strip) * x[v * n_columns + j];
        }
#pragma GCC unroll 8
      for (int v = 0; v < n_vectors; ++v)
        i.write(y + v * n_rows, sums[v]);
    });
  });
}

template void
multiply<1>(const double *, std::size_t, const double *, std::size_t, double *);
template void
multiply<vectors_at_once>(const double *, std::size_t, const double *, std::size_t, double *);
} // namespace Polariton::internal::Kernel
