#ifndef polariton_differences_constraints_interface_constraints_h
#define polariton_differences_constraints_interface_constraints_h

#include "differences/constraints/explicit_constraints.h"
#include "differences/constraints/source.h"
#include "differences/constraints/sparse_solver.h"

namespace Polariton::internal
{
/**
 * Defines the ghost values at all interfaces by their jump conditions. The ghosts of one interface
 * are coupled along it, so each rank that holds some of them solves for all.
 */
class InterfaceConstraints
{
public:
  /// @p source may be null.
  template <int dim>
  InterfaceConstraints(const DoFHandler<dim> &dof_handler, const Source<dim> *source);

  /// Call before the load advances.
  void
  remember_load(State &state);

  /// Call when all other values are those of the new step.
  void
  distribute(State &state);

private:
  std::vector<SparseSolver> systems;
  std::optional<CompiledRows> right_hand_sides;
  Targets ghosts;

  /// The incident wave's share of the right-hand sides, each from some row on.
  std::vector<std::pair<std::size_t, Signals>> incident;

  std::optional<ExplicitConstraints> load_ghosts;
  std::optional<ExplicitConstraints> load_memory;
};
} // namespace Polariton::internal

#endif
