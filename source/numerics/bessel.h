#ifndef polariton_numerics_bessel_h
#define polariton_numerics_bessel_h

#include "base/numbers.h"

#include <vector>

namespace Polariton::internal
{
/**
 * J_n and the outgoing H_n of a complex argument in the upper half plane, for n = 0 to @p order.
 * Boost.Math has them only for a real one. H loses digits as exp(2 Im z).
 */
struct Bessel
{
  Bessel(Complex z, int order);

  std::vector<Complex> j;
  std::vector<Complex> h;
};

/// H_0 and H_1. Near the real axis, this is some ten times quicker.
std::array<Complex, 2>
first_hankel_functions(Complex z);
} // namespace Polariton::internal

#endif
