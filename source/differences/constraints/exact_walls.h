#ifndef polariton_differences_constraints_exact_walls_h
#define polariton_differences_constraints_exact_walls_h

#include "differences/constraints/known_field.h"
#include "differences/grid/compiled_rows.h"
#include "differences/grid/dof_handler.h"

namespace Polariton::internal
{
/// Gives the nodes on and beyond an `exact` boundary the values of a known solution.
template <int dim>
class ExactWalls
{
public:
  ExactWalls(const DoFHandler<dim> &dof_handler, KnownField<dim> solution);

  void
  distribute(State &state);

private:
  /// One stored value.
  struct Value
  {
    Point<dim> point;
    unsigned int region;
    Component component;

    /// At t = 0, for a harmonic solution.
    Complex amplitude;
  };

  KnownField<dim> solution;
  double time_step;
  std::vector<Value> list;
  std::vector<double> values;
  Targets targets;
};
} // namespace Polariton::internal

#endif
