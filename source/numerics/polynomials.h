#ifndef polariton_numerics_polynomials_h
#define polariton_numerics_polynomials_h

#include <vector>

namespace Polariton::internal
{
/// On the interval from 0 to 1.
struct GaussRule
{
  explicit GaussRule(int n_points);

  std::vector<double> points;
  std::vector<double> weights;
};

/// The roots of Chebyshev's polynomial of degree @p n, moved into an interval.
std::vector<double>
chebyshev_points(int n, double lower, double upper);

/// Lagrange's polynomials of some nodes at one place.
struct Cardinals
{
  Cardinals(const std::vector<double> &nodes, double x);

  std::vector<double> values;
  std::vector<double> slopes;
};
} // namespace Polariton::internal

#endif
