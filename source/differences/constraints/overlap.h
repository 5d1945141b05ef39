#ifndef polariton_differences_constraints_overlap_h
#define polariton_differences_constraints_overlap_h

#include "differences/grid/interpolations.h"

namespace Polariton::internal
{
/// Defines E and the load on the fringes of overlapping patches, from the active nodes of others.
class Overlap
{
public:
  template <int dim>
  explicit Overlap(const DoFHandler<dim> &dof_handler);

  void
  distribute(Worker &worker, State &state);

private:
  std::optional<Interpolations> interpolations;

  /// For each thread.
  std::vector<Targets> fringes;
};
} // namespace Polariton::internal

#endif
