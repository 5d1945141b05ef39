#ifndef polariton_differences_monitors_postprocessor_h
#define polariton_differences_monitors_postprocessor_h

#include "differences/excitation/excitation.h"
#include "differences/solver/solver.h"
#include "method/problem.h"
#include "method/state_archive.h"
#include "results/results.h"

#include <filesystem>

namespace Polariton::internal
{
/// What a postprocessor may know of its run. Pointers are null for what the run does not have.
template <int dim>
struct RunContext
{
  /// A time in the unit of the output files.
  double
  shown_time(const long step) const
  {
    return static_cast<double>(step) * discretization.time_step /
           (problem.is_dimensionless ? 1 : Units::fs);
  }

  const Problem &problem;
  const Geometry<dim> &geometry;
  const Discretization<dim> &discretization;
  const KnownField<dim> *initial_field;
  const Excitation<dim> *excitation;
  const GridSource<dim> *source;

  std::vector<Point<dim>> probes;

  /// This run may find only a part of the spectrum.
  std::vector<double> spectrum_frequencies;
  std::vector<double> map_frequencies;

  /// To which a spectrum must settle.
  double tolerance;

  /// None if the run ends when its spectrum has settled.
  std::optional<long> last_step;

  /// Where fields go; none for a run whose fields are not wanted.
  std::optional<std::filesystem::path> directory;

  /// The time that the waves of this run need to return, unless they are absorbed first.
  double round_trip_time;
};

/// Watches a run and adds to its results: a plugin. All are created for each run, on every rank.
template <int dim>
class Postprocessor
{
public:
  using Plugins = Registry<Postprocessor<dim>, const RunContext<dim> &>;

  virtual ~Postprocessor() = default;

  /// observe() is called at each multiple of this many steps, from 0 on. Zero switches the plugin
  /// off.
  virtual long
  interval() const = 0;

  /// Arrays for each component on all nodes, which checkpoints include.
  virtual int
  n_auxiliary_fields() const
  {
    return 0;
  }

  /// Called once the solver exists, and before a checkpoint is read.
  virtual void
  attach(const Solver<dim> & /*solver*/)
  {
  }

  virtual void
  observe(Solver<dim> &solver) = 0;

  /// Whether a run without an end time may stop, for this plugin's sake.
  virtual bool
  has_settled() const
  {
    return true;
  }

  virtual void
  finish(Solver<dim> &solver, Results &results) = 0;

  /// What can be told of a run that is stopped before its end.
  virtual void
  report_so_far(Results & /*results*/)
  {
  }

  /// What the plugin is waiting for, if it has not settled.
  virtual std::string
  status() const
  {
    return "";
  }

  /// The bytes that it will take, beside its auxiliary fields.
  virtual double
  memory_estimate() const
  {
    return 0;
  }

  /// Save or restore all that changes as the run goes on.
  virtual void
  exchange(StateArchive & /*archive*/)
  {
  }

  /// The field has been replaced by one that owes nothing to the last.
  virtual void
  forget_field()
  {
  }

  int first_auxiliary_field = 0;
};
} // namespace Polariton::internal

#endif
