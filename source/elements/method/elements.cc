#include "elements/method/elements.h"

namespace Polariton::internal
{
MethodKind
elements()
{
  return {"elements", [](const Problem &) { return std::numeric_limits<double>::infinity(); },
          [](const Problem &problem, const Surroundings &) -> std::unique_ptr<Method> {
            problem.root.subsection("Scheme").refuse("Method", "this build has no elements.");
          }};
}
} // namespace Polariton::internal
