#ifndef polariton_simulator_smoothing_h
#define polariton_simulator_smoothing_h

#include "method/method.h"

namespace Polariton::internal
{
/**
 * An outline from a table is smoothed by default, which no level of refinement would notice. This
 * finds what that does to the results, from coarse solves with more and less of it. While that
 * matters to the accuracy, it halves the smoothing: @p problem and @p method are then replaced, and
 * the solve gets a longer name.
 *
 * Returns the error that is left, with that of the spline through the points.
 */
double
settle_smoothing(Problem &problem,
                 std::unique_ptr<Method> &method,
                 const std::function<std::unique_ptr<Method>(const Problem &)> &create,
                 Supervisor &supervisor);
} // namespace Polariton::internal

#endif
