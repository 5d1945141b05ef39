#ifndef polariton_elements_solver_pulse_h
#define polariton_elements_solver_pulse_h

#include "numerics/algebra.h"

#include <optional>
#include <vector>

namespace Polariton::internal::Elements
{
/**
 * A few real loads, one for each of the first steps, whose transform Σ bⁿ qⁿ is a multiple of the
 * true load at every frequency of a band. It vanishes twice at zero frequency, so it leaves no
 * charge.
 *
 * Column i of @p loads belongs to `frequencies[i]`. The polynomial in s that is fitted to them has
 * at most the degree @p most_degree. Nothing if that misses by more than @p tolerance.
 */
std::optional<Matrix>
fit_pulse(const std::vector<double> &frequencies,
          ComplexMatrix loads,
          double s0,
          int most_degree,
          double tolerance);
} // namespace Polariton::internal::Elements

#endif
