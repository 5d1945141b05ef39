#ifndef polariton_differences_solver_solver_h
#define polariton_differences_solver_solver_h

#include "differences/constraints/exact_walls.h"
#include "differences/constraints/interface_constraints.h"
#include "differences/constraints/overlap.h"
#include "differences/solver/blending.h"
#include "differences/solver/block_stepper.h"
#include "differences/solver/dissipation.h"
#include "differences/solver/forcing.h"

namespace Polariton::internal
{
/**
 * The solution and its time step. Between steps every active node, fringe node and interface ghost
 * holds its value; halos are filled only when something needs them.
 */
template <int dim>
class Solver
{
public:
  /// The field starts at zero. @p source may be null.
  Solver(const DoFHandler<dim> &dof_handler, const GridSource<dim> *source);

  /// Replace the field and its history, at the present time.
  void
  set_field(const KnownField<dim> &field);

  /// Allocates nothing. The threads stay together for all the steps.
  void
  step(long n_steps = 1);

  /// Call after the owned values were written from outside.
  void
  restore_halos();

  double
  time() const;

  /// The values of some rows, on all ranks.
  std::vector<double>
  sample(const std::vector<SparseRow> &rows) const;

  const DoFHandler<dim> &dof_handler;
  State state;

  /// For each local block.
  std::vector<BlockStepper> steppers;

private:
  /// One worker's part of a step. It counts the steps in a State of its own.
  void
  step(Worker &worker, State &own);

  void
  sweep(const Worker &worker, State &own, bool blocks_that_wait);

  void
  halve_acceleration(const Worker &worker, State &own);

  Halo halo;
  Blending blending;
  Dissipation dissipation;
  Overlap overlap;
  InterfaceConstraints interfaces;
  bool has_overlaps;
  std::optional<Forcing> forcing;
  std::optional<ExactWalls<dim>> exact_walls;

  /// The step at which the field was set at rest.
  std::optional<long> rest_step;

  /// For each thread.
  std::vector<Kernel::AlignedVector> scratch;
};
} // namespace Polariton::internal

#endif
