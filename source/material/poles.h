#ifndef polariton_material_poles_h
#define polariton_material_poles_h

#include <polariton/material.h>

#include <array>
#include <complex>
#include <optional>
#include <vector>

namespace Polariton::internal
{
/**
 * One term of a susceptibility as a function of s = -i omega. Every dispersion model is one of
 * two fractions: b1 / (s + g) if it is of first order, (b0 + b1 s) / (s^2 + g s + w) if not.
 */
struct Pole
{
  bool first_order;
  double b0;
  double b1;
  double g;
  double w;

  std::complex<double>
  operator()(std::complex<double> s) const;

  /// The zeros of the denominator; a first-order term repeats its only one.
  std::array<std::complex<double>, 2>
  roots() const;
};

/// The terms of a material, leaving out those of zero strength.
std::vector<Pole>
poles_of(const Material &material);

/// A frequency at which the material amplifies light, or nothing if it is passive at all of them.
std::optional<double>
find_gain(const Material &material);
} // namespace Polariton::internal

#endif
