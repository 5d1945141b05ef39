#ifndef polariton_numerics_rational_h
#define polariton_numerics_rational_h

#include "base/numbers.h"

#include <vector>

namespace Polariton::internal
{
/**
 * A rational function of a real variable in barycentric form: the value at x is a mixture of those
 * at some support points, with shares in proportion to `weights[j] / (x - points[j])`.
 */
struct Barycentric
{
  /**
   * The fit to some signals with common poles by the AAA algorithm of Nakatsukasa, Sète and
   * Trefethen. `values[i]` are those of all signals at `points[i]`.
   */
  static Barycentric
  fit(const std::vector<double> &points,
      const std::vector<std::vector<Complex>> &values,
      double tolerance);

  /// These add up to 1.
  std::vector<Complex>
  shares(double x) const;

  Complex
  denominator(Complex x) const;

  std::vector<Complex>
  poles() const;

  /// The residue at a pole is the mixture of the values with these shares.
  std::vector<Complex>
  residue_shares(Complex pole) const;

  std::vector<double> points;
  std::vector<Complex> weights;

  /// After fit(), the place of each support point among those that were given.
  std::vector<std::size_t> numbers = {};
};
} // namespace Polariton::internal

#endif
