#include "postprocess/measures.h"

#include "analytic/closed_forms.h"

namespace Polariton::internal
{
namespace
{
std::vector<Measure> &
measures()
{
  static std::vector<Measure> all;
  return all;
}

/// Bare layers scatter nothing, so the field of the host is the whole answer.
const bool registered = register_measure(
  {[](const Problem &problem) { return problem.scene.is_stack() && problem.light->wave; },
   [](const Problem &problem, const Response &response, double /*tolerance*/) {
     return closed_form(problem.scene, *problem.light, {}, response.omega);
   }});
} // namespace

bool
register_measure(const Measure &measure)
{
  measures().push_back(measure);
  return true;
}

Rows
measure(const Problem &problem, const Response &response, const double tolerance)
{
  Rows rows;
  for (const Measure &each : measures())
    if (each.applies(problem))
      merge(each.evaluate(problem, response, tolerance), rows);
  return rows;
}

Rows
body_rows(const Scene &scene, const Response &response, const double power, const std::string &unit)
{
  Rows rows;
  for (std::size_t b = 0; b < scene.bodies.size() && !scene.is_grating(); ++b)
    rows[Tables::bodies].emplace_back("A_" + std::to_string(b + 1) + "_" + scene.bodies[b].name +
                                        unit,
                                      response.absorbed[b] / power);
  return rows;
}
} // namespace Polariton::internal
