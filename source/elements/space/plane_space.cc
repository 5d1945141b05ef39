#include "elements/space/plane_space.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_nedelec_sz.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>

#include <numeric>

namespace Polariton::internal::Elements
{
namespace
{
using namespace dealii;

/// A quad's corners in deal.II's order.
constexpr std::array<int, 4> lexicographic = {{0, 1, 3, 2}};

template <typename Pair>
Complex
complex_of(const Pair &pair)
{
  return {pair[0], pair[1]};
}

Quadrature<2>
gauss_rule(const unsigned int n_along_xi, const unsigned int n_along_eta)
{
  return QAnisotropic<2>(QGauss<1>(n_along_xi), QGauss<1>(n_along_eta));
}

/**
 * The triangulation of some quads. FE_NedelecSZ directs each edge by the numbers of its vertices,
 * so these are numbered in the order of their coordinates, which directs periodic twins alike.
 */
class Grid
{
public:
  Grid(const Quads &quads, const int degree)
    : mapping(degree)
    , originals(quads.points.size())
    , quads(quads)
  {
    std::iota(originals.begin(), originals.end(), 0);
    std::sort(originals.begin(), originals.end(), [&](const unsigned int a, const unsigned int b) {
      return std::pair(quads.points[a].real(), quads.points[a].imag()) <
             std::pair(quads.points[b].real(), quads.points[b].imag());
    });
    std::vector<unsigned int> numbers(originals.size());
    std::vector<Point<2>> vertices;
    for (const unsigned int original : originals)
      {
        numbers[original] = vertices.size();
        vertices.emplace_back(quads.points[original].real(), quads.points[original].imag());
      }
    std::vector<CellData<2>> cells(quads.all.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      {
        const auto corner = [&](const int i) { return quads.points[quads.all[c].vertices[i]]; };
        if (!(cross(corner(2) - corner(0), corner(3) - corner(1)) > 0))
          throw MeshFailure("a cell is inside out", corner(0));
        for (int i = 0; i < 4; ++i)
          cells[c].vertices[i] = numbers[quads.all[c].vertices[lexicographic[i]]];
      }
    GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, {});

    const std::vector<Point<2>> nodes = FE_Q<2>(degree).get_unit_support_points();
    // The mapping asks on several threads, which the formula of an outline may not bear.
    std::vector<std::vector<Point<2>>> points;
    for (const auto &cell : triangulation.active_cell_iterators())
      points.push_back(images(cell, nodes));
    mapping.initialize(triangulation, [&](const Triangulation<2>::cell_iterator &cell) {
      return points[cell->index()];
    });
  }

  Triangulation<2> triangulation;
  MappingQCache<2> mapping;

  /// The mesh's number of each vertex.
  std::vector<unsigned int> originals;

private:
  /// deal.II may have turned the cell.
  std::vector<Point<2>>
  images(const Triangulation<2>::cell_iterator &cell, const std::vector<Point<2>> &nodes) const
  {
    const Quad &quad = quads.all[cell->index()];
    const auto corner = [&](const unsigned int vertex) {
      const auto i = std::find(quad.vertices.begin(), quad.vertices.end(),
                               originals[cell->vertex_index(vertex)]) -
                     quad.vertices.begin();
      return Complex(i == 1 || i == 2 ? 1 : 0, i >= 2 ? 1 : 0);
    };
    std::vector<Point<2>> points;
    for (const Point<2> &node : nodes)
      {
        const Complex place = quad.at(corner(0) + node[0] * (corner(1) - corner(0)) +
                                      node[1] * (corner(2) - corner(0)));
        points.emplace_back(place.real(), place.imag());
      }
    return points;
  }

  const Quads &quads;
};

/// On a unit square whose vertices are numbered in the same order as those of @p cell.
ReferenceBasis
reference_basis(const Triangulation<2>::cell_iterator &cell,
                const FiniteElement<2> &edge_element,
                const FiniteElement<2> &node_element,
                const std::array<unsigned int, 2> &n_points)
{
  std::vector<Point<2>> vertices(4);
  CellData<2> square;
  for (unsigned int i = 0; i < 4; ++i)
    {
      square.vertices[i] = 0;
      for (unsigned int j = 0; j < 4; ++j)
        square.vertices[i] += cell->vertex_index(j) < cell->vertex_index(i) ? 1 : 0;
      vertices[square.vertices[i]] = GeometryInfo<2>::unit_cell_vertex(i);
    }
  Triangulation<2> unit;
  unit.create_triangulation(vertices, {square}, {});

  ReferenceBasis basis;
  for (int axis = 0; axis < 2; ++axis)
    for (const QGauss<1> rule(n_points[axis]); basis.abscissae[axis].size() < rule.size();)
      basis.abscissae[axis].push_back(rule.point(basis.abscissae[axis].size())[0]);
  const Quadrature<2> rule = gauss_rule(n_points[0], n_points[1]);
  FEValues<2> edge(edge_element, rule, update_values | update_gradients);
  FEValues<2> node(node_element, rule, update_values | update_gradients);
  edge.reinit(unit.begin());
  node.reinit(unit.begin());
  const FEValuesViews::Vector<2> &field = edge[FEValuesExtractors::Vector(0)];
  for (const unsigned int i : edge.dof_indices())
    for (int part = 0; part < 3; ++part)
      for (const unsigned int q : edge.quadrature_point_indices())
        basis.edge.push_back(part < 2 ? field.value(i, q)[part] : field.curl(i, q)[0]);
  for (const unsigned int i : node.dof_indices())
    for (int part = 0; part < 3; ++part)
      for (const unsigned int q : node.quadrature_point_indices())
        basis.node.push_back(part == 0 ? node.shape_value(i, q) : node.shape_grad(i, q)[part - 1]);
  return basis;
}

/// A PML takes one point fewer along its stretch, and then reflects nothing between its
/// cells.
std::array<unsigned int, 2>
gauss_points_for(const Triangulation<2>::cell_iterator &cell,
                 const Quad &quad,
                 const unsigned int degree)
{
  const Tensor<1, 2> along_xi = cell->vertex(1) - cell->vertex(0);
  const int axis = std::abs(along_xi[0]) > std::abs(along_xi[1]) ? 0 : 1;
  return {{quad.is_pml[axis] ? degree : degree + 1, quad.is_pml[1 - axis] ? degree : degree + 1}};
}

std::vector<PlaneSpace::Point>
points_of(const FEValues<2> &geometry)
{
  std::vector<PlaneSpace::Point> points;
  for (const unsigned int q : geometry.quadrature_point_indices())
    {
      const DerivativeForm<1, 2, 2> &jacobian = geometry.jacobian(q);
      const double area = jacobian.determinant();
      const Complex place = complex_of(geometry.quadrature_point(q));
      if (!(area > 0))
        throw MeshFailure("a cell is inside out", place);
      points.push_back({place,
                        area * geometry.get_quadrature().weight(q),
                        {{Complex(jacobian[1][1], -jacobian[0][1]) / area,
                          Complex(-jacobian[1][0], jacobian[0][0]) / area}},
                        1 / area});
    }
  return points;
}

/// Find the walls that each degree of freedom lies on, and what it repeats.
std::vector<PlaneSpace::Dof>
classify(const DoFHandler<2> &dof_handler, const std::array<bool, 2> &is_periodic)
{
  std::vector<PlaneSpace::Dof> dofs(dof_handler.n_dofs());
  for (unsigned int i = 0; i < dofs.size(); ++i)
    dofs[i].master = i;

  // For each wall, its faces in order along it, with the degrees of freedom of each in that
  // direction.
  const FiniteElement<2> &element = dof_handler.get_fe();
  std::array<std::map<double, std::vector<types::global_dof_index>>, 4> walls;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        {
          const Tensor<1, 2> along = face->vertex(1) - face->vertex(0);
          const int axis = std::abs(along[0]) < std::abs(along[1]) ? 0 : 1;
          const Tensor<1, 2> middle =
            (cell->vertex(0) + cell->vertex(1) + cell->vertex(2) + cell->vertex(3)) / 4;
          const int side = 2 * axis + (face->vertex(0)[axis] > middle[axis] ? 1 : 0);
          auto &indices = walls[side][face->vertex(0)[1 - axis] + along[1 - axis] / 2];
          indices.resize(element.n_dofs_per_face());
          face->get_dof_indices(indices);
          if (element.n_dofs_per_vertex() > 0 && along[1 - axis] < 0)
            {
              std::swap(indices[0], indices[1]);
              std::reverse(indices.begin() + 2, indices.end());
            }
          for (const auto index : indices)
            dofs[index].walls |= 1U << side;
        }

  for (int axis = 0; axis < 2; ++axis)
    {
      if (!is_periodic[axis])
        continue;
      if (walls[2 * axis].size() != walls[2 * axis + 1].size())
        throw MeshFailure("the cells on the two periodic walls differ", std::nullopt);
      std::map<unsigned int, unsigned int> twins;
      for (auto lower = walls[2 * axis].begin(), upper = walls[2 * axis + 1].begin();
           lower != walls[2 * axis].end(); ++lower, ++upper)
        for (std::size_t i = 0; i < lower->second.size(); ++i)
          twins[upper->second[i]] = lower->second[i];
      for (PlaneSpace::Dof &dof : dofs)
        if (const auto twin = twins.find(dof.master); twin != twins.end())
          {
            dof.master = twin->second;
            dof.bloch_shifts |= 1U << axis;
          }
    }
  return dofs;
}
} // namespace

PlaneSpace::PlaneSpace(const Quads &quads, const std::array<bool, 2> &is_periodic, const int degree)
{
  const Grid grid(quads, degree);
  const FE_NedelecSZ<2> edge_element(degree - 1);
  const FE_Q<2> node_element(degree);
  DoFHandler<2> edge_handler(grid.triangulation);
  DoFHandler<2> node_handler(grid.triangulation);
  edge_handler.distribute_dofs(edge_element);
  node_handler.distribute_dofs(node_element);
  edge_dofs = classify(edge_handler, is_periodic);
  node_dofs = classify(node_handler, is_periodic);

  std::map<std::array<unsigned int, 2>, FEValues<2>> geometries;
  for (const auto &cell : grid.triangulation.active_cell_iterators())
    {
      Cell &own = cells.emplace_back();
      own.quad = &quads.all[cell->index()];
      unsigned int directions = 0;
      for (unsigned int i = 0; i < 4; ++i)
        {
          own.vertices[i] = grid.originals[cell->vertex_index(i)];
          directions = 2 * directions +
                       (cell->line(i)->vertex_index(0) < cell->line(i)->vertex_index(1) ? 1 : 0);
        }

      const std::array<unsigned int, 2> n_points = gauss_points_for(cell, *own.quad, degree);
      ReferenceBasis &basis = bases[{{n_points[0], n_points[1], directions}}];
      if (basis.edge.empty())
        basis = reference_basis(cell, edge_element, node_element, n_points);
      own.basis = &basis;

      if (geometries.count(n_points) == 0)
        geometries.try_emplace(n_points, grid.mapping, node_element,
                               gauss_rule(n_points[0], n_points[1]),
                               update_quadrature_points | update_jacobians);
      FEValues<2> &geometry = geometries.at(n_points);
      geometry.reinit(cell);
      own.points = points_of(geometry);

      for (const auto &[handler, dofs] :
           {std::pair(&edge_handler, &own.edge_dofs), {&node_handler, &own.node_dofs}})
        {
          std::vector<types::global_dof_index> indices(handler->get_fe().n_dofs_per_cell());
          DoFHandler<2>::active_cell_iterator(&grid.triangulation, 0, cell->index(), handler)
            ->get_dof_indices(indices);
          dofs->assign(indices.begin(), indices.end());
        }
    }
}
} // namespace Polariton::internal::Elements
