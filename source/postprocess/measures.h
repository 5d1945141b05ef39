#ifndef polariton_postprocess_measures_h
#define polariton_postprocess_measures_h

#include "method/problem.h"
#include "method/response.h"

namespace Polariton::internal
{
/// Columns against frequency that follow from a Response. Each registers itself.
struct Measure
{
  std::function<bool(const Problem &)> applies;

  /// Integrals over directions are good to @p tolerance.
  std::function<Rows(const Problem &, const Response &, double tolerance)> evaluate;
};

bool
register_measure(const Measure &measure);

/// The rows of all measures that apply.
Rows
measure(const Problem &problem, const Response &response, double tolerance);

/// The absorption of each body, over @p power. @p unit ends the names of the columns.
Rows
body_rows(const Scene &scene, const Response &response, double power, const std::string &unit);
} // namespace Polariton::internal

#endif
