#include "differences/constraints/explicit_constraints.h"

#include <deal.II/lac/affine_constraints.h>

namespace Polariton::internal
{
template <int dim>
ExplicitConstraints::ExplicitConstraints(const DoFHandler<dim> &dof_handler,
                                         const Definitions &definitions)
{
  std::vector<DoFIndex> constrained;
  for (const auto &definition : definitions)
    constrained.push_back(dof_handler.dof(definition.first));
  std::sort(constrained.begin(), constrained.end());
  dealii::IndexSet lines(dof_handler.n_dofs);
  lines.add_indices(constrained.begin(), constrained.end());

#if DEAL_II_VERSION_GTE(9, 6, 0)
  dealii::AffineConstraints<double> constraints(lines, lines);
#else
  dealii::AffineConstraints<double> constraints(lines);
#endif
  for (const auto &[variable, form] : definitions)
    {
      constraints.add_line(dof_handler.dof(variable));
      constraints.add_entries(dof_handler.dof(variable), dof_handler.resolve(form));
    }
  constraints.close();

  std::vector<SparseRow> entries;
  for (const auto &line : constraints.get_lines())
    {
      targets.add(dof_handler, line.index, entries.size());
      entries.emplace_back(line.entries.begin(), line.entries.end());
    }
  rows.emplace(dof_handler, entries);
}

void
ExplicitConstraints::distribute(State &state)
{
  targets.assign(rows->evaluate(state), state);
}

template <int dim>
Definitions
overlap_interpolation(const DoFHandler<dim> &dof_handler)
{
  Definitions definitions;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      for_each_fringe_node(patch, block.owned, [&](const Index &node) {
        // The builder of the layout has made sure that there are donors.
        const Interpolation donors =
          dof_handler.discretization.layout.interpolate(patch.position(node), block.patch).value();

        std::vector<int> fields = {Field::current};
        for (int axis = 0; axis < dim && fields.size() == 1; ++axis)
          if (block.n_values > Field::load && dof_handler.discretization.order == 4 &&
              (patch.is_active(shifted(node, axis, -1)) || patch.is_active(shifted(node, axis, 1))))
            fields.push_back(Field::load);

        for (const int field : fields)
          for (unsigned int c = 0; c < dof_handler.n_components; ++c)
            definitions.emplace_back(Variable{block.patch, field, c, node},
                                     sum_over(donors.stencil, [&](const Index &donor) {
                                       return Variable{donors.patch, field, c, donor};
                                     }));
      });
    }
  return definitions;
}

template ExplicitConstraints::ExplicitConstraints(const DoFHandler<1> &, const Definitions &);
template ExplicitConstraints::ExplicitConstraints(const DoFHandler<2> &, const Definitions &);
template ExplicitConstraints::ExplicitConstraints(const DoFHandler<3> &, const Definitions &);
template Definitions
overlap_interpolation(const DoFHandler<1> &);
template Definitions
overlap_interpolation(const DoFHandler<2> &);
template Definitions
overlap_interpolation(const DoFHandler<3> &);
} // namespace Polariton::internal
