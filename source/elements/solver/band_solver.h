#ifndef polariton_elements_solver_band_solver_h
#define polariton_elements_solver_band_solver_h

#include "elements/solver/parallel_context.h"
#include "elements/space/unknowns.h"

namespace Polariton::internal::Elements
{
/// The load at one frequency, and what to do with the field that it drives.
struct RightHandSide
{
  ComplexVector load;

  /// It may be called again with a better field, and from any thread.
  std::function<void(const ComplexVector &)> take;
};

struct BandTask
{
  /// Ascending.
  std::vector<double> frequencies;
  std::function<RightHandSide(double omega)> right_hand_side_at;

  /// For the error of the field in each material, over its peak in the band.
  double tolerance;

  /// If so, a resonance's peak excuses no error beside it, and the median takes its place.
  bool has_absolute_errors = false;

  /// What a like problem has needed, or zero.
  int likely_steps = 0;

  /// Tell what is under way. It may throw to stop the solve.
  std::function<void(const std::string &)> report = [](const std::string &) {};
};

/// What a band has cost, and the error that the projection leaves in its fields.
struct SolverStatistics
{
  int steps = 0;
  int direct_solves = 0;
  double error = 0;
  double bytes = 0;

  /// Of the real factor: its size, the work on its sparse part, and all steps with it.
  double factor_bytes = 0;
  double factor_operations = 0;
  double factor_seconds = 0;
  double step_seconds = 0;
};

/**
 * Find the field of one symmetry class at each frequency of its domain.
 *
 * A short pulse is stepped until A, projected on the steps, gives fields that no longer change.
 * Where steps cannot serve, or converge slowly, complex solves at the worst frequencies widen the
 * reduced basis: for one frequency, for a phase along a lattice, and for many sharp resonances.
 */
SolverStatistics
solve_band(const Unknowns &unknowns, const BandTask &task, const ParallelContext &parallel);

/// What solve_band() will need on the busiest rank. It takes an analysis of the matrix.
double
bytes_to_solve(const Unknowns &unknowns, const ParallelContext &parallel);
} // namespace Polariton::internal::Elements

#endif
