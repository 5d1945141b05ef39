#include "differences/constraints/explicit_constraints.h"

#include <deal.II/lac/affine_constraints.h>

namespace Polariton::internal
{
template <int dim>
ExplicitConstraints::ExplicitConstraints(const DoFHandler<dim> &dof_handler,
                                         const Definitions &definitions)
  : targets(dof_handler.n_threads)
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
  std::vector<unsigned int> threads;
  for (const auto &line : constraints.get_lines())
    {
      threads.push_back(dof_handler.block_of(line.index).thread);
      targets[threads.back()].add(dof_handler, line.index, entries.size());
      entries.emplace_back(line.entries.begin(), line.entries.end());
    }
  rows.emplace(dof_handler, entries, threads);
  values.resize(entries.size());
}

void
ExplicitConstraints::distribute(Worker &worker, State &state)
{
  rows->evaluate(worker, state, values.data());
  if (values.empty())
    return;
  worker.meet_neighbours();
  worker.for_each_share(
    [&](const unsigned int thread) { targets[thread].assign(values.data(), state); });
  worker.meet_neighbours();
}

template ExplicitConstraints::ExplicitConstraints(const DoFHandler<1> &, const Definitions &);
template ExplicitConstraints::ExplicitConstraints(const DoFHandler<2> &, const Definitions &);
template ExplicitConstraints::ExplicitConstraints(const DoFHandler<3> &, const Definitions &);
} // namespace Polariton::internal
