#include "differences/solver/blending.h"

#include "differences/grid/collar.h"

namespace Polariton::internal
{
namespace
{
/// The share of the mismatch in the rate of E that one step removes.
constexpr double strength = 0.3;

/// The field at a point on the collar of the nearest interface, unless @p patch is that collar.
template <int dim>
std::optional<Interpolation>
on_leading_collar(const Layout<dim> &layout,
                  const std::vector<Collar<dim>> &collars,
                  const Patch<dim> &patch,
                  const Point<dim> &point)
{
  const auto is_nearer = [&](const auto &a, const auto &b) {
    return a.distance_of(point) < b.distance_of(point);
  };
  const Patch<dim> *const leader =
    std::min_element(collars.begin(), collars.end(), is_nearer)->patch;
  return layout.interpolate_from(
    point, [&](const unsigned int p) { return &layout.patches[p] == leader && leader != &patch; });
}
} // namespace

template <int dim>
Blending::Blending(const DoFHandler<dim> &dof_handler)
{
  std::vector<SparseRow> rows;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      const Layout<dim> &layout = dof_handler.discretization.layout;
      const auto collars = Collar<dim>::all_in(layout, patch.region);
      if (collars.empty())
        continue;
      block.stepped.for_each([&](const Index &node) {
        if (!patch.is_active(node) || contains(patch.far_from_holes, node))
          return;
        const auto donors = on_leading_collar(layout, collars, patch, patch.position(node));
        for (unsigned int c = 0; donors && c < dof_handler.n_components; ++c)
          {
            const auto rate = [&](const unsigned int p, const Index &at) {
              return Form(Variable{p, Field::current, c, at}) - Variable{p, Field::previous, c, at};
            };
            const Form theirs = sum_over(
              donors->stencil, [&](const Index &donor) { return rate(donors->patch, donor); });
            rows.push_back(dof_handler.resolve(theirs - rate(block.patch, node)));
            impulses.add(dof_handler, {block.patch, Field::current, c, node},
                         strength * dof_handler.discretization.stepper(block.patch).mass);
          }
      });
    }
  mismatches.emplace(dof_handler, rows);
}

void
Blending::apply(State &state)
{
  impulses.apply(mismatches->evaluate(state), state);
}

template Blending::Blending(const DoFHandler<1> &);
template Blending::Blending(const DoFHandler<2> &);
template Blending::Blending(const DoFHandler<3> &);
} // namespace Polariton::internal
