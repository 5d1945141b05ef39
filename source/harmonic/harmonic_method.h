#ifndef polariton_harmonic_harmonic_method_h
#define polariton_harmonic_harmonic_method_h

#include "harmonic/solution.h"

namespace Polariton::internal
{
/**
 * A method that finds the field frequency by frequency. A derived class makes the Solutions of a
 * level, and this turns them into tables, maps and files.
 */
class HarmonicMethod : public Method
{
public:
  HarmonicMethod(const Problem &problem, Surroundings surroundings);

  Results
  solve(unsigned int level, const Supervisor &supervisor) override;

  bool
  add_signal_frequencies(const std::vector<double> &frequencies) override;

  void
  finish(unsigned int level, Results &results, const Supervisor &supervisor) override;

  std::vector<FieldValue>
  field_at(double omega, const std::vector<Position> &points) const override;

protected:
  /// Returns their summary. The last level's solutions stay unless this one succeeds.
  virtual Summary
  find_solutions(unsigned int level, const Supervisor &supervisor) = 0;

  virtual const Solution &
  solution_at(double omega) const = 0;

  double
  accuracy() const
  {
    return problem.accuracy.value_or(usual_accuracy().value());
  }

  /// All that some output needs, ascending.
  std::vector<double>
  all_frequencies() const;

  void
  write(const std::string &stem, const CellBlocks &blocks, std::optional<double> omega) const;

  const Problem &problem;
  const Surroundings surroundings;

  /// The points of each measure in turn, and then a few around the scene.
  const std::vector<Position> watched;
  std::optional<unsigned int> solved_level;

private:
  /// Add the rows of the measures that have points, or of the others.
  void
  measure(double omega, bool with_points, Rows &rows) const;

  void
  add_maps(double omega, Results &results) const;

  std::vector<double> signal_frequencies;
};
} // namespace Polariton::internal

#endif
