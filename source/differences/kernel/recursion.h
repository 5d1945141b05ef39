#ifndef polariton_differences_kernel_recursion_h
#define polariton_differences_kernel_recursion_h

#include "differences/kernel/aligned.h"

#include <vector>

namespace Polariton::internal::Kernel
{
/**
 * The values of one component on a block, from some node on. State 0 is the load S: the second
 * difference in time of the polarisation, less its instantaneous part.
 */
struct Fields
{
  Fields
  operator+(const Offset offset) const
  {
    return {current + offset, next + offset, states + offset, state_stride};
  }

  double *
  state(const Offset number) const
  {
    return states + number * state_stride;
  }

  const double *current;

  /// Holds the previous level until a step overwrites it.
  double *next;

  double *states;
  Offset state_stride;
};

/// How the convolution states of a node follow its field. Rates are scaled so that dt = 1.
struct Recursion
{
  enum class Kind
  {
    none,         ///< No states.
    single_drude, ///< The load is the only term's own state.
    terms,        ///< The load, the states of each term, and the integral of the load if wanted.
    paper_rc2,    ///< The load and psi.
    paper_rc4     ///< The load, psi, phi, and E two and three steps ago.
  };

  /// The symbols are those of doc/method.md.
  struct Term
  {
    enum class Kind
    {
      debye,   ///< S' = q S + x A
      drude,   ///< S' = q (S - b1 V) + x (V + A)
      resonant ///< S' = a S + U + x A, U' = -q (S + b1 A)
    };

    Kind kind;
    double q;
    double a;
    double x;
    double b1;
  };

  Kind kind = Kind::none;
  double inverse_mass = 1;

  std::vector<Term> terms;
  double conductivity = 0;
  bool integrates_load = false;

  /// The paper's Drude medium: omega_p^2, gamma and exp(-gamma).
  double plasma_square = 0;
  double damping = 0;
  double decay = 1;
};

/**
 * Take @p n consecutive nodes one step on. @p drive is the spatial part of the step: the second
 * difference of E in time is A = (drive - S) / m. It is overwritten.
 */
void
advance(const Recursion &recursion, const Fields &fields, double *drive, int n);
} // namespace Polariton::internal::Kernel

#endif
