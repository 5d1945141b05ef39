#ifndef polariton_differences_grid_layout_h
#define polariton_differences_grid_layout_h

#include "differences/grid/patch.h"

#include <polariton/material.h>

#include <functional>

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

  /// For a value, the stencil is the product of these weights along each axis, from this node on.
  Index first{};
  std::array<std::array<double, 5>, 3> factors{};
};

/// The patches that cover a geometry. Those of one region overlap, and regions meet at interfaces.
template <int dim>
struct Layout
{
  /// The nodes on a face, less those on walls whose values are given.
  Box
  nodes_on(const Face &face) const;

  /**
   * Interpolation of fifth order from nodes in the point's own material, or nothing for a point
   * outside the domain. With @p recipient, only the other patches of its region are donors.
   */
  std::optional<Interpolation>
  interpolate(const Point<dim> &point, std::optional<unsigned int> recipient = {}) const;

  /// The same from the patches for which @p is_donor holds. With an axis of the patch, the weights
  /// give the derivative by its index.
  std::optional<Interpolation>
  interpolate_from(const Point<dim> &point,
                   const std::function<bool(unsigned int)> &is_donor,
                   std::optional<int> derived_axis = {}) const;

  /// Weights on the same patch as those of interpolate() that give the derivative along x, y or z.
  Interpolation
  differentiate(const Point<dim> &point, unsigned int patch, int axis) const;

  /// The corners of the domain without its PMLs.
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
