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
  apply(Worker &worker, State &state);

private:
  using Targets = std::vector<Kernel::Filter::Target>;

  struct BlockFilters
  {
    std::optional<Kernel::Filter> of_field;

    /// For each axis, the multiple of the previous E that the filter sees with the present one.
    std::array<double, 3> factors{};

    /// In even and in odd steps.
    std::array<Targets, 2> targets;

    /// The first states of the resonant terms, where these need a filter of their own.
    std::vector<std::pair<int, Targets>> resonances;
    std::optional<Kernel::Filter> of_resonances;
  };

  template <int dim>
  void
  add_filters(const DoFHandler<dim> &dof_handler,
              unsigned int block_number,
              const std::vector<Box> &zones);

  void
  filter_field(unsigned int block_number, State &state);

  void
  filter_resonances(unsigned int block_number, State &state);

  std::vector<BlockFilters> blocks;
  bool has_filters = false;
  bool has_resonances = false;
  std::optional<Halo> halo;
  std::optional<Halo> resonance_halo;

  /// For each thread.
  std::vector<Kernel::AlignedVector> scratch;
};
} // namespace Polariton::internal

#endif
