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
  : shares(dof_handler.n_threads)
{
  std::vector<Interpolations::Request> requests;
  std::vector<std::pair<const Block *, Index>> nodes;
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
        if (const auto donors = on_leading_collar(layout, collars, patch, patch.position(node)))
          {
            requests.push_back({*donors, Field::current, Field::previous});
            nodes.emplace_back(&block, node);
          }
      });
    }
  leading_rates.emplace(dof_handler, requests);

  for (unsigned int c = 0; c < dof_handler.n_components; ++c)
    for (std::size_t r = 0; r < requests.size(); ++r)
      {
        const auto &[block, node] = nodes[r];
        const Variable e = {block->patch, Field::current, c, node};
        Share &share = shares[block->thread];
        share.followers.push_back(
          {local_places(dof_handler, dof_handler.dof(e)), leading_rates->position(r, c)});
        share.mismatches.push_back(0);
        share.impulses.add(dof_handler, e,
                           strength * dof_handler.discretization.stepper(block->patch).mass);
      }
}

void
Blending::apply(Worker &worker, State &state)
{
  leading_rates->evaluate(worker, state);
  worker.meet();
  worker.for_each_share([&](const unsigned int thread) {
    Share &share = shares[thread];
    const int parity = state.parity();
    for (std::size_t i = 0; i < share.followers.size(); ++i)
      {
        const auto &[places, leading_rate] = share.followers[i];
        share.mismatches[i] = leading_rates->values[leading_rate] -
                              (state.values[places[parity]] - state.values[places[1 - parity]]);
      }
    share.impulses.apply(share.mismatches, state);
  });
  worker.meet_neighbours();
}

template Blending::Blending(const DoFHandler<1> &);
template Blending::Blending(const DoFHandler<2> &);
template Blending::Blending(const DoFHandler<3> &);
} // namespace Polariton::internal
