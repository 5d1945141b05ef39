#include "differences/geometry/slabs.h"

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

/// The patches lie between consecutive @p faces, and are centred on the other axes.
template <int dim>
Layout<dim>
lay_out_slabs(const Geometry<dim> &geometry,
              const std::vector<double> &faces,
              const Tensor<1, dim> &size,
              const GridRequest<dim> &request)
{
  Layout<dim> layout;
  layout.regions = geometry.regions;
  for (unsigned int p = 0; p + 1 < faces.size(); ++p)
    {
      // Until the cells are counted, the step of a patch is its size.
      Patch<dim> &patch = layout.patches.emplace_back();
      patch.region = p;
      for (int axis = 0; axis < dim; ++axis)
        {
          patch.origin[axis] = axis == 0 ? faces[p] : -size[axis] / 2;
          patch.step[axis] = axis == 0 ? faces[p + 1] - faces[p] : size[axis];
          patch.boundary[axis].fill(geometry.boundaries[axis]);
        }
      const bool is_last = p + 2 == faces.size();
      if (p > 0)
        patch.boundary[0][0] = Boundary::interface;
      if (!is_last || geometry.scene.host.ends_in_conductor())
        {
          patch.boundary[0][1] = Boundary::interface;
          layout.interfaces.push_back({{{p, 0, 1}}});
        }
      if (!is_last)
        layout.interfaces.back().faces.push_back({p + 1, 0, 0});
    }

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

template <int dim>
class UniformBox : public Geometry<dim>
{
public:
  using Geometry<dim>::Geometry;

  Layout<dim>
  create_layout(const GridRequest<dim> &request) const override
  {
    Tensor<1, dim> size = this->size;
    for (int axis = 0; axis < dim; ++axis)
      {
        double farthest = 0;
        for (const Point<dim> &point : request.points_to_cover)
          farthest = std::max(farthest, std::abs(point[axis]) + this->scene.padding);
        if (size[axis] == 0)
          size[axis] =
            2 * (std::ceil(farthest / request.coarsest_spacing) + 10) * request.coarsest_spacing;
      }
    return lay_out_slabs(*this, {-size[0] / 2, size[0] / 2}, size, request);
  }
};

template <int dim>
class Stack : public Geometry<dim>
{
public:
  Stack(const Scene &scene, const bool meets_plane_wave)
    : Geometry<dim>(scene)
  {
    auto &walls = this->boundaries;
    if (meets_plane_wave && !scene.section.has("Boundaries"))
      std::fill(walls.begin() + 1, walls.end(), Boundary::periodic);
    if (std::count(walls.begin() + 1, walls.end(), Boundary::absorbing) > 0 ||
        walls[0] == Boundary::periodic)
      scene.section.refuse(
        "Boundaries",
        "an interface cannot enter an absorbing layer of differences, where its backward "
        "waves would grow. The model 'layers' has absorbing ends and periodic sides by default.");
  }

  Layout<dim>
  create_layout(const GridRequest<dim> &request) const override
  {
    const Scene &scene = this->scene;
    std::vector<double> faces = scene.host.faces;
    double lowest = faces.front();
    double highest = faces.back();
    for (const Point<dim> &point : request.points_to_cover)
      {
        lowest = std::min(lowest, point[0]);
        highest = std::max(highest, point[0]);
      }
    const double margin = 12 * request.coarsest_spacing;
    faces.insert(faces.begin(), scene.padding > 0 ? -scene.padding : lowest - margin);
    if (!scene.host.ends_in_conductor())
      faces.push_back(scene.padding > 0 ? faces.back() + scene.padding : highest + margin);

    Tensor<1, dim> size = this->size;
    for (int axis = 1; axis < dim; ++axis)
      if (size[axis] == 0)
        size[axis] = (this->boundaries[axis] == Boundary::periodic ? 4 : fewest_cells) *
                     request.coarsest_spacing;
    return lay_out_slabs(*this, faces, size, request);
  }
};
} // namespace

template <int dim>
std::unique_ptr<Geometry<dim>>
create_slabs(const Scene &scene, const bool meets_plane_wave)
{
  if (scene.is_uniform())
    return std::make_unique<UniformBox<dim>>(scene);
  return std::make_unique<Stack<dim>>(scene, meets_plane_wave);
}

template std::unique_ptr<Geometry<1>>
create_slabs(const Scene &, bool);
template std::unique_ptr<Geometry<2>>
create_slabs(const Scene &, bool);
template std::unique_ptr<Geometry<3>>
create_slabs(const Scene &, bool);
} // namespace Polariton::internal
