#ifndef polariton_elements_mesh_chords_h
#define polariton_elements_mesh_chords_h

#include "elements/mesh/sizes.h"

namespace Polariton::internal::Elements
{
/// A short stretch of a segment, which becomes one side of a patch.
struct Chord
{
  std::size_t segment;
  double from;
  double to;
  Arc arc;
  std::array<unsigned int, 2> ends;
};

/**
 * The segments of an arrangement, cut into chords that do not cross. Each node is repeated on the
 * opposite periodic wall, and on the far side of a narrow gap. So a thin layer needs no small
 * cells: it is spanned by long ones with right angles.
 */
class Chords
{
public:
  Chords(const Drawing &drawing, const Arrangement &arrangement, const Sizes &sizes);

  /// Those of them that a repeated node has not already cut.
  void
  halve(const std::vector<std::size_t> &numbers);

  /// From the nearest chord.
  double
  distance(Complex point) const;

  /// The vertices of the arrangement come first.
  std::vector<Complex> nodes;
  std::vector<Chord> all;

private:
  double
  size_at(const Chord &chord, Complex point) const;

  /// Where a chord that is too long or too bent should be cut.
  std::optional<double>
  place_to_cut(const Chord &chord) const;

  void
  cut(std::size_t number, double t);

  void
  repeat_new_nodes();

  void
  repeat(unsigned int node);

  std::vector<std::size_t>
  find_crossing() const;

  const Drawing &drawing;
  const Arrangement &arrangement;
  const Sizes &sizes;
  unsigned int n_repeated = 0;
};
} // namespace Polariton::internal::Elements

#endif
