#ifndef polariton_analytic_sinusoid_h
#define polariton_analytic_sinusoid_h

#include "light/stack.h"

namespace Polariton::internal
{
/// Rayleigh's expansion in plane waves holds only for a sinusoid shallower than this.
inline constexpr double greatest_depth_over_period = 0.14;

/**
 * The total reflectance of the face x = (depth / 2) cos(2 pi y / period), by Rayleigh's method. A
 * null @p substrate is a perfect conductor.
 */
double
sinusoid_reflectance(const Material &cover,
                     const Material *substrate,
                     double period,
                     double depth,
                     double omega,
                     double ky,
                     Polarization polarization);
} // namespace Polariton::internal

#endif
