#include "simulator/study.h"

#include "base/files.h"
#include "base/input_listing.h"
#include "base/limits.h"
#include "base/text.h"
#include "differences/run/memory.h"
#include "output/convergence.h"
#include "output/plots.h"
#include "output/report.h"

#include <polariton/exceptions.h>

#include <unistd.h>

namespace Polariton::internal
{
namespace
{
const char *const checkpoint_name = "checkpoint";

/// The nearest part of the path that exists must be a directory that can be written to.
void
require_writable(const Section &root, std::filesystem::path directory)
{
  std::error_code ignored;
  directory = std::filesystem::absolute(directory, ignored);
  while (!std::filesystem::exists(directory, ignored) && directory.has_relative_path())
    directory = directory.parent_path();
  if (!std::filesystem::is_directory(directory, ignored) || access(directory.c_str(), W_OK) != 0)
    root.refuse("Output directory",
                directory.string() + " is not a directory that can be written to. Choose another.");
}
} // namespace

template <int dim>
Study<dim>::Study(std::unique_ptr<Input> input,
                  const std::vector<Material> &materials_in_code,
                  const Resources &resources,
                  const bool writes_files,
                  Log &log)
  : problem(std::move(input), materials_in_code, log)
  , resources(resources)
  , is_root(dealii::Utilities::MPI::this_mpi_process(resources.communicator) == 0)
  , directory(problem.root.text("Output directory"))
  , draws_plots(problem.root.flag("Plots"))
  , steps_between_checkpoints(
      problem.root.subsection("Checkpoint").integer("Every", 0, Limits::steps))
  , plans(problem.plans())
  , progress{0, std::vector<Results>(problem.n_levels)}
{
  if (writes_files)
    require_writable(problem.root, *directory);
  else
    directory.reset();

  // The last run is the largest, and the first the coarsest. What these accept, the others will.
  const Run<dim> &last = run.emplace(problem, plans.back(), resources, directory);
  description =
    std::to_string(last.discretization.layout.n_nodes()) + " nodes in " +
    std::to_string(last.discretization.layout.patches.size()) + " patches, time step " +
    problem.root.format(last.discretization.time_step, Quantity::time) + ", " +
    (last.context.last_step ? "" : "at least ") + std::to_string(last.expected_steps()) +
    " steps, memory estimate " + format_bytes(last.memory_estimate) +
    (last.dof_handler->n_ranks > 1 ? " on each rank" : "") +
    (plans.size() > 1 ? ", in the last of " + std::to_string(plans.size()) + " runs" : "");
  if (plans.size() > 1)
    run.emplace(problem, plans.front(), resources, directory);
  for (const std::string &message : problem.input->ignored("Material"))
    log.warn(message);
}

template <int dim>
void
Study<dim>::describe() const
{
  problem.log.say(description);
}

template <int dim>
void
Study<dim>::require_complete(const bool has_own_field) const
{
  if (!problem.excitation && !problem.initial_data && !has_own_field)
    problem.root.subsection("Spectrum")
      .refuse("From",
              "nothing starts a field. Give a band in subsection Spectrum, or 'Initial data'.");
  if (!problem.excitation && !run->context.last_step)
    problem.root.subsection("Time").refuse(
      "End time",
      "a run without a spectrum needs an end. Set 'End time' or 'Steps' in subsection Time.");
}

template <int dim>
void
Study<dim>::resume()
{
  const std::filesystem::path file = directory.value() / checkpoint_name;
  if (!std::filesystem::exists(file))
    return problem.log.say("There is no checkpoint in " + directory->string() +
                           ", so the run starts at the beginning.");

  const Checkpoint<dim> checkpoint(file, problem, resources.communicator);
  progress = checkpoint.progress;
  run.emplace(problem, plans.at(progress.plan), resources, directory).start();
  checkpoint.restore(*run);
  problem.log.say("Resuming at step " + std::to_string(run->solver->state.step) + ".");
}

template <int dim>
Run<dim> &
Study<dim>::current_run()
{
  if (run->solver)
    return *run;
  run->start();
  if (std::error_code error; directory && !std::filesystem::create_directories(*directory, error) &&
                             !std::filesystem::is_directory(*directory))
    throw RunError("cannot create " + directory->string() + ": " + error.message() + ".");
  return *run;
}

template <int dim>
void
Study<dim>::complete(const std::function<bool()> &is_interrupted)
{
  progress_line.emplace(problem.log);
  for (; progress.plan < plans.size(); ++progress.plan)
    {
      step_to_end(is_interrupted);
      run->finish(progress.results[plans[progress.plan].level]);
      if (progress.plan + 1 < plans.size())
        run.emplace(problem, plans[progress.plan + 1], resources, directory);
    }
  progress_line.reset();
  report();
}

template <int dim>
void
Study<dim>::step_to_end(const std::function<bool()> &is_interrupted)
{
  const long &step = current_run().solver->state.step;
  const long every = directory ? steps_between_checkpoints : 0;
  const long batch = std::clamp<long>(20000000 / run->discretization.layout.n_nodes(), 1, 1024);
  while (!run->has_ended())
    {
      run->advance(every > 0 ? std::min(batch, every - step % every) : batch, true);
      const bool stops =
        dealii::Utilities::MPI::logical_or(is_interrupted(), resources.communicator);
      if (stops || (every > 0 && step % every == 0))
        Checkpoint<dim>::write(directory.value() / checkpoint_name, problem, progress, *run);
      if (stops)
        throw RunError("interrupted at step " + std::to_string(step) +
                       ". The checkpoint is written: continue with --resume.");

      if (progress_line->is_due())
        progress_line->update((plans.size() > 1
                                 ? "Run " + std::to_string(progress.plan + 1) + " of " +
                                     std::to_string(plans.size()) + ", step "
                                 : "Step ") +
                                std::to_string(step) +
                                ", t = " + problem.root.format(run->solver->time(), Quantity::time),
                              share_done(), run->context.last_step.has_value());
    }
}

/// A level costs 2^(dim + 1) times as much as the one before.
template <int dim>
double
Study<dim>::share_done() const
{
  const double within = std::min(1., static_cast<double>(run->solver->state.step) /
                                       static_cast<double>(run->expected_steps()));
  double done = 0;
  double total = 0;
  for (std::size_t i = 0; i < plans.size(); ++i)
    {
      const double cost = std::pow(2., (dim + 1) * plans[i].level);
      done += i < progress.plan ? cost : i == progress.plan ? within * cost : 0;
      total += cost;
    }
  return done / total;
}

template <int dim>
void
Study<dim>::report()
{
  Log &log = problem.log;
  results = combine_levels(progress.results, problem.spacing, problem.scheme.order, log);
  compare_with_closed_forms(results, log);
  if (const auto found = results.figures.find("far_field_uncertainty");
      found != results.figures.end() && found->second > 0.02)
    {
      const double spacing =
        results.figures["spacing"] * std::pow(0.005 / found->second, 1. / problem.scheme.order);
      log.warn("what the bodies radiate is off by about " + rounded(100 * found->second, 2) +
               "% at some wavelength, and their absorption is in doubt too. Bodies far below the "
               "wavelength need fine grids: set Scheme/Spacing to " +
               problem.root.format(spacing, Quantity::length) +
               (problem.scheme.order == 2 ? ", or use order 4." : "."));
    }
  add_fitted_materials(problem.materials, problem.spectrum_frequencies, results);
  results.figures["dimension"] = dim;
  results.figures["runs"] = static_cast<double>(plans.size());
  const double seconds = results.figures["total_seconds"] =
    std::chrono::duration<double>(std::chrono::steady_clock::now() - start_time).count();
  if (!directory || !is_root)
    return;

  write_file(*directory / "parameters.prm", list_used_values(*problem.input));
  write_report(results, problem.materials, *directory, log);
  if (draws_plots)
    draw_plots(results, *directory, problem.root.is_dimensionless(), log);
  log.say("Done in " + rounded(seconds, 3) + " s. The results are in " + directory->string() + ".");
}

template class Study<1>;
template class Study<2>;
template class Study<3>;
} // namespace Polariton::internal
