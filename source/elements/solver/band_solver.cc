#include "elements/solver/band_solver.h"

#include "base/text.h"
#include "elements/solver/pulse.h"
#include "elements/solver/reduced_basis.h"
#include "elements/solver/stepper.h"
#include "numerics/polynomials.h"

#include <numeric>
#include <set>
#include <utility>

namespace Polariton::internal::Elements
{
namespace
{
/// The pulse is fitted at so many frequencies, and convergence is first tried at so many.
constexpr int n_samples = 20;
constexpr std::size_t n_checks = 12;
constexpr std::size_t frequencies_in_batch = 8;

/// The reduced basis is compared with that of this share of the steps, or of so many solves fewer.
constexpr double earlier_share = 0.8;
constexpr int n_compared_solves = 2;

/// That change is about the error of the earlier reduced basis, which the last steps have cut to
/// this.
constexpr double error_over_change_of_steps = 0.3;
constexpr int most_direct_solves = 250;

bool
has_prisms(const Unknowns &unknowns)
{
  return unknowns.space.domain.symmetry.kind == Symmetry::Kind::prisms;
}

/// In 3D, a complex factor costs as much as some hundreds of steps, and twice the memory.
int
most_steps(const Unknowns &unknowns)
{
  return has_prisms(unknowns) ? 400 : 130;
}

bool
starts_with_steps(const Unknowns &unknowns)
{
  // Steps cannot aim at a narrow band, which a few complex solves span.
  constexpr double narrow_band = 1.12;
  const std::vector<double> &all = unknowns.space.domain.frequencies;
  return !unknowns.has_bloch_phases() &&
         (has_prisms(unknowns) || (all.size() > 3 && all.back() > narrow_band * all.front()));
}

/// Of the vectors and, with steps, the convolutions.
double
bytes_beside_factor(const Unknowns &unknowns, const ParallelContext &parallel)
{
  constexpr double usual_vectors = 130;
  return usual_vectors * sizeof(double) * unknowns.size +
         (starts_with_steps(unknowns) ? Stepper::bytes(unknowns) / parallel.n_ranks : 0);
}

class BandSolver
{
public:
  BandSolver(const Unknowns &unknowns, const BandTask &task, const ParallelContext &parallel)
    : unknowns(unknowns)
    , task(task)
    , parallel(parallel)
    , domain(unknowns.space.domain)
    , condensed(unknowns)
    , reduced_basis(unknowns, parallel)
    , checks(evenly_chosen(task.frequencies, n_checks))
  {
  }

  SolverStatistics
  run()
  {
    if (starts_with_steps(unknowns))
      start_steps();
    for (bool is_last = false; !is_last;)
      {
        const ComplexMatrix loads = loads_at(checks);
        std::vector<double> changes(checks.size(), std::numeric_limits<double>::infinity());
        bool can_widen = true;
        while (largest(changes) > task.tolerance && (can_widen = widen(changes, loads)))
          changes = errors_of(checks, reduced_basis.solve(checks, loads, n_earlier));

        task.report("the spectrum");
        changes = deliver();
        statistics.error = largest(changes);
        is_last = statistics.error <= task.tolerance || !can_widen;
        check_worst_of(changes);
      }
    return statistics;
  }

private:
  static double
  largest(const std::vector<double> &values)
  {
    return *std::max_element(values.begin(), values.end());
  }

  ComplexMatrix
  loads_at(const std::vector<double> &frequencies) const
  {
    ComplexMatrix loads(unknowns.size, frequencies.size());
    for_each_on_threads(frequencies.size(), parallel.n_threads, [&](const std::size_t i) {
      loads.col(static_cast<Index>(i)) = task.right_hand_side_at(frequencies[i]).load;
    });
    return loads;
  }

  void
  start_steps()
  {
    const std::vector<double> &all = task.frequencies;
    const bool fits_each = all.size() <= n_samples;
    const std::vector<double> samples =
      fits_each ? all : chebyshev_points(n_samples, all.front(), all.back());
    const int most_degree = fits_each ? 2 * static_cast<int>(all.size()) - 1 : 3 * n_samples / 2;
    std::optional<Matrix> fitted =
      fit_pulse(samples, loads_at(samples), domain.centre(), most_degree, task.tolerance / 3);
    if (!fitted)
      return;
    pulse = std::move(*fitted);
    task.report("the factor of " + std::to_string(unknowns.size) + " unknowns");
    real_factor.emplace(condensed, parallel, bytes_beside_factor(unknowns, parallel));
    statistics.bytes = real_factor->bytes();
    real_factor->factorise(domain.centre());
    statistics.factor_bytes = real_factor->stored_bytes();
    statistics.factor_operations = real_factor->sparse->operations;
    statistics.factor_seconds = real_factor->sparse_seconds;
    stepper.emplace(unknowns, *real_factor, domain.centre(), parallel);
  }

  /// Returns whether it could.
  bool
  widen(const std::vector<double> &changes, const ComplexMatrix &loads)
  {
    if (stepper && statistics.steps < most_steps(unknowns))
      take_steps(largest(changes));
    else if (!solve_at_worst(changes, loads))
      return false;
    reduced_basis.project();
    return true;
  }

  void
  take_steps(const double error)
  {
    // The change falls about geometrically, from 1 at the start.
    const double change = error / error_over_change_of_steps;
    const double wanted = task.tolerance / error_over_change_of_steps;
    const int usual = static_cast<int>(pulse.cols() - 4 * std::log(wanted));
    const double needed = change < 0.5 ? std::log(wanted) / std::log(change) : 2;
    const int goal = std::min(
      statistics.steps == 0 ? std::max(task.likely_steps, usual)
                            : static_cast<int>(statistics.steps * std::clamp(needed, 1.15, 1.6)),
      most_steps(unknowns));
    const Stopwatch watch;
    for (; statistics.steps < goal; ++statistics.steps)
      {
        task.report("step " + std::to_string(statistics.steps + 1) +
                    (change < 1
                       ? ", error " + rounded(error, 1) + " for " + rounded(task.tolerance, 1)
                       : ""));
        reduced_basis.add(stepper->step(statistics.steps < pulse.cols()
                                          ? Vector(pulse.col(statistics.steps))
                                          : Vector::Zero(unknowns.size)));
        sizes.push_back(reduced_basis.size());
      }
    statistics.step_seconds += watch.seconds();
    n_earlier =
      sizes[static_cast<std::size_t>(earlier_share * static_cast<double>(sizes.size() - 1))];
  }

  bool
  solve_at_worst(const std::vector<double> &changes, const ComplexMatrix &loads)
  {
    // Of equally bad frequencies, take the one that is farthest from those that are solved.
    std::optional<std::pair<std::array<double, 2>, Index>> worst;
    for (Index i = 0; i < loads.cols(); ++i)
      {
        double distance = std::numeric_limits<double>::infinity();
        for (const double omega : solved)
          distance = std::min(distance, std::abs(omega - checks[i]));
        if (distance > 0)
          worst = std::max(
            worst, std::optional(std::pair(std::array<double, 2>{{changes[i], distance}}, i)));
      }
    if (!worst || statistics.direct_solves == most_direct_solves)
      return false;

    task.report("complex solve " + std::to_string(statistics.direct_solves + 1) + " of " +
                std::to_string(unknowns.size) + " unknowns");
    if (!complex_factor)
      {
        stepper.reset();
        real_factor.reset();
        complex_factor.emplace(condensed, parallel, bytes_beside_factor(unknowns, parallel));
        statistics.bytes = std::max(statistics.bytes, complex_factor->bytes());
        sizes = {n_earlier, reduced_basis.size()};
      }
    const double omega = checks[worst->second];
    complex_factor->factorise({0, -omega});
    const ComplexVector field = complex_factor->solve(loads.col(worst->second));
    reduced_basis.add(field.real());
    reduced_basis.add(field.imag());
    solved.push_back(omega);
    ++statistics.direct_solves;
    sizes.push_back(reduced_basis.size());
    n_earlier = sizes[sizes.size() - 1 - n_compared_solves];
    return true;
  }

  /// The change of the field at each frequency: the largest in any material, over its usual size.
  std::vector<double>
  changes_of(const std::vector<ReducedBasis::Answer> &answers) const
  {
    // A material that the field hardly reaches is measured against a share of the others.
    constexpr double least_share = 1e-8;
    std::vector<double> changes(answers.size());
    for (std::size_t m = 0; m < answers[0].sizes.size(); ++m)
      {
        std::vector<double> sizes;
        sizes.reserve(answers.size());
        for (const ReducedBasis::Answer &answer : answers)
          sizes.push_back(std::max({answer.sizes[m], least_share * largest(answer.sizes),
                                    std::numeric_limits<double>::min()}));
        std::vector<double> sorted = sizes;
        std::sort(sorted.begin(), sorted.end());
        const double usual = task.has_absolute_errors ? sorted[sorted.size() / 2] : sorted.back();
        for (std::size_t i = 0; i < answers.size(); ++i)
          {
            if (!std::isfinite(answers[i].changes[m]))
              throw Breakdown("the projected problem has no solution.");
            changes[i] = std::max(
              changes[i], std::sqrt(std::abs(answers[i].changes[m]) / std::max(usual, sizes[i])));
          }
      }
    return changes;
  }

  /**
   * A step improves the whole band, so the change tells the error everywhere. A complex solve helps
   * only near its own frequency. Elsewhere the residual tells, by the scale that the last solves
   * have shown between the two.
   */
  std::vector<double>
  errors_of(const std::vector<double> &frequencies,
            const std::vector<ReducedBasis::Answer> &answers)
  {
    constexpr double memory = 0.5;
    std::vector<double> errors = changes_of(answers);
    error_over_residual *= memory;
    for (std::size_t i = 0; i < errors.size(); ++i)
      if (const auto found = std::find(solved.rbegin(), solved.rend(), frequencies[i]);
          found != solved.rend())
        {
          if (found - solved.rbegin() < n_compared_solves && answers[i].earlier_residual > 0)
            error_over_residual =
              std::max(error_over_residual, errors[i] / answers[i].earlier_residual);
          errors[i] = -1;
        }
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = errors[i] < 0    ? 0
                  : solved.empty() ? error_over_change_of_steps * errors[i]
                                   : std::max(errors[i], error_over_residual * answers[i].residual);
    return errors;
  }

  /// Hand over the field at each frequency, and return its change.
  std::vector<double>
  deliver()
  {
    const std::vector<double> &all = task.frequencies;
    std::vector<ReducedBasis::Answer> answers(all.size());
    const std::size_t n_batches = (all.size() + frequencies_in_batch - 1) / frequencies_in_batch;
    for_each_on_threads(n_batches, parallel.n_threads, [&](const std::size_t batch) {
      const std::size_t first = batch * frequencies_in_batch;
      std::vector<double> frequencies;
      std::vector<RightHandSide> sides;
      ComplexMatrix loads(unknowns.size, std::min(frequencies_in_batch, all.size() - first));
      for (Index i = 0; i < loads.cols(); ++i)
        {
          frequencies.push_back(all[first + i]);
          sides.push_back(task.right_hand_side_at(frequencies.back()));
          loads.col(i) = std::exchange(sides.back().load, {});
        }
      const std::vector<ReducedBasis::Answer> own =
        reduced_basis.solve(frequencies, loads, n_earlier);
      const ComplexMatrix fields = reduced_basis.fields(own);
      for (Index i = 0; i < loads.cols(); ++i)
        {
          sides[i].take(fields.col(i));
          answers[first + i] = own[i];
        }
    });
    return errors_of(all, answers);
  }

  /// Add the highest peaks of the change to the checks.
  void
  check_worst_of(const std::vector<double> &changes)
  {
    std::vector<std::size_t> order(changes.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](const std::size_t a, const std::size_t b) {
      return changes[a] > changes[b];
    });
    const std::size_t most = checks.size() + 2 * n_checks;
    for (const std::size_t i : order)
      if ((changes.size() < 4 * n_checks ||
           changes[i] >=
             std::max(changes[i > 0 ? i - 1 : i], changes[std::min(i + 1, changes.size() - 1)])) &&
          checks.size() < most &&
          std::count(checks.begin(), checks.end(), task.frequencies[i]) == 0)
        checks.push_back(task.frequencies[i]);
  }

  const Unknowns &unknowns;
  const BandTask &task;
  const ParallelContext &parallel;
  const Domain &domain;
  const CondensedSystem condensed;
  ReducedBasis reduced_basis;
  SolverStatistics statistics;

  Matrix pulse;
  std::optional<Factor<double>> real_factor;
  std::optional<Stepper> stepper;
  std::optional<Factor<Complex>> complex_factor;

  std::vector<double> checks;
  /// In the order of the complex solves, and what the last of them have shown.
  std::vector<double> solved;
  double error_over_residual = 0;

  /// The size of the reduced basis after each step or solve, and the one that it is compared with.
  std::vector<Index> sizes;
  Index n_earlier = 0;
};
} // namespace

SolverStatistics
solve_band(const Unknowns &unknowns, const BandTask &task, const ParallelContext &parallel)
{
  return BandSolver(unknowns, task, parallel).run();
}

double
bytes_to_solve(const Unknowns &unknowns, const ParallelContext &parallel)
{
  const CondensedSystem condensed(unknowns);
  const double others = bytes_beside_factor(unknowns, parallel);
  return starts_with_steps(unknowns) ? Factor<double>(condensed, parallel, others).bytes()
                                     : Factor<Complex>(condensed, parallel, others).bytes();
}
} // namespace Polariton::internal::Elements
