#ifndef polariton_differences_run_checkpoint_h
#define polariton_differences_run_checkpoint_h

#include "differences/run/run.h"
#include "method/checkpoint_file.h"

namespace Polariton::internal
{
/// How far a study has come, apart from the run that is under way.
struct Progress
{
  /// The number of the Plan that is under way.
  std::size_t plan = 0;

  /// For each level of refinement.
  std::vector<Results> results;
};

/**
 * The whole state of a study. Values are stored by their place in their patch, so that any number
 * of ranks and threads can resume it.
 */
template <int dim>
class Checkpoint
{
public:
  static void
  write(const std::filesystem::path &file,
        const Setup<dim> &problem,
        const Progress &progress,
        Run<dim> &run);

  /// Refuses a file that is damaged or belongs to another problem.
  Checkpoint(const std::filesystem::path &file, const Setup<dim> &problem, MPI_Comm communicator);

  /// The run must have been started, for the plan that `progress` names.
  void
  restore(Run<dim> &run) const;

  Progress progress;

private:
  std::filesystem::path file;
  CheckpointReader reader;

  /// The memory of each postprocessor and, without a name, the figures of the run.
  std::map<std::string, Results> memories;
};
} // namespace Polariton::internal

#endif
