#ifndef polariton_differences_solver_impulses_h
#define polariton_differences_solver_impulses_h

#include "differences/grid/compiled_rows.h"
#include "differences/grid/dof_handler.h"

namespace Polariton::internal
{
/// Adds to the drive of some local nodes after their step, so that E and its states all see it.
class Impulses
{
public:
  /// The next entry of the list that apply() takes drives @p target, times @p factor.
  template <int dim>
  void
  add(const DoFHandler<dim> &dof_handler, Variable target, const double factor)
  {
    const Stepper &stepper = dof_handler.discretization.stepper(target.patch);
    for (target.field = 0; target.field < static_cast<int>(stepper.n_values()); ++target.field)
      if (const double weight = factor * stepper.from_drive[target.field]; weight != 0)
        entries.push_back({local_places(dof_handler, dof_handler.dof(target)), n_drives, weight});
    ++n_drives;
  }

  void
  apply(const std::vector<double> &drives, State &state) const
  {
    const int parity = state.parity();
    for (const Entry &entry : entries)
      state.values[entry.place[parity]] += entry.weight * drives[entry.drive];
  }

private:
  struct Entry
  {
    std::array<std::uint32_t, 2> place;
    unsigned int drive;
    double weight;
  };

  std::vector<Entry> entries;
  unsigned int n_drives = 0;
};
} // namespace Polariton::internal

#endif
