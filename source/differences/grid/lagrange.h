#ifndef polariton_differences_grid_lagrange_h
#define polariton_differences_grid_lagrange_h

#include <array>

namespace Polariton::internal
{
/// The weights on nodes 0 to n - 1 that give a polynomial, or one of its derivatives, at @p x.
template <int n>
std::array<double, n>
lagrange_weights(const double x, const int derivative = 0)
{
  std::array<double, n> weights{};
  for (int i = 0; i < n; ++i)
    {
      // The basis polynomial and its first two derivatives, one factor at a time.
      std::array<double, 3> p = {{1, 0, 0}};
      for (int j = 0; j < n; ++j)
        if (j != i)
          p = {{p[0] * (x - j) / (i - j), (p[1] * (x - j) + p[0]) / (i - j),
                (p[2] * (x - j) + 2 * p[1]) / (i - j)}};
      weights[i] = p[derivative];
    }
  return weights;
}
} // namespace Polariton::internal

#endif
