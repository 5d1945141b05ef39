#ifndef polariton_postprocess_far_field_h
#define polariton_postprocess_far_field_h

#include "method/measure.h"

namespace Polariton::internal
{
/// What the currents send into the transparent half-spaces.
double
radiated_power(const Problem &problem, const Response &response);

/// Extinction less scattering and absorption, over its peak, where that must vanish; or else zero.
double
power_imbalance(const Problem &problem, const Table &spectrum);

/**
 * What lone bodies or a dipole send into the transparent half-spaces, for each degree in the plane
 * of incidence and, in 3D, in the one across it. One column or two for each response.
 */
Table
far_field_table(const Problem &problem, const std::vector<Response> &responses);

/// The frequencies that the user has named for it, or else that of the spectrum's peak.
std::vector<double>
far_field_frequencies(const Problem &problem, const Table &spectrum);
} // namespace Polariton::internal

#endif
