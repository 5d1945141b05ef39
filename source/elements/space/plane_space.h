#ifndef polariton_elements_space_plane_space_h
#define polariton_elements_space_plane_space_h

#include "elements/mesh/quads.h"

namespace Polariton::internal::Elements
{
/// The shape functions of the plane at the Gauss points of the unit square. Matrices are stored by
/// columns.
struct ReferenceBasis
{
  /// Along ξ and η. The points run along ξ first.
  std::array<std::vector<double>, 2> abscissae;

  /// Of each edge function: the parts along ξ at all points, then those along η, then the curls.
  std::vector<double> edge;

  /// Of each node function: the values, then the slopes along ξ and along η.
  std::vector<double> node;
};

/**
 * deal.II's elements on the quads of a mesh: Nédélec's of the first family for the field in the
 * plane, and continuous ones for the field across it. The geometry has the same degree.
 *
 * As in matrix-free codes, cells share their shape functions and keep only their Jacobians.
 */
class PlaneSpace
{
public:
  struct Point
  {
    /// Of a gradient or an edge function, from its parts along ξ and η.
    Complex
    covariant(const double along_xi, const double along_eta) const
    {
      return along_xi * gradients[0] + along_eta * gradients[1];
    }

    Complex place;
    double weight;

    /// Of ξ and η.
    std::array<Complex, 2> gradients;
    double inverse_area;
  };

  struct Cell
  {
    const Quad *quad;
    const ReferenceBasis *basis;

    /// Of the mesh, in the order (0, 0), (1, 0), (0, 1), (1, 1).
    std::array<unsigned int, 4> vertices;
    std::vector<Point> points;
    std::vector<unsigned int> edge_dofs;
    std::vector<unsigned int> node_dofs;
  };

  struct Dof
  {
    /// Itself or, on an upper periodic wall, the one that it repeats.
    unsigned int master;

    /// Bit i tells whether it lies a period along axis i from its master.
    unsigned char bloch_shifts = 0;

    /// Bit i tells whether it lies on side i of the whole mesh.
    unsigned char walls = 0;
  };

  /// Throws a MeshFailure if a Jacobian is not positive.
  PlaneSpace(const Quads &quads, const std::array<bool, 2> &is_periodic, int degree);
  PlaneSpace(const PlaneSpace &) = delete;

  std::vector<Cell> cells;
  std::vector<Dof> edge_dofs;
  std::vector<Dof> node_dofs;

private:
  /// By the numbers of Gauss points, and the directions of the four edges.
  std::map<std::array<unsigned int, 3>, ReferenceBasis> bases;
};
} // namespace Polariton::internal::Elements

#endif
