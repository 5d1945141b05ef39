#ifndef polariton_numerics_roots_h
#define polariton_numerics_roots_h

#include "base/numbers.h"

#include <functional>
#include <optional>

namespace Polariton::internal
{
/// The zero of an analytic function that the secant method reaches from @p start, in steps of at
/// most @p reach.
std::optional<Complex>
find_root(const std::function<Complex(Complex)> &function, Complex start, double reach);
} // namespace Polariton::internal

#endif
