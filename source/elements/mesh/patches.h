#ifndef polariton_elements_mesh_patches_h
#define polariton_elements_mesh_patches_h

#include "elements/mesh/sizes.h"

namespace Polariton::internal::Elements
{
/// A triangle or a quadrilateral whose sides follow the outlines exactly.
struct Patch
{
  struct Side
  {
    /// Of the arrangement, if the side lies on one.
    std::optional<std::size_t> segment;

    /// From corner i to the next, unless it is straight.
    std::optional<Arc> arc;
  };

  /// The reference point of corner @p i: that of the unit triangle or the unit square.
  Complex
  reference(std::size_t i) const;

  /// The image of a reference point. The bulge of each side is blended into the straight shape.
  Complex
  at(Complex point) const;

  /// Anticlockwise.
  std::vector<unsigned int> nodes;
  std::vector<Complex> corners;
  std::vector<Side> sides;
  int region = 0;
};

/// The coarse mesh of a drawing, which all levels share. Its first nodes are the arrangement's
/// vertices.
struct Patches
{
  /// Every patch has a positive Jacobian, or else this throws a MeshFailure.
  Patches(const Drawing &drawing, const Arrangement &arrangement, const Sizes &sizes);

  std::vector<Complex> nodes;
  std::vector<Patch> all;
};
} // namespace Polariton::internal::Elements

#endif
