#ifndef polariton_material_fit_basis_h
#define polariton_material_fit_basis_h

#include <polariton/material.h>

#include <array>
#include <complex>
#include <vector>

namespace Polariton::internal::Fitting
{
enum class Kind
{
  conductivity,
  debye,
  drude,
  lorentz,
  critical_point
};

/// The two numbers on which a term depends nonlinearly, both on a roughly logarithmic scale.
enum Coordinate : unsigned int
{
  position,
  width
};

/// A term of a trial model. Its susceptibility is linear in the strengths.
struct Term
{
  Kind kind;
  std::array<double, 2> coordinates;
  std::array<double, 2> strengths;

  /// A critical point has two strengths of any sign; other terms have one, which is not negative.
  [[nodiscard]] unsigned int
  n_strengths() const;
};

/// The resonance and the damping rate that the coordinates of a term stand for.
struct Shape
{
  Kind kind;
  double resonance;
  double damping;

  /// The susceptibility per unit of each strength.
  std::array<std::complex<double>, 2>
  operator()(double omega) const;
};

/**
 * The terms that a set of samples can support. The coordinates are defined so that simple bounds
 * on them exclude both resonances narrow enough to hide between samples and rates that would
 * limit the time step. Frequencies are in units of the highest sample frequency.
 */
class Basis
{
public:
  /// The @p frequencies ascend to 1. If @p lossless, no term is damped.
  Basis(std::vector<double> frequencies, bool lossless);

  [[nodiscard]] Shape
  shape(const Term &term) const;

  /// The coordinates that affect a term of this kind.
  [[nodiscard]] std::vector<Coordinate>
  free_coordinates(Kind kind) const;

  /// The least and the greatest value to which a coordinate may move.
  [[nodiscard]] std::array<double, 2>
  bounds(const Term &term, Coordinate coordinate) const;

  /// Terms of every kind, in and around the band and near the frequency @p focus, to start from.
  [[nodiscard]] std::vector<Term>
  seeds(double focus) const;

  /// Terms of other kinds that could play the part of this one.
  [[nodiscard]] std::vector<Term>
  substitutes(const Term &term) const;

  /// Frequencies that resolve the loss of these terms, in ascending order.
  [[nodiscard]] std::vector<double>
  loss_grid(const std::vector<Term> &terms) const;

  /// Add a term to a material in whose units the highest sample frequency is @p unit.
  void
  add_to(Material &material, const Term &term, double unit) const;

private:
  /// The least damping that keeps a resonance visible in the samples.
  [[nodiscard]] double
  least_damping(Kind kind, double resonance) const;

  /// The admissible term closest to a shape.
  [[nodiscard]] Term
  nearest_term(const Shape &target) const;

  std::vector<double> frequencies;
  bool lossless;
};
} // namespace Polariton::internal::Fitting

#endif
