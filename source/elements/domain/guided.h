#ifndef polariton_elements_domain_guided_h
#define polariton_elements_domain_guided_h

#include "scene/scene.h"

namespace Polariton::internal::Elements
{
/**
 * The wavenumbers β along a host of its plasmons, up to |β| = @p largest. Each goes as exp(iβy)
 * with Im β >= 0. A negative real part marks a backward mode, whose phase runs against its power.
 */
std::vector<Complex>
plasmons_of(const Host &host, double omega, double largest);
} // namespace Polariton::internal::Elements

#endif
