#ifndef polariton_differences_constraints_known_field_h
#define polariton_differences_constraints_known_field_h

#include "base/numbers.h"
#include "differences/grid/patch.h"

#include <functional>

namespace Polariton::internal
{
/// A field that is given, as a start and perhaps for all times. The physical field is its real
/// part.
template <int dim>
struct KnownField
{
  /// Each region's field also extends a little beyond it, to its ghosts.
  std::function<Amplitude(const Point<dim> &point, unsigned int region, double time)> value;

  /// Set if the field is, and has always been, proportional to exp(rate t).
  std::optional<Complex> rate;

  /// Whether only the value at t = 0 is given, and the field starts with E_t = 0.
  bool at_rest = false;

  /// Whether it solves the problem at all times.
  bool is_solution = false;
};
} // namespace Polariton::internal

#endif
