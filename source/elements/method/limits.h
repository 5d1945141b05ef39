#ifndef polariton_elements_method_limits_h
#define polariton_elements_method_limits_h

#include "method/problem.h"

namespace Polariton::internal::Elements
{
/// Refuse what elements cannot solve, whatever the mesh.
void
require_solvable(const Problem &problem);

/// Roughly the seconds that one core needs; infinite if they do not apply.
double
cost_of_elements(const Problem &problem);
} // namespace Polariton::internal::Elements

#endif
