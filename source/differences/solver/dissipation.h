#ifndef polariton_differences_solver_dissipation_h
#define polariton_differences_solver_dissipation_h

#include "differences/constraints/halo.h"
#include "differences/kernel/filter.h"

namespace Polariton::internal
{
/**
 * Damps the shortest waves near interfaces and overlaps, which would otherwise feed on the errors
 * there. It changes a smooth field by less than the scheme's own error.
 */
class Dissipation
{
public:
  template <int dim>
  explicit Dissipation(const DoFHandler<dim> &dof_handler);

  /// Call after the sweep, before any constraint.
  void
  apply(State &state);

private:
  struct Zone
  {
    Kernel::Offset first_node;

    /// Whether its windows run along an interface.
    bool is_tangential;
    Kernel::Filter filter;
  };

  struct BlockZones
  {
    std::vector<Zone> zones;
    const Stepper *stepper = nullptr;

    /// The first states of the resonant terms, where these need a filter of their own.
    std::vector<int> resonances;
  };

  void
  filter_field(unsigned int block_number, State &state);

  void
  filter_resonances(unsigned int block_number, State &state);

  std::vector<BlockZones> blocks;
  bool has_zones = false;
  bool has_resonances = false;
  std::optional<Halo> halo;
  std::optional<Halo> resonance_halo;

  /// For each thread.
  std::vector<std::vector<double>> scratch;
};
} // namespace Polariton::internal

#endif
