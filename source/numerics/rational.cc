#include "numerics/rational.h"

#include "numerics/dense.h"

#include <algorithm>
#include <numeric>

namespace Polariton::internal
{
Barycentric
Barycentric::fit(const std::vector<double> &points,
                 const std::vector<std::vector<Complex>> &values,
                 const double tolerance)
{
  constexpr std::size_t most_points = 40;
  double largest = 0;
  for (const std::vector<Complex> &row : values)
    for (const Complex value : row)
      largest = std::max(largest, std::abs(value));

  Barycentric result;
  for (std::size_t worst = 0; result.points.size() < std::min(most_points, 2 * points.size() / 3);)
    {
      result.numbers.push_back(worst);
      result.points.push_back(points[worst]);
      std::vector<Complex> loewner;
      for (std::size_t i = 0; i < points.size(); ++i)
        if (std::count(result.points.begin(), result.points.end(), points[i]) == 0)
          for (std::size_t s = 0; s < values[i].size(); ++s)
            for (const std::size_t j : result.numbers)
              loewner.push_back((values[i][s] - values[j][s]) / (points[i] - points[j]));
      result.weights = least_singular_vector(loewner, result.points.size());

      double error = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        {
          const std::vector<Complex> shares = result.shares(points[i]);
          for (std::size_t s = 0; s < values[i].size(); ++s)
            {
              Complex miss = values[i][s];
              for (std::size_t j = 0; j < shares.size(); ++j)
                miss -= shares[j] * values[result.numbers[j]][s];
              worst = std::abs(miss) > error ? i : worst;
              error = std::max(error, std::abs(miss));
            }
        }
      if (error <= tolerance * largest)
        break;
    }
  return result;
}

std::vector<Complex>
Barycentric::shares(const double x) const
{
  std::vector<Complex> result(points.size());
  if (const auto same = std::find(points.begin(), points.end(), x); same != points.end())
    {
      result[same - points.begin()] = 1;
      return result;
    }
  const Complex sum = denominator(x);
  for (std::size_t j = 0; j < points.size(); ++j)
    result[j] = weights[j] / (x - points[j]) / sum;
  return result;
}

Complex
Barycentric::denominator(const Complex x) const
{
  Complex sum = 0;
  for (std::size_t j = 0; j < points.size(); ++j)
    sum += weights[j] / (x - points[j]);
  return sum;
}

std::vector<Complex>
Barycentric::poles() const
{
  // Times x - points[0], the denominator is that of a diagonal matrix with an update of rank one.
  const std::size_t n = points.size() - 1;
  const Complex sum = std::accumulate(weights.begin(), weights.end(), Complex());
  if (n == 0 || sum == 0.)
    return {};
  std::vector<Complex> matrix(n * n);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j)
      matrix[i * n + j] =
        (i == j ? points[i + 1] : 0) - weights[j + 1] * (points[j + 1] - points[0]) / sum;
  return eigenvalues(matrix);
}

std::vector<Complex>
Barycentric::residue_shares(const Complex pole) const
{
  Complex slope = 0;
  for (std::size_t j = 0; j < points.size(); ++j)
    slope -= weights[j] / square(pole - points[j]);
  std::vector<Complex> result(points.size());
  for (std::size_t j = 0; j < points.size(); ++j)
    result[j] = weights[j] / (pole - points[j]) / slope;
  return result;
}
} // namespace Polariton::internal
