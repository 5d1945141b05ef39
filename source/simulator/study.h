#ifndef polariton_simulator_study_h
#define polariton_simulator_study_h

#include "differences/run/checkpoint.h"
#include "output/progress_line.h"

#include <chrono>

namespace Polariton::internal
{
/// All runs that answer a problem, and their combined results.
template <int dim>
class Study
{
public:
  /**
   * Reads and checks the input, and touches no file. With @p writes_files unset, the results stay
   * in memory.
   */
  Study(std::unique_ptr<Input> input,
        const std::vector<Material> &materials_in_code,
        const Resources &resources,
        bool writes_files,
        Log &log);

  /// Print the size, the time step and the memory of the largest run.
  void
  describe() const;

  /// Refuse a problem that has nothing to start it or to end it.
  void
  require_complete(bool has_own_field) const;

  /// Continue from the checkpoint in the output directory, if there is one.
  void
  resume();

  /**
   * Finish all runs, and write the results. @p is_interrupted is asked now and then; when it holds
   * on any rank, a checkpoint is written and a RunError thrown.
   */
  void
  complete(const std::function<bool()> &is_interrupted);

  /// The run that is under way, or the last one. It is started if need be.
  Run<dim> &
  current_run();

  Setup<dim> problem;

  /// Filled by complete().
  Results results;

private:
  void
  step_to_end(const std::function<bool()> &is_interrupted);

  double
  share_done() const;

  void
  report();

  Resources resources;
  bool is_root;
  std::optional<std::filesystem::path> directory;
  bool draws_plots;
  long steps_between_checkpoints;
  std::vector<Plan> plans;
  Progress progress;
  std::optional<Run<dim>> run;
  std::string description;
  std::chrono::steady_clock::time_point start_time = std::chrono::steady_clock::now();
  std::optional<ProgressLine> progress_line;
};
} // namespace Polariton::internal

#endif
