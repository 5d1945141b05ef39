#ifndef polariton_elements_response_sampler_h
#define polariton_elements_response_sampler_h

#include "elements/response/source_cells.h"

namespace Polariton::internal::Elements
{
/// The point of a cell at ξ + iη, and its slopes. The Gauss points determine the cell's polynomial
/// map.
std::array<Complex, 3>
map_of(const PlaneSpace::Cell &cell, Complex reference);

/// The total field at some points of the scene, interpolated between the Gauss points of their
/// cells.
class Sampler
{
public:
  struct Place
  {
    Position point;

    /// None outside the domain.
    std::optional<std::size_t> cell;
    Position reference;
  };

  /// A point on a face takes the side that the scene gives it.
  Sampler(const SourceCells &source_cells, const std::vector<Position> &points);

  Sampler(const SourceCells &source_cells, std::vector<Place> places);

  /// The part of the background. It is zero in a conductor, and not finite outside the domain.
  std::vector<FieldValue>
  background(double omega) const;

  /// Add the part of one symmetry class's field.
  void
  add(const Unknowns &unknowns, double omega, const ComplexVector &field, FieldValue *values) const;

private:
  const SourceCells &source_cells;
  std::vector<Place> places;

  /// The places in each cell that is no conductor.
  std::map<std::size_t, std::vector<std::size_t>> by_cell;
};
} // namespace Polariton::internal::Elements

#endif
