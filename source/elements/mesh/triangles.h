#ifndef polariton_elements_mesh_triangles_h
#define polariton_elements_mesh_triangles_h

#include "elements/mesh/chords.h"

namespace Polariton::internal::Elements
{
/// Straight triangles, each anticlockwise.
struct Triangles
{
  /// The nodes of the chords come first.
  std::vector<Complex> nodes;
  std::vector<std::array<unsigned int, 3>> corners;
};

/**
 * Let Gmsh fill a drawing with triangles that have each chord as a side, and each of @p seeds as a
 * node. Where it leaves a side too long for a small feature at one end, a seed is added and it
 * tries again. Gmsh runs in a copy of the process, so its state and its aborts touch nothing here.
 */
Triangles
triangulate(const Drawing &drawing,
            const Arrangement &arrangement,
            const Chords &chords,
            std::vector<Complex> &seeds,
            const Sizes &sizes);
} // namespace Polariton::internal::Elements

#endif
