#ifndef polariton_postprocess_transients_h
#define polariton_postprocess_transients_h

#include "method/problem.h"

namespace Polariton::internal
{
/**
 * Add `history` and `probes` for a method that has no true time: the response to a smooth pulse of
 * unit peak within the band, summed from the spectrum. It runs for as long as the spectrum's points
 * resolve.
 *
 * @p fields has, for each of the spectrum's frequencies, the field at the probes and then at other
 * points over which `max_E` is taken.
 */
void
add_transients(const Problem &problem,
               const std::vector<std::vector<Amplitude>> &fields,
               Results &results);
} // namespace Polariton::internal

#endif
