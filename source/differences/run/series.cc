#include "differences/run/series.h"

#include "base/text.h"
#include "differences/run/checkpoint.h"
#include "differences/run/convergence.h"

namespace Polariton::internal
{
template <int dim>
Series<dim>::Series(const Problem &problem, const Surroundings &surroundings, const double scale)
  : setup(problem)
  , surroundings(surroundings)
  , plans(setup.plans())
  , levels(setup.n_levels)
{
  // The first run is the coarsest, and the last the largest. What these accept, the others will.
  try
    {
      prepare(0);
    }
  catch (const TooCoarse &error)
    {
      if (setup.is_spacing_given || error.spacing < 1e-3 * setup.spacing)
        throw;
      setup.spacing = to_number(rounded(0.95 * error.spacing, 2)).value();
      setup.root.subsection("Scheme").note_choice(
        "Spacing", setup.root.format(setup.spacing, Quantity::length));
      run.reset();
    }
  setup.spacing *= scale;
  if (!run || scale != 1 || plans.size() > 1)
    prepare(plans.size() - 1);

  const Layout<dim> &layout = run->discretization.layout;
  description =
    std::to_string(layout.n_nodes()) + " nodes in " + std::to_string(layout.patches.size()) +
    " patches, time step " + setup.root.format(run->discretization.time_step, Quantity::time) +
    ", " + (run->context.last_step ? "" : "at least ") + std::to_string(run->expected_steps()) +
    " steps" +
    (run->context.last_step
       ? ""
       : " (up to " + std::to_string(run->step_limit) + " if a sharp resonance rings)") +
    ", memory estimate " + format_bytes(run->memory_estimate) +
    (run->dof_handler->n_ranks > 1 ? " on each rank" : "") +
    (plans.size() > 1 ? ", in the last of " + std::to_string(plans.size()) + " runs" : "");
  if (plans.size() > 1)
    prepare(0);
}

template <int dim>
void
Series<dim>::prepare(const std::size_t number)
{
  run.emplace(setup, plans.at(number), surroundings.resources, surroundings.directory);
}

template <int dim>
std::string
Series<dim>::describe(const bool thorough) const
{
  if (!thorough || plans.size() == 1)
    return description;

  // Each of some runs stands for those after it.
  const std::size_t stride = setup.n_levels == plans.size() ? 1 : 1 + plans.size() / 50;
  double steps = 0;
  double updates = 0;
  for (std::size_t number = 0; number < plans.size(); number += stride)
    {
      const Run<dim> other(setup, plans[number], surroundings.resources, std::nullopt);
      const double own =
        static_cast<double>(other.expected_steps() * std::min(stride, plans.size() - number));
      steps += own;
      updates += own * static_cast<double>(other.discretization.layout.n_nodes());
    }
  return description + ".\nIn total: at least " + rounded(steps, 3) + " steps and " +
         rounded(updates, 2) + " updates of a node.";
}

template <int dim>
Run<dim> &
Series<dim>::current_run()
{
  if (!run->solver)
    run->start();
  return *run;
}

template <int dim>
Results
Series<dim>::complete(const Supervisor &supervisor)
{
  const Journal &journal = supervisor.journal;
  if (journal.has_state(supervisor.name))
    {
      plan = journal.loaded.plan;
      levels.clear();
      for (const Archived &level : journal.loaded.levels)
        levels.push_back(level.results());
      prepare(plan);
      restore_run(journal, current_run());
      setup.log.say("Resuming at step " + std::to_string(run->solver->state.step) + ".");
    }
  for (; plan < plans.size(); ++plan)
    {
      step_to_end(supervisor);
      run->finish(levels.at(plans[plan].level));
      if (plan + 1 < plans.size())
        prepare(plan + 1);
    }

  Results results = combine_levels(levels, setup.spacing, setup.scheme.order, setup.log);
  results.summary.runs = static_cast<double>(plans.size());

  // The runs in a checkpoint of the first release have no amplitudes.
  if (const auto found = results.tables.find(Tables::amplitudes);
      found != results.tables.end() &&
      found->second.rows.size() != setup.problem.frequencies.size())
    results.tables.erase(found);
  return results;
}

template <int dim>
void
Series<dim>::step_to_end(const Supervisor &supervisor)
{
  const long &step = current_run().solver->state.step;
  const long every = supervisor.saves_state ? supervisor.steps_between_checkpoints : 0;
  const long batch = std::clamp<long>(20000000 / run->discretization.layout.n_nodes(), 1, 1024);
  while (!run->has_ended())
    {
      run->advance(every > 0 ? std::min(batch, every - step % every) : batch, true);
      const bool stops = supervisor.is_interrupted();
      if (supervisor.saves_state && (stops || (every > 0 && step % every == 0)))
        {
          CheckpointRecord record = supervisor.journal.record_with_state(supervisor.name);
          record.plan = plan;
          std::transform(levels.begin(), levels.end(), std::back_inserter(record.levels),
                         Archived::of);
          save_run(supervisor.journal.file.value(), record, *run);
        }
      if (stops)
        stop();

      std::string place =
        (plans.size() > 1
           ? "Run " + std::to_string(plan + 1) + " of " + std::to_string(plans.size()) + ", step "
           : "Step ") +
        std::to_string(step) + ", t = " + setup.root.format(run->solver->time(), Quantity::time);
      for (const auto &postprocessor : run->postprocessors)
        if (const std::string status = postprocessor.second->status(); !status.empty())
          place += ", " + status;
      supervisor.show(place, share_done(), run->context.last_step.has_value());
    }
}

template <int dim>
void
Series<dim>::stop()
{
  Results so_far = levels.at(plans[plan].level);
  for (const auto &postprocessor : run->postprocessors)
    postprocessor.second->report_so_far(so_far);
  throw Interrupted("at step " + std::to_string(run->solver->state.step), so_far);
}

/// A level costs 2^(dim + 1) times as much as the one before.
template <int dim>
double
Series<dim>::share_done() const
{
  const double within = std::min(1., static_cast<double>(run->solver->state.step) /
                                       static_cast<double>(run->expected_steps()));
  double done = 0;
  double total = 0;
  for (std::size_t i = 0; i < plans.size(); ++i)
    {
      const double cost = std::pow(2., (dim + 1) * plans[i].level);
      done += i < plan ? cost : i == plan ? within * cost : 0;
      total += cost;
    }
  return done / total;
}

template class Series<1>;
template class Series<2>;
template class Series<3>;
} // namespace Polariton::internal
