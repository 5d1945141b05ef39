#ifndef polariton_differences_scheme_convolution_h
#define polariton_differences_scheme_convolution_h

#include "differences/kernel/recursion.h"

#include <polariton/material.h>

#include <array>
#include <complex>
#include <functional>
#include <vector>

namespace Polariton::internal
{
/// A weight for each value of a node: E, E one step earlier, then the convolution states.
using NodeWeights = std::vector<double>;

/// What a way of convolving makes of one material and one time step. Rates are scaled by dt.
struct Convolution
{
  Kernel::Recursion recursion;

  /// As in Kernel::Operator.
  double rho = 0;
  double beta = 1. / 12;
  double load_weight = 1;

  /// D less D one step earlier, in the values of a node.
  NodeWeights displacement_rate;

  /// The places among these of the first of the two states of each resonant term.
  std::vector<int> resonant_states;

  /// The values of a node at rest in a unit field.
  NodeWeights rest;

  /**
   * A force F exp(s t) on the equation for D adds `source_factor(s) F + beta / m L2 F` to the drive
   * at order 4.
   */
  std::function<std::complex<double>(std::complex<double>)> source_factor;

  /// Whether the step is stable if the most negative eigenvalue of L2 is -stiffness.
  std::function<bool(double stiffness)> is_stable;
};

/// Convolution of the susceptibility with the second difference of E, for any material.
Convolution
general_convolution(const Material &material, double time_step, int order);

/// Whether the paper's scheme covers the material: it has at most one term, of Drude's kind.
bool
suits_paper_convolution(const Material &material);

/// RC2 or RC4 of Jenkinson and Banks.
Convolution
paper_convolution(const Material &material, double time_step, int order);
} // namespace Polariton::internal

#endif
