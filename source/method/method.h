#ifndef polariton_method_method_h
#define polariton_method_method_h

#include "method/journal.h"
#include "method/machine.h"
#include "method/problem.h"

#include <polariton/exceptions.h>

namespace Polariton::internal
{
/// Where a method works.
struct Surroundings
{
  Resources resources;

  /// For the files of fields; none if results stay in memory.
  std::optional<std::filesystem::path> directory;
};

/// How a solve that is under way keeps in touch with its study.
struct Supervisor
{
  /// Whether the user wants the study to stop. Collective.
  std::function<bool()> is_interrupted;

  /// Tell where the solve is, which share of its known work is done, and whether more may come.
  std::function<void(const std::string &place, double done, bool is_exact)> show;

  Journal &journal;

  /// The name of the solve in the journal.
  std::string name;

  /// Whether a method may write its state to the checkpoint, and after how many steps it should.
  bool saves_state = false;
  long steps_between_checkpoints = 0;
};

/// A solve was stopped by the user.
struct Interrupted : RunError
{
  Interrupted(const std::string &place, Results so_far)
    : RunError(place)
    , so_far(std::make_shared<Results>(std::move(so_far)))
  {
  }

  std::shared_ptr<Results> so_far;
};

/// The numbers of a solve have gone wrong, as by an overflow. The run then fails.
struct Breakdown : RunError
{
  using RunError::RunError;
};

/// A method cannot go to the next level. It still holds the solution of the last.
struct CannotRefine : RunError
{
  using RunError::RunError;
};

/// The memory is why. At the first level, this refuses the input.
struct TooLarge : CannotRefine
{
  using CannotRefine::CannotRefine;
};

/**
 * The seam between a way to solve Maxwell's equations and all that is around it. A method is made
 * for one Problem, and its constructor throws an InputError with the cause if it cannot solve it.
 * It then solves at ever finer levels, from 0, until its caller is content with the error.
 */
class Method
{
public:
  virtual ~Method() = default;

  /// Its size and its memory. A @p thorough description may take a while to work out.
  virtual std::string
  describe(bool thorough) const = 0;

  /// The error to reach if the user names none. Without one, level 0 is the answer.
  virtual std::optional<double>
  usual_accuracy() const = 0;

  /// Whether level 0 has no error but rounding.
  virtual bool
  is_exact() const
  {
    return false;
  }

  /// The error of a level over its change from the one before, if it converges as it should.
  virtual double
  error_over_change(unsigned int level) const = 0;

  /// The tables against frequency, and the figures of the solve.
  virtual Results
  solve(unsigned int level, const Supervisor &supervisor) = 0;

  /// Add these to the frequencies of the signals, from the next solve on. Returns whether it can.
  virtual bool
  add_signal_frequencies(const std::vector<double> & /*frequencies*/)
  {
    return false;
  }

  /// Add what only the last level needs, such as maps.
  virtual void
  finish(unsigned int level, Results &results, const Supervisor &supervisor) = 0;

  /// The total field at one of the maps' frequencies, once finished. It is not finite outside the
  /// domain. Collective, with the same points on all ranks.
  virtual std::vector<FieldValue>
  field_at(double omega, const std::vector<Position> &points) const = 0;

  /// Of the grid, or the unknowns of the mesh.
  virtual std::size_t
  n_nodes() const = 0;

  /// Write the grid or the mesh for ParaView, as `mesh`.
  virtual void
  write_mesh() const = 0;
};

/// A family of methods.
struct MethodKind
{
  /// For summary.json, and for the log.
  std::string name;
  std::string title;

  /// Roughly the seconds that one core needs. This is quick: it is infinite only where a refusal is
  /// plain.
  std::function<double(const Problem &)> cost;
  std::function<std::unique_ptr<Method>(const Problem &, const Surroundings &)> create;
};
} // namespace Polariton::internal

#endif
