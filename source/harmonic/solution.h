#ifndef polariton_harmonic_solution_h
#define polariton_harmonic_solution_h

#include "method/method.h"
#include "method/response.h"

namespace Polariton::internal
{
/// Curved squares or cubes for ParaView, each with the same number of points.
struct CellBlocks
{
  int n_subdivisions;

  /// Of each cell block in turn, with the first axis running fastest.
  std::vector<Position> points = {};

  /// At each point, if a frequency was given.
  std::vector<FieldValue> fields = {};

  /// Of each cell block.
  std::vector<const Material *> materials = {};
};

/// The last so many of the watched points serve only the history of the largest field.
inline constexpr std::size_t n_extra_points = 6;

/// The field of a problem at the frequencies of one band.
class Solution
{
public:
  virtual ~Solution() = default;

  virtual Response
  response(double omega) const = 0;

  /// The total field at the points that were named beforehand.
  virtual std::vector<FieldValue>
  watched(double omega) const = 0;

  /// Some values that are linear in the field, and so have its poles.
  virtual std::vector<Complex>
  signals(double omega) const = 0;

  /// At the frequency of a map. Collective.
  virtual std::vector<FieldValue>
  field_at(double omega, const std::vector<Position> &points) const = 0;

  /// Collective.
  virtual CellBlocks
  cell_blocks(std::optional<double> omega) const = 0;

  Summary summary;
};

} // namespace Polariton::internal

#endif
