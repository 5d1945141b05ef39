#ifndef polariton_elements_space_unknowns_h
#define polariton_elements_space_unknowns_h

#include "elements/space/space.h"

namespace Polariton::internal::Elements
{
/// The factor of an unknown that lies no period, one along u, one along v, or both from its master.
using BlochPhases = std::array<Complex, 4>;

/**
 * The degrees of freedom of one symmetry class that no wall or conductor fixes. On a cell, the
 * field is
 *
 *     Σ (edge function) (extruded layer's function in the plane) + Σ (node function) (extruded
 * layer's function across) / metric.
 *
 * This class goes from a cell's coefficients to its values and back, one factor at a time.
 */
class Unknowns
{
public:
  /// Edge functions come first, and the plane's index runs fastest.
  struct Local
  {
    /// Negative for one that is fixed at zero.
    std::vector<int> numbers;

    /// Empty unless the cell has some that repeat others.
    std::vector<unsigned char> bloch_shifts;
  };

  Unknowns(const Space &space, const SymmetryClass &symmetry_class);

  BlochPhases
  phases(double omega) const;

  /// Whether the phases differ from 1.
  bool
  has_bloch_phases() const;

  /// The values at a cell's points, for each column of its @p coefficients.
  Matrix
  evaluate(std::size_t cell, const Matrix &coefficients) const;

  /// The transpose of evaluate().
  Matrix
  integrate(std::size_t cell, const Matrix &values) const;

  /// The cell's part of a form whose Space::coefficients have these values.
  Matrix
  matrix(std::size_t cell, const Vector &factors) const;

  /// The values of a complex field, as a real and an imaginary column.
  Matrix
  values_of(std::size_t cell, const ComplexVector &field, const BlochPhases &phases) const;

  /// Add the transpose of values_of(), with the conjugate phases.
  void
  add_load(std::size_t cell,
           const Matrix &values,
           const BlochPhases &phases,
           ComplexVector &load) const;

  const Space &space;
  const SymmetryClass symmetry_class;
  int size = 0;

  /// For each cell of the space. A conductor has none.
  std::vector<Local> locals;

  /// Those of the six values that are not zero throughout.
  std::vector<int> components;

private:
  struct Shapes;

  Shapes
  shapes(std::size_t cell) const;
};
} // namespace Polariton::internal::Elements

#endif
