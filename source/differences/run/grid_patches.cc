#include "differences/run/grid_patches.h"

#include "base/assertion.h"
#include "differences/monitors/sampling.h"
#include "differences/run/run.h"

#include <polariton/grid_patch.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/manifold.h>

namespace Polariton::internal
{
namespace
{
/**
 * Averages points in the index coordinates of a patch. The patch's own chart cannot serve, since it
 * jumps where a closed curve ends, or a grating's period.
 */
template <int dim>
class PatchManifold : public dealii::Manifold<dim>
{
public:
  explicit PatchManifold(std::shared_ptr<const Patch<dim>> patch)
    : patch(std::move(patch))
  {
  }

  std::unique_ptr<dealii::Manifold<dim>>
  clone() const override
  {
    return std::make_unique<PatchManifold>(patch);
  }

  Point<dim>
  get_new_point(const dealii::ArrayView<const Point<dim>> &points,
                const dealii::ArrayView<const double> &weights) const override
  {
    const std::array<double, dim> first = patch->index_coordinates(points[0]);
    std::array<double, dim> mean = first;
    for (std::size_t i = 1; i < points.size(); ++i)
      {
        const std::array<double, dim> other = patch->index_coordinates(points[i]);
        for (int axis = 0; axis < dim; ++axis)
          {
            const double way = other[axis] - first[axis];
            const bool is_periodic = patch->boundary[axis][0] == Boundary::periodic;
            mean[axis] +=
              weights[i] * (is_periodic ? std::remainder(way, patch->cells[axis]) : way);
          }
      }
    return points[0] + (patch->position_at(mean) - patch->position_at(first));
  }

private:
  std::shared_ptr<const Patch<dim>> patch;
};

/// Make a cell wherever all corners have values. Returns the node of each vertex.
template <int dim>
std::vector<Index>
triangulate(const Patch<dim> &patch, dealii::Triangulation<dim> &triangulation)
{
  Box first_corners = patch.physical();
  for (int axis = 0; axis < dim; ++axis)
    first_corners.end[axis] -= patch.boundary[axis][0] == Boundary::periodic ? 0 : 1;

  std::vector<Index> nodes;
  std::vector<Point<dim>> vertices;
  std::map<Index, unsigned int> numbers;
  const auto vertex_at = [&](Index node) {
    const double rounding = 1e-6 / patch.metric(node).gradient[0].norm();
    if (patch.position(patch.wrapped(node)).distance(patch.position(node)) < rounding)
      node = patch.wrapped(node); // a closed curve
    const auto [entry, is_new] = numbers.emplace(node, nodes.size());
    if (is_new)
      {
        nodes.push_back(node);
        vertices.push_back(patch.position(node));
      }
    return entry->second;
  };

  // deal.II wants right-handed cells.
  Tensor<2, dim> gradients;
  for (int axis = 0; axis < dim; ++axis)
    gradients[axis] = patch.metric(first_corners.begin).gradient[axis];
  const unsigned int flip = dealii::determinant(gradients) < 0 ? 1 : 0;

  std::vector<dealii::CellData<dim>> cells;
  first_corners.for_each([&](const Index &first) {
    std::array<Index, dealii::GeometryInfo<dim>::vertices_per_cell> corners;
    corners.fill(first);
    for (unsigned int corner = 0; corner < corners.size(); ++corner)
      for (int axis = 0; axis < dim; ++axis)
        corners[corner][axis] += static_cast<int>((corner ^ flip) >> axis & 1U);
    if (std::all_of(corners.begin(), corners.end(),
                    [&](const Index &node) { return patch.has_value(node); }))
      std::transform(corners.begin(), corners.end(), cells.emplace_back().vertices.begin(),
                     vertex_at);
  });
  if (cells.empty())
    return {};

  triangulation.create_triangulation(vertices, cells, {});
  if (patch.is_mapped())
    {
      triangulation.set_all_manifold_ids(0);
      triangulation.set_manifold(0, PatchManifold<dim>(std::make_shared<Patch<dim>>(patch)));
    }
  return nodes;
}
} // namespace

template <int dim>
GridPatches<dim>
create_grid_patches(const Run<dim> &run)
{
  constexpr unsigned int n_components = 3;
  const Layout<dim> &layout = run.discretization.layout;
  GridPatches<dim> grids;
  for (unsigned int p = 0; p < layout.patches.size(); ++p)
    {
      const auto grid = std::make_shared<GridPatch<dim>>();
      const std::vector<Index> nodes = triangulate(layout.patches[p], grid->triangulation);
      if (nodes.empty())
        continue;
      const std::vector<double> values =
        PointValues<dim>(run.context, *run.dof_handler, p, nodes).evaluate(*run.solver);

      grid->material = layout.regions[layout.patches[p].region]->name;
      grid->dof_handler.distribute_dofs(dealii::FESystem<dim>(dealii::FE_Q<dim>(1), n_components));
      ASSERT(grid->dof_handler.n_dofs() == values.size());
      grid->electric_field.reinit(values.size());
      for (const auto &cell : grid->dof_handler.active_cell_iterators())
        for (const unsigned int vertex : cell->vertex_indices())
          for (unsigned int axis = 0; axis < n_components; ++axis)
            grid->electric_field[cell->vertex_dof_index(vertex, axis)] =
              values[n_components * cell->vertex_index(vertex) + axis];
      grids.push_back(grid);
    }
  return grids;
}

template GridPatches<1>
create_grid_patches(const Run<1> &);
template GridPatches<2>
create_grid_patches(const Run<2> &);
template GridPatches<3>
create_grid_patches(const Run<3> &);
} // namespace Polariton::internal
