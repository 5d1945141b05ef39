#ifndef polariton_differences_solver_forcing_h
#define polariton_differences_solver_forcing_h

#include "differences/constraints/source.h"
#include "differences/solver/impulses.h"

namespace Polariton::internal
{
/// Adds the force of a source to the step that has just been taken.
class Forcing
{
public:
  template <int dim>
  Forcing(const DoFHandler<dim> &dof_handler, const GridSource<dim> &source);

  void
  apply(State &state);

private:
  Impulses impulses;
  Signals signals;
  std::vector<double> drives;
};
} // namespace Polariton::internal

#endif
