#ifndef polariton_postprocess_comparisons_h
#define polariton_postprocess_comparisons_h

#include "method/problem.h"

namespace Polariton::internal
{
/// Add a twin `-analytic` to each table that has a closed form.
void
add_closed_forms(const Problem &problem, Results &results);

/**
 * If the problem has fitted materials and a closed form, add `spectrum-data`: what the measured
 * constants themselves would give.
 */
void
add_spectrum_of_data(const Problem &problem, Results &results);

/// Record how far each table is from its twins, and warn if the fits move the spectrum. If
/// the method @p is_closed_form itself, the distance is no news.
void
compare_with_twins(Results &results, Log &log, bool prints, bool is_closed_form);
} // namespace Polariton::internal

#endif
