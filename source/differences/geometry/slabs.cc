#include "differences/geometry/slabs.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <utility>

namespace Polariton::internal
{
namespace
{
/// A thin film has shallow cells, and the layers next to it have to follow.
template <int dim>
void
grade_steps(std::vector<Patch<dim>> &patches, const GridRequest<dim> &request)
{
  for (bool has_changed = true; std::exchange(has_changed, false);)
    for (std::size_t p = 1; p < patches.size(); ++p)
      {
        const bool is_lower = patches[p - 1].step[0] > patches[p].step[0];
        Patch<dim> &coarser = patches[is_lower ? p - 1 : p];
        const double limit = largest_step_ratio * patches[is_lower ? p : p - 1].step[0];
        if (coarser.step[0] <= limit * (1 + 1e-8))
          continue;
        const double length = coarser.step[0] * coarser.cells[0];
        coarser.cells[0] = request.cells(length, fewest_cells, limit);
        coarser.step[0] = length / coarser.cells[0];
        has_changed = true;
      }
}
} // namespace

template <int dim>
Layout<dim>
lay_out_slabs(const Geometry<dim> &geometry,
              const std::vector<double> &faces,
              const Tensor<1, dim> &size,
              const GridRequest<dim> &request)
{
  // The mesh is made of unit cells and then stretched, since layers differ widely in thickness.
  std::vector<unsigned int> repetitions(dim, 1);
  repetitions[0] = faces.size() - 1;
  Point<dim> corner;
  for (int axis = 0; axis < dim; ++axis)
    corner[axis] = repetitions[axis];
  dealii::Triangulation<dim> mesh;
  dealii::GridGenerator::subdivided_hyper_rectangle(mesh, repetitions, Point<dim>(), corner);

  std::vector<bool> is_moved(mesh.n_vertices());
  for (const auto &cell : mesh.active_cell_iterators())
    {
      cell->set_material_id(cell->active_cell_index());
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f))
          cell->face(f)->set_boundary_id(static_cast<dealii::types::boundary_id>(
            f == 1 && geometry.ends_in_conductor ? Boundary::interface : geometry.boundaries[f / 2]));
      for (const unsigned int v : cell->vertex_indices())
        if (!is_moved[cell->vertex_index(v)])
          {
            is_moved[cell->vertex_index(v)] = true;
            Point<dim> &vertex = cell->vertex(v);
            for (int axis = 0; axis < dim; ++axis)
              vertex[axis] =
                axis == 0 ? faces[std::lround(vertex[0])] : (vertex[axis] - 0.5) * size[axis];
          }
    }

  Layout<dim> layout;
  layout.regions = geometry.regions;
  layout.add_patches(mesh);

  for (Patch<dim> &patch : layout.patches)
    {
      // The ghost values of an interface are not determined if its cells are deeper than wide.
      double normal_step = request.spacing();

      for (int axis = dim - 1; axis >= 0; --axis)
        {
          const int at_least = patch.boundary[axis][0] == Boundary::periodic ? 1 : fewest_cells;
          patch.cells[axis] =
            request.cells(patch.step[axis], at_least, axis == 0 ? normal_step : 0);
          patch.step[axis] /= patch.cells[axis];
          if (!layout.interfaces.empty())
            normal_step = std::min(normal_step, (dim == 3 ? 0.7 : 1) * patch.step[axis]);
        }
    }
  grade_steps(layout.patches, request);

  double n_nodes = 0;
  for (const Patch<dim> &patch : layout.patches)
    n_nodes += 1. * patch.cells[0] * std::max(patch.cells[1], 1) * std::max(patch.cells[2], 1);
  request.admit(n_nodes);
  add_absorbers(layout, request);
  return layout;
}

template Layout<1>
lay_out_slabs(const Geometry<1> &,
              const std::vector<double> &,
              const Tensor<1, 1> &,
              const GridRequest<1> &);
template Layout<2>
lay_out_slabs(const Geometry<2> &,
              const std::vector<double> &,
              const Tensor<1, 2> &,
              const GridRequest<2> &);
template Layout<3>
lay_out_slabs(const Geometry<3> &,
              const std::vector<double> &,
              const Tensor<1, 3> &,
              const GridRequest<3> &);
} // namespace Polariton::internal
