#include "differences/monitors/quadrature.h"

#include "differences/grid/collar.h"

namespace Polariton::internal
{
namespace
{
/// What Gregory's rule adds to the unit weight of a node this far from an end.
double
end_correction(const int distance)
{
  constexpr std::array<double, 4> corrections = {
    {251. / 720 - 1, 299. / 240 - 1, 211. / 240 - 1, 739. / 720 - 1}};
  return distance >= 0 && distance < 4 ? corrections[distance] : 0;
}

/// The Cartesian patch's share at a depth. It rises from the edge of its hole to the collar's
/// fringe.
template <int dim>
double
cartesian_share(const Collar<dim> &collar, const double depth)
{
  const double from = 0.8 * collar.hole_depth();
  const double x = std::clamp((depth - from) / (collar.patch->cells[dim - 1] + 3 - from), 0., 1.);
  return x - std::sin(2 * pi * x) / (2 * pi);
}
} // namespace

template <int dim>
double
integrate(const DoFHandler<dim> &dof_handler,
          const std::function<double(const Block &, const Index &)> &function)
{
  double sum = 0;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      const auto own = Collar<dim>::of(patch);
      const auto collars = Collar<dim>::all_in(dof_handler.discretization.layout, patch.region);
      const Box physical = patch.physical();
      Box nodes = physical;
      nodes.begin[dim - 1] -= patch.boundary[dim - 1][0] == Boundary::overlap ? 2 : 0;
      nodes.end[dim - 1] += patch.boundary[dim - 1][1] == Boundary::overlap ? 2 : 0;

      (nodes & block.owned).for_each([&](const Index &node) {
        if (!patch.has_value(node))
          return;
        double weight = patch.metric(node).volume;
        for (int axis = 0; axis < dim; ++axis)
          {
            const auto correction = [&](const int side, const int distance) {
              const Boundary end = patch.boundary[axis][side];
              return end == Boundary::periodic || end == Boundary::overlap
                       ? 0
                       : end_correction(distance);
            };
            weight *= 1 + correction(0, node[axis] - physical.begin[axis]) +
                      correction(1, physical.end[axis] - 1 - node[axis]);
          }
        // Where two collars overlap in a gap, the later one gets what the earlier one leaves.
        if (own || (!patch.is_mapped() && !contains(patch.far_from_holes, node)))
          for (const Collar<dim> &collar : collars)
            {
              const double share = cartesian_share(collar, collar.depth_of(patch.position(node)));
              weight *= collar.patch == &patch ? 1 - share : share;
              if (collar.patch == &patch)
                break;
            }
        sum += weight * function(block, node);
      });
    }
  return dealii::Utilities::MPI::sum(sum, dof_handler.communicator);
}

template double
integrate(const DoFHandler<1> &, const std::function<double(const Block &, const Index &)> &);
template double
integrate(const DoFHandler<2> &, const std::function<double(const Block &, const Index &)> &);
template double
integrate(const DoFHandler<3> &, const std::function<double(const Block &, const Index &)> &);
} // namespace Polariton::internal
