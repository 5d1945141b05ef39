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
  InterfaceConstraints(const DoFHandler<dim> &dof_handler, const GridSource<dim> *source);

  /// Call before the load advances.
  void
  remember_load(Worker &worker, State &state);

  /// Call when the values on the first lines of each side are those of the new step.
  void
  distribute(Worker &worker, State &state);

private:
  /// The ghosts of one interface, which one thread solves for.
  struct System
  {
    unsigned int thread;
    std::size_t first_row;
    SparseSolver solver;
    Targets ghosts{};

    /// The incident wave's share of the right-hand side.
    Signals incident{};
  };

  std::vector<System> systems;
  std::optional<CompiledRows> right_hand_sides;
  Kernel::AlignedVector values;

  std::optional<ExplicitConstraints> load_ghosts;
  std::optional<ExplicitConstraints> load_memory;
};
} // namespace Polariton::internal

#endif
