#ifndef polariton_differences_run_doubts_h
#define polariton_differences_run_doubts_h

#include "method/problem.h"

namespace Polariton::internal
{
/**
 * Warn of what the results show the grid to have spoilt: the far field of small bodies, absorption
 * where nothing absorbs, and lines that are narrower than the scheme's own error in frequency.
 *
 * @p resolution is the spacing times the largest wavenumber.
 */
void
warn_of_doubtful_results(const Problem &problem,
                         const Results &results,
                         int order,
                         double resolution);
} // namespace Polariton::internal

#endif
