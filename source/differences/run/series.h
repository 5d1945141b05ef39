#ifndef polariton_differences_run_series_h
#define polariton_differences_run_series_h

#include "differences/run/run.h"
#include "method/method.h"

namespace Polariton::internal
{
/// All runs that answer a problem at one spacing: one for each level of `Convergence` and, with an
/// angle, each wavelength.
template <int dim>
class Series
{
public:
  /// Checks all that the runs need, but allocates no field. The spacing is the usual one times @p
  /// scale.
  Series(const Problem &problem, const Surroundings &surroundings, double scale);

  std::string
  describe(bool thorough) const;

  /// Finish all runs, from the journal's state if it has one.
  Results
  complete(const Supervisor &supervisor);

  /// The run that is under way, or the last one. It is started if need be.
  Run<dim> &
  current_run();

  Setup<dim> setup;
  std::optional<Run<dim>> run;

private:
  void
  prepare(std::size_t number);

  void
  step_to_end(const Supervisor &supervisor);

  [[noreturn]] void
  stop();

  double
  share_done() const;

  Surroundings surroundings;
  std::vector<Plan> plans;
  std::string description;

  /// The plan that is under way, and the results so far of each level.
  std::size_t plan = 0;
  std::vector<Results> levels;
};
} // namespace Polariton::internal

#endif
