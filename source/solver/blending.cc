#include "solver/blending.h"

namespace Polariton::internal
{
namespace
{
/// The share of the mismatch that one step removes.
const double strength = getenv("K_BLEND") ? atof(getenv("K_BLEND")) : 0.3;
} // namespace

template <int dim>
Blending::Blending(const DoFHandler<dim> &dof_handler)
{
  std::vector<SparseRow> rows;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      if (patch.outside_holes.empty())
        continue;
      block.stepped.for_each([&](const Index &node) {
        if (!patch.is_active(node) || contains(patch.far_from_holes, node))
          return;
        const auto donors = dof_handler.discretization.layout.interpolate(patch.position(node), block.patch);
        for (unsigned int c = 0; donors && c < dof_handler.n_components; ++c)
          {
            const Form theirs = sum_over(donors->stencil, [&](const Index &donor) {
              return Variable{donors->patch, Field::current, c, donor};
            });
            rows.push_back(dof_handler.resolve(theirs - Variable{block.patch, Field::current, c, node}));
            targets.push_back({&block, &dof_handler.discretization.stepper(block.patch), c, block.offset(node)});
          }
      });
    }
  mismatches.emplace(dof_handler, rows);
}

void
Blending::apply(State &state)
{
  const std::vector<double> &values = mismatches->evaluate(state);
  for (std::size_t i = 0; i < targets.size(); ++i)
    {
      const auto &[block, stepper, component, node] = targets[i];
      for (int field = 0; field < block->n_values; ++field)
        state.array(*block, field, component)[node] += strength * stepper->mass * stepper->from_drive[field] * values[i];
    }
}

template Blending::Blending(const DoFHandler<1> &);
template Blending::Blending(const DoFHandler<2> &);
template Blending::Blending(const DoFHandler<3> &);
} // namespace Polariton::internal
