#ifndef polariton_elements_mesh_quads_h
#define polariton_elements_mesh_quads_h

#include "elements/mesh/patches.h"

#include <map>

namespace Polariton::internal::Elements
{
/// A cell of the plane: the image of a small straight quadrilateral in a patch's reference shape.
struct Quad
{
  /// Anticlockwise.
  std::array<unsigned int, 4> vertices;
  std::array<Complex, 4> references;

  /// Null in a PML, where the references are the points themselves.
  const Patch *patch;
  int region;
  std::array<bool, 2> is_pml = {};

  /// The image of a point of the unit square, whose origin is the first vertex.
  Complex
  at(Complex point) const;
};

/**
 * The mesh of one level. Each patch is split into one cell for each corner. Rings are then cut
 * around marked vertices by splitting each edge with one marked end, which leaves no hanging nodes.
 * PMLs are added last.
 */
class Quads
{
public:
  /// Both must outlive it.
  Quads(const Drawing &drawing, const Patches &patches);

  /// Around some of the arrangement's vertices, at this share of each edge.
  void
  cut_around(const std::vector<unsigned int> &corners, double share);

  /// On both sides of some segments, equally deep: at @p depth, or at @p most_share of the cells.
  void
  cut_along(const std::vector<bool> &segments, double depth, double most_share);

  /// Continue the cells at a wall outwards.
  void
  add_pml(int side, const std::vector<double> &widths);

  /// The shortest edge that ends at a vertex.
  double
  size_at(unsigned int vertex) const;

  std::vector<Complex> points;
  std::vector<Quad> all;

private:
  using Edge = std::pair<unsigned int, unsigned int>;

  /// The share of each edge at which it is cut. The first end is the marked one.
  using Cuts = std::map<Edge, double>;

  unsigned int
  add_point(Complex point);

  /// The vertex at @p place on an edge, made once.
  unsigned int
  split(Edge edge, Complex place, std::map<Edge, unsigned int> &known);

  /// The edges with one marked end, each with its length.
  Cuts
  edges_from(const std::vector<bool> &is_marked) const;

  void
  match_periodic_walls(Cuts &cuts) const;

  void
  cut(const std::vector<bool> &is_marked, const Cuts &cuts);

  const Drawing &drawing;

  /// For each edge on a segment, with its lower vertex first.
  std::map<Edge, std::size_t> segment_of;
};
} // namespace Polariton::internal::Elements

#endif
