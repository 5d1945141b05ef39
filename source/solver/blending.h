#ifndef polariton_solver_blending_h
#define polariton_solver_blending_h

#include "grid/compiled_rows.h"
#include "grid/dof_handler.h"

namespace Polariton::internal
{
/**
 * Pulls the Cartesian nodes under a collar towards the collar's field. Without it the two grids can
 * differ by a standing wave that fits their overlap, which then feeds on the true field.
 */
class Blending
{
public:
  template <int dim>
  explicit Blending(const DoFHandler<dim> &dof_handler);

  /// Call after the sweep. The pull is added to its acceleration.
  void
  apply(State &state);

private:
  struct Target
  {
    const Block *block;
    const Stepper *stepper;
    unsigned int component;
    Kernel::Offset node;
  };

  std::vector<Target> targets;
  std::optional<CompiledRows> mismatches;
};
} // namespace Polariton::internal

#endif
