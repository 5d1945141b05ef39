#ifndef polariton_differences_constraints_explicit_constraints_h
#define polariton_differences_constraints_explicit_constraints_h

#include "differences/grid/compiled_rows.h"
#include "differences/grid/dof_handler.h"

namespace Polariton::internal
{
/// Variables that are sums of others, each on a node of this rank.
using Definitions = std::vector<std::pair<Variable, Form>>;

/**
 * Constraints that give values outright. They are stated as dealii::AffineConstraints and then
 * compiled, because its distribute() copies a whole vector on each call.
 */
class ExplicitConstraints
{
public:
  template <int dim>
  ExplicitConstraints(const DoFHandler<dim> &dof_handler, const Definitions &definitions);

  void
  distribute(Worker &worker, State &state);

private:
  std::optional<CompiledRows> rows;
  Kernel::AlignedVector values;

  /// For each thread.
  std::vector<Targets> targets;
};
} // namespace Polariton::internal

#endif
