#ifndef polariton_differences_run_convergence_h
#define polariton_differences_run_convergence_h

#include "base/log.h"
#include "results/results.h"

namespace Polariton::internal
{
/**
 * The results of the finest level, with what the others add: `convergence`, and for a spectrum
 * `spectrum-error`. Errors are those against the closed form if the history has them, and
 * otherwise Richardson's estimates for the spectrum or the last values of the probes.
 */
Results
combine_levels(const std::vector<Results> &levels, double coarsest_spacing, int order, Log &log);
} // namespace Polariton::internal

#endif
