#ifndef polariton_elements_solver_stepper_h
#define polariton_elements_solver_stepper_h

#include "elements/solver/factor.h"

namespace Polariton::internal::Elements
{
/// One step's delay q at the frequency ω, if s = s0 (1 - q) / (1 + q).
Complex
delay_at(double omega, double s0);

/**
 * Implicit steps of length 2 / s0 for (1 + q)² A(s) E = b, by the trapezoidal rule. Each
 * coefficient of A becomes a recursive convolution of the values that it multiplies, and each step
 * solves with the one real matrix A(s0).
 *
 * The steps have no error in time: Σ Eⁿ qⁿ is the exact solution at the frequency that q belongs
 * to.
 */
class Stepper
{
public:
  /// @p factor holds A(s0).
  Stepper(const Unknowns &unknowns,
          Factor<double> &factor,
          double s0,
          const ParallelContext &parallel);

  /// Returns the next E.
  Vector
  step(const Vector &load);

  /// Of the convolutions.
  static double
  bytes(const Unknowns &unknowns);

private:
  /// A ratio of two polynomials of degree 2 in q. The denominator starts with 1.
  struct Section
  {
    /// The output for an input, which moves the two states on.
    double
    advance(const double input, double *const states) const
    {
      const double output = top[0] * input + states[0];
      states[0] = top[1] * input - bottom[0] * output + states[1];
      states[1] = top[2] * input - bottom[1] * output;
      return output;
    }

    std::array<double, 3> top;
    std::array<double, 2> bottom;
  };

  /// A chain of sections, and then a constant with one more section in parallel for each pole of ε.
  struct Filter
  {
    Filter(const Coefficient &coefficient, double s0);

    std::size_t
    n_states() const;

    /// Take an input, and return what the past then adds to the next output.
    double
    advance(double input, double *states) const;

    std::vector<Section> chain;
    double constant;
    std::vector<Section> poles;
  };

  /// Add the part of the next step's left-hand side that a cell's past gives.
  void
  remember(std::size_t cell, const Vector &field, Vector &past);

  const Unknowns &unknowns;
  Factor<double> &factor;
  ParallelContext parallel;
  std::vector<Filter> filters;
  std::vector<std::vector<double>> states;
  Vector past;
};
} // namespace Polariton::internal::Elements

#endif
