#ifndef polariton_simulator_refinement_h
#define polariton_simulator_refinement_h

#include "method/method.h"

namespace Polariton::internal
{
/**
 * Solve one coherent problem at ever finer levels, until the change from one to the next shows that
 * the accuracy is reached, and add all that follows from the results. If a method can go no
 * further, the results have the error that they have, and a warning says why.
 *
 * Each level that is not the last goes into the journal under the supervisor's name and its number.
 */
Results
solve_to_accuracy(const Problem &problem,
                  Method &method,
                  const Supervisor &supervisor,
                  bool writes_journal);
} // namespace Polariton::internal

#endif
