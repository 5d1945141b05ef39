#ifndef polariton_simulator_refinement_h
#define polariton_simulator_refinement_h

#include "method/method.h"

namespace Polariton::internal
{
/// One level, from the journal if it is there. It is then there, under the supervisor's name and
/// its number.
Results
solve_level(const Problem &problem,
            Method &method,
            const Supervisor &supervisor,
            unsigned int level);

/// The largest change of the tables that `Accuracy` speaks of.
double
change_between(const Results &coarse, const Results &fine);

/**
 * Solve one coherent problem at ever finer levels, until the change from one to the next shows that
 * the accuracy is reached, and add all that follows from the results. If a method can go no
 * further, the results have the error that they have, and a warning says why.
 *
 * @p geometry_error is what no level would change, since the scene itself is off.
 */
Results
solve_to_accuracy(const Problem &problem,
                  Method &method,
                  const Supervisor &supervisor,
                  double geometry_error);
} // namespace Polariton::internal

#endif
