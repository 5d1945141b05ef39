#include "differences/constraints/overlap.h"

namespace Polariton::internal
{
namespace
{
/// At order 4 a step reads the load on the neighbours of an active node.
template <int dim>
bool
needs_load(const DoFHandler<dim> &dof_handler, const Block &block, const Index &node)
{
  const Patch<dim> &patch = dof_handler.patch(block.patch);
  for (int axis = 0; axis < dim; ++axis)
    if (patch.is_active(shifted(node, axis, -1)) || patch.is_active(shifted(node, axis, 1)))
      return block.n_values > Field::load && dof_handler.discretization.order == 4;
  return false;
}
} // namespace

template <int dim>
Overlap::Overlap(const DoFHandler<dim> &dof_handler)
  : fringes(dof_handler.n_threads)
{
  std::vector<Interpolations::Request> requests;
  std::vector<std::pair<const Block *, Index>> recipients;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      for_each_fringe_node(patch, block.owned, [&](const Index &node) {
        // The builder of the layout has made sure that there are donors.
        const Interpolation donors =
          dof_handler.discretization.layout.interpolate(patch.position(node), block.patch).value();
        requests.push_back({donors, Field::current, std::nullopt});
        if (needs_load(dof_handler, block, node))
          requests.push_back({donors, Field::load, std::nullopt});
        recipients.resize(requests.size(), {&block, node});
      });
    }
  interpolations.emplace(dof_handler, requests);

  for (unsigned int c = 0; c < dof_handler.n_components; ++c)
    for (std::size_t r = 0; r < requests.size(); ++r)
      {
        const auto &[block, node] = recipients[r];
        fringes[block->thread].add(dof_handler,
                                   dof_handler.dof({block->patch, requests[r].field, c, node}),
                                   interpolations->position(r, c));
      }
}

void
Overlap::distribute(Worker &worker, State &state)
{
  interpolations->evaluate(worker, state);
  worker.meet();
  worker.for_each_share([&](const unsigned int thread) {
    fringes[thread].assign(interpolations->values.data(), state);
  });
  worker.meet_neighbours();
}

template Overlap::Overlap(const DoFHandler<1> &);
template Overlap::Overlap(const DoFHandler<2> &);
template Overlap::Overlap(const DoFHandler<3> &);
} // namespace Polariton::internal
