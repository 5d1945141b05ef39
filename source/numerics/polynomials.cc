#include "numerics/polynomials.h"

#include "base/numbers.h"

#include <gsl/gsl_integration.h>

namespace Polariton::internal
{
GaussRule::GaussRule(const int n_points)
  : points(n_points)
  , weights(n_points)
{
  gsl_integration_glfixed_table *const table = gsl_integration_glfixed_table_alloc(n_points);
  for (int i = 0; i < n_points; ++i)
    gsl_integration_glfixed_point(0, 1, i, &points[i], &weights[i], table);
  gsl_integration_glfixed_table_free(table);
}

std::vector<double>
chebyshev_points(const int n, const double lower, const double upper)
{
  std::vector<double> points(n);
  for (int i = 0; i < n; ++i)
    points[i] = (lower + upper - (upper - lower) * std::cos(pi * (i + 0.5) / n)) / 2;
  return points;
}

Cardinals::Cardinals(const std::vector<double> &nodes, const double x)
  : values(nodes.size(), 1)
  , slopes(nodes.size())
{
  for (std::size_t i = 0; i < nodes.size(); ++i)
    for (std::size_t j = 0; j < nodes.size(); ++j)
      if (j != i)
        {
          const double scale = 1 / (nodes[i] - nodes[j]);
          slopes[i] = (slopes[i] * (x - nodes[j]) + values[i]) * scale;
          values[i] *= (x - nodes[j]) * scale;
        }
}
} // namespace Polariton::internal
