#ifndef polariton_postprocess_resonances_h
#define polariton_postprocess_resonances_h

#include "method/problem.h"

namespace Polariton::internal
{
/**
 * The complex frequencies at which a scene rings: the poles of the transforms of its ring-down.
 *
 * A rational fit also finds poles of noise, of branch cuts, of the absorber and of the mesh. Those
 * move when half of the samples are left out, or from one level of refinement to the next, and are
 * not listed. What the others move gives their error.
 *
 * @p coarser are the signals of the level before, or the same again if the solve is exact.
 */
Table
find_resonances(const Problem &problem,
                const Table &signals,
                const Table &coarser,
                double error_over_change);
} // namespace Polariton::internal

#endif
