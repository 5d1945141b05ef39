#ifndef polariton_differences_solver_blending_h
#define polariton_differences_solver_blending_h

#include "differences/solver/impulses.h"

namespace Polariton::internal
{
/**
 * Where patches overlap, pulls each towards the collar of the nearest interface. Else two grids can
 * differ by a standing wave that fits their overlap, which then feeds on the true field.
 */
class Blending
{
public:
  template <int dim>
  explicit Blending(const DoFHandler<dim> &dof_handler);

  /// Call after the dissipation, whose edges would else pass for a mismatch and cost an order.
  void
  apply(State &state);

private:
  Impulses impulses;
  std::optional<CompiledRows> mismatches;
};
} // namespace Polariton::internal

#endif
