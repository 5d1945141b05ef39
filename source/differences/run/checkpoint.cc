#include "differences/run/checkpoint.h"

#include <polariton/exceptions.h>

namespace Polariton::internal
{
namespace
{
/// Two runs with the same nodes at the same places have the same sum.
template <int dim>
double
layout_signature(const Layout<dim> &layout)
{
  double sum = 0;
  for (const Interface &interface : layout.interfaces)
    layout.nodes_on(interface.faces[0]).for_each([&](const Index &node) {
      sum += layout.patches[interface.faces[0].patch].position(node).norm();
    });
  return sum + static_cast<double>(layout.n_nodes());
}

/**
 * Call `visit(position, values, n, stride, is_owned)` for all that this rank holds, and return the
 * number of positions. Blocks repeat the absorbing lines next to them, which they do not own.
 */
template <int dim, typename Visit>
std::uint64_t
for_each_stored_value(Solver<dim> &solver, const Visit &visit)
{
  const DoFHandler<dim> &dof_handler = solver.dof_handler;
  std::uint64_t first = 0;
  for (unsigned int p = 0; p < dof_handler.discretization.layout.patches.size(); ++p)
    {
      const Patch<dim> &patch = dof_handler.patch(p);
      const Box all = patch.nodes().grown(2, dim);
      const int n_values = static_cast<int>(dof_handler.discretization.stepper(p).n_values());
      for (int field = -dof_handler.n_auxiliary; field < n_values; ++field)
        for (unsigned int c = 0; c < dof_handler.n_components; ++c, first += all.n_nodes())
          for (const BlockStepper &stepper : solver.steppers)
            if (const Block &block = stepper.block; block.patch == p)
              block.owned.for_each_row([&](const Index &row) {
                visit(first + all.number(row),
                      solver.state.array(block, field, c) + block.offset(row),
                      block.owned.size()[0], 1, true);
              });

      constexpr std::uint64_t most_passes = 3;
      for (int axis = 0; axis < dim; ++axis)
        {
          const Box lines = patch.stepped().grown(1, dim).slice(axis, 0);
          const std::size_t n_states = 2 * patch.absorber[axis].size();
          for (BlockStepper &stepper : solver.steppers)
            stepper.for_each_absorbing_line([&](const Kernel::StretchedLayer &layer,
                                                const std::size_t c, const int pass, Index line,
                                                double *const states) {
              if (stepper.block.patch != p || layer.axis != axis)
                return;
              line[axis] = stepper.block.stepped.begin[axis];
              const bool is_owned = &dof_handler.owner(p, line) == &stepper.block;
              line[axis] = 0;
              const std::uint64_t array =
                (layer.side * dof_handler.n_components + c) * most_passes + pass;
              visit(first + (array * lines.n_nodes() + lines.number(line)) * n_states, states,
                    layer.n_states(), Kernel::lanes, is_owned);
            });
          first += 2 * most_passes * dof_handler.n_components * lines.n_nodes() * n_states;
        }
    }
  return first;
}

/// What a checkpoint holds of a run beside its values and its postprocessors.
struct RunFigures
{
  template <int dim>
  explicit RunFigures(const Run<dim> &run)
    : step(run.solver->state.step)
    , time_step(run.discretization.time_step)
    , layout(layout_signature(run.discretization.layout))
    , stepping_seconds(run.stepping_seconds)
  {
  }

  void
  exchange(StateArchive archive)
  {
    archive.exchange("step", step);
    archive.exchange("time step", time_step);
    archive.exchange("layout", layout);
    archive.exchange("stepping seconds", stepping_seconds);
  }

  long step;
  double time_step;
  double layout;
  double stepping_seconds;
};

template <int dim>
void
exchange_postprocessors(std::map<std::string, Archived> &memories,
                        const StateArchive::Direction direction,
                        Run<dim> &run)
{
  for (const auto &[name, postprocessor] : run.postprocessors)
    {
      StateArchive archive(memories[name], direction);
      postprocessor->exchange(archive);
    }
}
} // namespace

template <int dim>
void
save_run(const std::filesystem::path &file, CheckpointRecord record, Run<dim> &run)
{
  exchange_postprocessors(record.memories, StateArchive::Direction::save, run);
  RunFigures(run).exchange({record.memories[""], StateArchive::Direction::save});

  CheckpointWriter writer(file, record.packed(), run.dof_handler->communicator);
  writer.commit(for_each_stored_value(
    *run.solver, [&](const std::uint64_t position, const double *const values, const std::size_t n,
                     const std::size_t stride, const bool is_owned) {
      if (is_owned && stride == 1)
        writer.write(position, values, n);
      for (std::size_t i = 0; is_owned && stride > 1 && i < n; ++i)
        writer.write(position + i, values + i * stride, 1);
    }));
}

template <int dim>
void
restore_run(const Journal &journal, Run<dim> &run)
{
  Solver<dim> &solver = *run.solver;
  const CheckpointReader &reader = *journal.reader;
  std::map<std::string, Archived> memories = journal.loaded.memories;
  const RunFigures now(run);
  RunFigures then = now;
  then.exchange({memories[""], StateArchive::Direction::restore});
  const auto differ = [](const double a, const double b) { return std::abs(a / b - 1) > 1e-12; };
  if (for_each_stored_value(solver, [](auto...) {}) != reader.n_values ||
      differ(then.time_step, now.time_step) || differ(then.layout, now.layout))
    throw InputError(
      journal.file->string() +
      ": this checkpoint is of another grid. Has a file that the parameters name changed? "
      "Restore it, or run without --resume.");

  solver.state.step = then.step;
  for_each_stored_value(solver,
                        [&](const std::uint64_t position, double *const values, const std::size_t n,
                            const std::size_t stride, bool /*is_owned*/) {
                          for (std::size_t i = 0; i < n; ++i)
                            values[i * stride] = reader.values[position + i];
                        });
  solver.restore_halos();
  exchange_postprocessors(memories, StateArchive::Direction::restore, run);
  run.stepping_seconds = then.stepping_seconds;
  run.has_begun = true;
}

template void
save_run(const std::filesystem::path &, CheckpointRecord, Run<1> &);
template void
save_run(const std::filesystem::path &, CheckpointRecord, Run<2> &);
template void
save_run(const std::filesystem::path &, CheckpointRecord, Run<3> &);
template void
restore_run(const Journal &, Run<1> &);
template void
restore_run(const Journal &, Run<2> &);
template void
restore_run(const Journal &, Run<3> &);
} // namespace Polariton::internal
