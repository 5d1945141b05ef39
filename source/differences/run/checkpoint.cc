#include "differences/run/checkpoint.h"

#include "base/text.h"

#include <polariton/exceptions.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <sstream>

namespace Polariton::internal
{
namespace
{
using Fingerprint = std::map<std::string, std::string>;

/// What the user chose, less what cannot change a result. Models stand in for the paths of files.
template <int dim>
Fingerprint
fingerprint_of(const Setup<dim> &problem)
{
  Fingerprint fingerprint;
  for (const Input::Entry &entry : problem.input->entries())
    {
      const std::string key = join(entry.path, "/");
      const std::string value = problem.input->value(entry);
      const bool is_path =
        contains(key, " file") || key == "Output directory" || key == "Additional shared libraries";
      if (value != entry.default_value && !is_path && entry.path[0] != "Checkpoint" &&
          key != "Plots")
        fingerprint[key] = value;
    }
  for (const auto &entry : problem.materials.used())
    fingerprint["Material " + entry.material.name] =
      join(words(material_block(entry.material)), " ");
  return fingerprint;
}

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
                    n_states, Kernel::pack_size, is_owned);
            });
          first += 2 * most_passes * dof_handler.n_components * lines.n_nodes() * n_states;
        }
    }
  return first;
}
} // namespace

template <int dim>
void
Checkpoint<dim>::write(const std::filesystem::path &file,
                       const Setup<dim> &problem,
                       const Progress &progress,
                       Run<dim> &run)
{
  std::map<std::string, Results> memories;
  for (const auto &[name, postprocessor] : run.postprocessors)
    memories[name] = postprocessor->memory;
  memories[""].figures = {{"step", run.solver->state.step},
                          {"time step", run.discretization.time_step},
                          {"layout", layout_signature(run.discretization.layout)},
                          {"stepping seconds", run.stepping_seconds}};

  std::ostringstream record;
  boost::archive::binary_oarchive(record) << fingerprint_of(problem) << progress.plan
                                          << progress.results << memories << problem.log.warnings;

  CheckpointWriter writer(file, record.str(), run.dof_handler->communicator);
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
Checkpoint<dim>::Checkpoint(const std::filesystem::path &file,
                            const Setup<dim> &problem,
                            MPI_Comm communicator)
  : file(file)
  , reader(file, communicator)
{
  Fingerprint then;
  std::vector<std::string> warnings;
  std::istringstream record(reader.record);
  boost::archive::binary_iarchive(record) >> then >> progress.plan >> progress.results >>
    memories >> warnings;

  Fingerprint now = fingerprint_of(problem);
  Fingerprint keys = then;
  keys.insert(now.begin(), now.end());
  for (const auto &entry : keys)
    if (const std::string &key = entry.first; then[key] != now[key])
      throw InputError(file.string() + ": this checkpoint is of another problem: " + key + " was " +
                       in_quotes(then[key]) + " and is now " + in_quotes(now[key]) +
                       ". Resume with the same parameters, or run without --resume.");
  for (const std::string &warning : warnings)
    problem.log.warn(warning);
}

template <int dim>
void
Checkpoint<dim>::restore(Run<dim> &run) const
{
  Solver<dim> &solver = *run.solver;
  const auto &figures = memories.at("").figures;
  const auto differs = [&](const char *const name, const double value) {
    return std::abs(figures.at(name) / value - 1) > 1e-12;
  };
  if (for_each_stored_value(solver, [](auto...) {}) != reader.n_values ||
      differs("time step", run.discretization.time_step) ||
      differs("layout", layout_signature(run.discretization.layout)))
    throw InputError(
      file.string() +
      ": this checkpoint is of another grid. Has a file that the parameters name changed? "
      "Restore it, or run without --resume.");

  solver.state.step = std::lround(figures.at("step"));
  for_each_stored_value(solver,
                        [&](const std::uint64_t position, double *const values, const std::size_t n,
                            const std::size_t stride, bool /*is_owned*/) {
                          for (std::size_t i = 0; i < n; ++i)
                            values[i * stride] = reader.values[position + i];
                        });
  solver.restore_halos();
  for (const auto &[name, postprocessor] : run.postprocessors)
    postprocessor->memory = memories.at(name);
  run.stepping_seconds = figures.at("stepping seconds");
  run.has_begun = true;
}

template class Checkpoint<1>;
template class Checkpoint<2>;
template class Checkpoint<3>;
} // namespace Polariton::internal
