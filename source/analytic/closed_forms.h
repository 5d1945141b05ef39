#ifndef polariton_analytic_closed_forms_h
#define polariton_analytic_closed_forms_h

#include "light/rows.h"

namespace Polariton::internal
{
/**
 * The rows that are known in closed form, or none: for layers, one round wire or sphere, a shallow
 * sinusoid, and a dipole in open space.
 */
Rows
closed_form(const Scene &scene,
            const Source &source,
            const std::vector<Position> &probes,
            double omega);
} // namespace Polariton::internal

#endif
