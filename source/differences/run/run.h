#ifndef polariton_differences_run_run_h
#define polariton_differences_run_run_h

#include "differences/monitors/postprocessor.h"
#include "differences/run/setup.h"
#include "method/machine.h"

namespace Polariton::internal
{
/// One pass through time on one grid.
template <int dim>
class Run
{
public:
  /// Checks all that the run needs, but allocates no field. Fields are written to @p directory.
  Run(const Setup<dim> &setup,
      const Plan &plan,
      const Resources &resources,
      const std::optional<std::filesystem::path> &directory);

  /// Allocate the field, and set it to the initial data.
  void
  start();

  /// Take this many steps, or fewer if the run ends and @p stops_at_end.
  void
  advance(long n_steps, bool stops_at_end);

  bool
  has_ended() const;

  /// The number of steps, or a lower bound if the run ends when its spectrum has settled.
  long
  expected_steps() const;

  void
  finish(Results &results);

  Discretization<dim> discretization;
  std::optional<GridSource<dim>> source;
  RunContext<dim> context;

  /// Those that are switched on, by name.
  std::map<std::string, std::unique_ptr<Postprocessor<dim>>> postprocessors;
  std::optional<DoFHandler<dim>> dof_handler;
  std::optional<Solver<dim>> solver;

  double memory_estimate = 0;
  double stepping_seconds = 0;

  /// Whether the postprocessors have seen step 0. They wait, so that the field can still be set.
  bool has_begun = false;

  /// Where a run that does not settle is cut short.
  long step_limit = 0;

private:
  void
  observe();
};
} // namespace Polariton::internal

#endif
