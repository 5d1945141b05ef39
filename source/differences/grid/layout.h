#ifndef polariton_differences_grid_layout_h
#define polariton_differences_grid_layout_h

#include "differences/grid/patch.h"

#include <polariton/material.h>

namespace dealii
{
template <int dim, int spacedim>
class Triangulation;
}

namespace Polariton::internal
{
/// One end of one axis of a patch.
struct Face
{
  unsigned int patch;
  int axis;
  int side;

  /// The step along the axis that leads into the patch.
  int
  inward() const
  {
    return side == 0 ? 1 : -1;
  }
};

/// Where two materials meet.
struct Interface
{
  /// One of each patch, with the same nodes, the lower first. A lone face is on a perfect
  /// conductor.
  std::vector<Face> faces;

  /**
   * Whether div E = 0 holds on each side, in place of the jumps of the divergence and of normal D.
   * This is less accurate in near fields, but stable next to a resonant dielectric.
   */
  bool is_solenoidal = false;

  /// Whether a material on either side has resonances that need dissipation of their own.
  bool has_sharp_resonance = false;
};

/// Weights that give the field at some point.
struct Interpolation
{
  unsigned int patch;
  Stencil stencil;
};

/// The patches that cover a geometry. Those of one region overlap, and regions meet at interfaces.
template <int dim>
struct Layout
{
  /**
   * Add a Cartesian patch for each cell of a coarse mesh, with the cell's material id as its region
   * and its boundary ids as kinds of Boundary. Inner faces become interfaces. The patches have no
   * cells yet, and their `step` is their size.
   */
  void
  add_patches(const dealii::Triangulation<dim, dim> &coarse_mesh);

  /// The nodes on a face, less those on walls whose values are given.
  Box
  nodes_on(const Face &face) const;

  /**
   * Interpolation of fifth order from nodes in the point's own material, or nothing for a point
   * outside the domain. With @p recipient, only the other patches of its region are donors.
   */
  std::optional<Interpolation>
  interpolate(const Point<dim> &point, std::optional<unsigned int> recipient = {}) const;

  /// The same from the patches for which @p is_donor holds.
  std::optional<Interpolation>
  interpolate_from(const Point<dim> &point,
                   const std::function<bool(unsigned int)> &is_donor) const;

  /// The corners of the domain without its absorbing layers.
  std::pair<Point<dim>, Point<dim>>
  extent() const;

  bool
  has(Boundary kind) const;

  bool
  is_curved() const;

  std::size_t
  n_nodes() const;

  const Material &
  material(unsigned int patch) const;

  /// The material of each region. Light comes from region 0.
  std::vector<const Material *> regions;
  std::vector<Patch<dim>> patches;
  std::vector<Interface> interfaces;
};

/// Call `action(node)` for the nodes of a patch that take their values from other patches.
template <int dim, typename Action>
void
for_each_fringe_node(const Patch<dim> &patch, const Box &within, const Action &action)
{
  for (int axis = 0; axis < dim; ++axis)
    for (const int depth : {1, 2})
      for (const int side : {0, 1})
        if (patch.boundary[axis][side] == Boundary::overlap)
          (patch.nodes().slice(axis, side == 0 ? -depth : patch.cells[axis] + depth) & within)
            .for_each(action);
  if (!patch.outside_holes.empty())
    (patch.stepped() & within).for_each([&](const Index &node) {
      if (!contains(patch.outside_holes, node) && patch.has_value(node))
        action(node);
    });
}
} // namespace Polariton::internal

#endif
