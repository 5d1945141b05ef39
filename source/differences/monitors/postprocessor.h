#ifndef polariton_differences_monitors_postprocessor_h
#define polariton_differences_monitors_postprocessor_h

#include "base/table.h"
#include "differences/excitation/excitation.h"
#include "differences/solver/solver.h"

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
           (is_dimensionless ? 1 : Units::fs);
  }

  /// The first two columns of a spectrum.
  Row
  frequency_columns(const double omega) const
  {
    return {{"wavelength_nm", 2 * pi / omega},
            {"energy_eV", omega / (is_dimensionless ? 1 : Units::eV)}};
  }

  const Geometry<dim> &geometry;
  const Discretization<dim> &discretization;
  const KnownField<dim> *initial_field;
  const Excitation<dim> *excitation;
  const Source<dim> *source;

  std::vector<Point<dim>> probes;

  /// Of the whole spectrum, of which this run may find only a part.
  std::optional<Band> band;
  std::vector<double> spectrum_frequencies;
  std::vector<double> map_frequencies;

  /// To which a spectrum must settle.
  double tolerance;

  /// None if the run ends when its spectrum has settled.
  std::optional<long> last_step;

  /// Where fields go; none for a run whose fields are not wanted.
  std::optional<std::filesystem::path> directory;
  bool is_dimensionless;
  Log &log;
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

  /// All that changes as the run goes on must be kept here, since checkpoints hold nothing else.
  Results memory;

  int first_auxiliary_field = 0;
};
} // namespace Polariton::internal

#endif
