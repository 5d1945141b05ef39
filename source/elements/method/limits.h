#ifndef polariton_elements_method_limits_h
#define polariton_elements_method_limits_h

#include "elements/domain/domain.h"

namespace Polariton::internal::Elements
{
/// Refuse what elements cannot solve, whatever the mesh.
void
require_solvable(const Problem &problem);

/// Refuse at once a domain whose wavelengths alone would need a mesh beyond @p free_bytes.
void
require_plausible_size(const Domain &domain, int degree, double free_bytes);

/// What makes a scene too large to mesh, and what to do about it.
std::string
advice_on_size(const Problem &problem);

/// Roughly the seconds that one core needs; infinite if they do not apply.
double
cost_of_elements(const Problem &problem);
} // namespace Polariton::internal::Elements

#endif
