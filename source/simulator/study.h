#ifndef polariton_simulator_study_h
#define polariton_simulator_study_h

#include "output/directory.h"
#include "output/progress_line.h"
#include "simulator/choice.h"
#include "simulator/sweep.h"

#include <polariton/parameters.h>

#include <deque>

namespace Polariton::internal
{
/// How a study is run.
struct StudyOptions
{
  Resources resources;

  /// If not, the results stay in memory.
  bool writes_files = false;

  /// Whether to continue from the checkpoint in the output directory, if there is one.
  bool resumes = false;

  /// That of the Simulation that the study serves.
  std::optional<int> dim = {};
};

/**
 * All solves that answer an input, and their combined results. Each value of a sweep is a case, and
 * each case has one coherent part or more.
 */
class Study
{
public:
  /// Reads and checks the input for every solve, and writes nothing.
  Study(const Parameters &parameters, const StudyOptions &options, Log &log);

  /// Print the method, the size and the memory.
  void
  describe(bool thorough) const;

  /// Refuse a problem that has nothing to start it or to end it.
  void
  require_complete(bool has_own_field) const;

  /// Write a picture of the geometry, and the mesh.
  void
  draw();

  /**
   * Finish all solves, and write the results. @p is_interrupted is asked now and then; when it
   * holds on any rank, the results so far and a checkpoint are written, and a RunError thrown.
   */
  void
  complete(const std::function<bool()> &is_interrupted);

  /// That of the first solve or, after complete(), of the last. A sweep keeps none.
  Method &
  method();

  /// The input of the first case.
  const Problem &
  problem() const;

  /// Whether the method's field is the whole of the problem's.
  bool
  has_one_solve() const;

  /// Filled by complete().
  Results results;

private:
  struct Case
  {
    Problem whole;
    std::vector<Problem> parts;
  };

  void
  read_cases(const Parameters &parameters, const std::shared_ptr<Input> &first, double free_bytes);

  /// @p own is the method of its first part, if that is made, and becomes that of its last.
  Results
  solve_case(std::size_t number,
             const Surroundings &where,
             const Supervisor &supervisor,
             std::unique_ptr<Method> &own);

  /// Returns the message of the first solve that failed, if any did.
  std::string
  solve_sweep(const std::function<bool()> &is_interrupted);

  void
  show(const std::string &place, double done, bool is_exact);

  void
  open_directory();

  void
  report();

  Log &log;
  StudyOptions options;
  Surroundings surroundings;
  bool draws_plots = false;
  long steps_between_checkpoints = 0;

  FitStore fits;
  std::optional<Journal> journal;
  std::optional<Sweep> sweep;
  std::deque<Case> cases;
  Choice choice;

  /// Only on the first rank, and only while it writes.
  std::optional<OutputDirectory> directory;
  std::optional<ProgressLine> progress_line;
  std::chrono::steady_clock::time_point start_time = std::chrono::steady_clock::now();
  bool is_complete = false;
};
} // namespace Polariton::internal

#endif
