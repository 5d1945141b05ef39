#ifndef polariton_differences_solver_blending_h
#define polariton_differences_solver_blending_h

#include "differences/grid/interpolations.h"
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
  apply(Worker &worker, State &state);

private:
  /// One component at one node that is pulled.
  struct Follower
  {
    /// Of E in even and in odd steps. The other is that of its previous level.
    std::array<std::uint32_t, 2> places;
    unsigned int leading_rate;
  };

  struct Share
  {
    std::vector<Follower> followers;
    std::vector<double> mismatches;
    Impulses impulses;
  };

  std::optional<Interpolations> leading_rates;

  /// For each thread.
  std::vector<Share> shares;
};
} // namespace Polariton::internal

#endif
