#include "differences/run/run.h"

#include "base/limits.h"
#include "base/text.h"
#include "differences/run/discretize.h"
#include "differences/run/memory.h"

#include <chrono>

namespace Polariton::internal
{
namespace
{
template <int dim>
Discretization<dim>
discretize_within_memory(const Setup<dim> &setup, const Plan &plan, const Resources &resources)
{
  const double available = resources.free_memory();
  const double n_ranks = resources.n_ranks();
  return discretize(setup, plan, [&](const double n_nodes) {
    // Smaller grids are laid out first, and then refused with a better estimate.
    if (n_nodes > 1e8)
      require_memory(setup.root.subsection("Scheme"), 16 * std::max(1, dim - 1) * n_nodes / n_ranks,
                     available);
  });
}

template <int dim>
std::optional<long>
read_last_step(const Setup<dim> &setup, const double time_step)
{
  const Section time = setup.root.subsection("Time");
  if (time.has("End time") && time.has("Steps"))
    time.refuse("Steps", "this takes the place of End time. Remove one of the two.");
  if (time.has("End time"))
    return std::lround(time.positive("End time", Quantity::time) / time_step);
  return time.has("Steps") ? std::optional(time.integer("Steps", 1, Limits::steps)) : std::nullopt;
}

/// By default a tenth or so of the error that the spacing leaves.
template <int dim>
double
read_tolerance(const Setup<dim> &setup, const Plan &plan)
{
  const Section time = setup.root.subsection("Time");
  if (!setup.excitation)
    return 0;
  if (time.has("Tolerance"))
    return time.positive("Tolerance", Quantity::number);
  const double h = setup.spacing / (1U << plan.level);
  const double expected =
    std::max(2 * std::pow(h / setup.geometry->feature_size(), setup.scheme.order),
             0.01 * std::pow(h * setup.largest_wavenumber(), setup.scheme.order));
  const double tolerance =
    std::min(std::clamp(expected, 1e-7, setup.problem.scene.is_stack() ? 1e-6 : 1e-4),
             setup.problem.accuracy.value_or(1) / 5);
  time.note_choice("Tolerance", rounded(tolerance, 2));
  return tolerance;
}

template <int dim>
unsigned int
threads_to_use(const Resources &resources, const Layout<dim> &layout)
{
  if (resources.n_threads > 0)
    return resources.n_threads;

  // The values around an interface pass between the cores' caches in each step. Each of its nodes
  // takes as long as a thread needs to step this many.
  std::size_t overhead = 1;
  for (const Interface &interface : layout.interfaces)
    overhead += (layout.is_curved() ? 50 : 180) * layout.nodes_on(interface.faces[0]).n_nodes();
  return std::clamp<std::size_t>(layout.n_nodes() / overhead, 1, resources.usable_threads());
}

/// How long light can be under way before it returns, unless it is absorbed first. A patch that is
/// thinner than a radian holds no wave packet, however slow the light in it is.
template <int dim>
double
round_trip_time(const Discretization<dim> &discretization, const Band &band)
{
  const Layout<dim> &layout = discretization.layout;
  double time = 0;
  for (unsigned int p = 0; p < layout.patches.size(); ++p)
    {
      const Patch<dim> &patch = layout.patches[p];
      const auto k = [&](const double omega) {
        return outgoing_root(wavenumber_square(layout.material(p), omega) -
                             square(discretization.wavenumber));
      };
      const double length =
        patch.is_mapped()
          ? 0
          : patch.position(patch.physical().begin).distance(patch.position(patch.physical().end));
      double longest = 0;
      for (const double omega : band.samples(band.lowest < band.highest ? 200 : 1))
        {
          if (std::abs(k(omega).real()) * length < 1)
            continue;
          const double slowness = std::abs((k(1.001 * omega) - k(omega)).real()) / (0.001 * omega);
          longest =
            std::max(longest, slowness * length / std::max(1., length * k(omega).imag() / 20));
        }
      time += 2 * longest;
    }
  return time;
}
} // namespace

template <int dim>
Run<dim>::Run(const Setup<dim> &setup,
              const Plan &plan,
              const Resources &resources,
              const std::optional<std::filesystem::path> &directory)
  : discretization(discretize_within_memory(setup, plan, resources))
  , source(setup.excitation
             ? std::optional(setup.excitation->create_source(discretization.layout, *plan.band))
             : std::nullopt)
  , context{setup.problem,
            *setup.geometry,
            discretization,
            setup.initial_data ? &setup.initial_data->field : nullptr,
            setup.excitation.get(),
            source ? &*source : nullptr,
            setup.probes,
            plan.spectrum_frequencies,
            plan.map_frequencies,
            read_tolerance(setup, plan),
            read_last_step(setup, discretization.time_step),
            plan.is_finest ? directory : std::nullopt,
            plan.band ? round_trip_time(discretization, *plan.band) : 0}
{
  int n_auxiliary = 0;
  for (const auto &[name, plugin] : Postprocessor<dim>::Plugins::entries())
    if (auto postprocessor = plugin.create(setup.root.subsection(section_name(name)), context);
        postprocessor->interval() > 0)
      {
        postprocessor->first_auxiliary_field = n_auxiliary;
        n_auxiliary += postprocessor->n_auxiliary_fields();
        postprocessors[name] = std::move(postprocessor);
      }

  const Section scheme = setup.root.subsection("Scheme");
  dof_handler.emplace(discretization, n_auxiliary, resources.communicator,
                      threads_to_use(resources, discretization.layout));
  memory_estimate = estimate_memory(*dof_handler);
  for (const auto &postprocessor : postprocessors)
    memory_estimate += postprocessor.second->memory_estimate();
  require_memory(scheme, memory_estimate, resources.free_memory());
  if (dof_handler->n_dofs >= std::numeric_limits<DoFIndex>::max())
    scheme.refuse("Spacing", "the grid has more values than this deal.II can number. Raise the "
                             "spacing, or use a deal.II with 64-bit indices.");

  if (source)
    {
      const double longest =
        8 * source->pulse.duration +
        std::max(2000 * 2 * pi / plan.band->lowest, 4 * context.round_trip_time);
      if (!(longest / discretization.time_step < static_cast<double>(Limits::steps)))
        scheme.refuse("Spacing", "the cells are so small next to the wavelength that the run would "
                                 "take over 1e12 steps. Check the units.");
      step_limit = std::lround(longest / discretization.time_step);
    }
}

template <int dim>
void
Run<dim>::start()
{
  solver.emplace(*dof_handler, context.source);
  if (context.initial_field != nullptr)
    solver->set_field(*context.initial_field);
  for (const auto &postprocessor : postprocessors)
    postprocessor.second->attach(*solver);
}

template <int dim>
void
Run<dim>::observe()
{
  for (const auto &postprocessor : postprocessors)
    if (solver->state.step % postprocessor.second->interval() == 0)
      postprocessor.second->observe(*solver);
}

template <int dim>
void
Run<dim>::advance(const long n_steps, const bool stops_at_end)
{
  if (!std::exchange(has_begun, true))
    observe();

  const long &step = solver->state.step;
  for (const long target = step + n_steps; step < target && !(stops_at_end && has_ended());)
    {
      long next = stops_at_end ? std::min(target, context.last_step.value_or(step_limit)) : target;
      for (const auto &postprocessor : postprocessors)
        next = std::min(next, (step / postprocessor.second->interval() + 1) *
                                postprocessor.second->interval());

      const auto before = std::chrono::steady_clock::now();
      solver->step(next - step);
      stepping_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - before).count();
      observe();
    }
}

template <int dim>
bool
Run<dim>::has_ended() const
{
  const auto has_settled = [](const auto &postprocessor) {
    return postprocessor.second->has_settled();
  };
  return solver->state.step >= context.last_step.value_or(step_limit) ||
         (!context.last_step &&
          std::all_of(postprocessors.begin(), postprocessors.end(), has_settled));
}

template <int dim>
long
Run<dim>::expected_steps() const
{
  return context.last_step.value_or(
    source
      ? std::lround((source->pulse.duration + context.round_trip_time) / discretization.time_step)
      : 0);
}

template <int dim>
void
Run<dim>::finish(Results &results)
{
  for (const auto &postprocessor : postprocessors)
    postprocessor.second->finish(*solver, results);
  results.summary.nodes = static_cast<double>(discretization.layout.n_nodes());
  results.summary.steps = static_cast<double>(solver->state.step);
  results.summary.time_step = context.shown_time(1);
  results.summary.end_time = context.shown_time(solver->state.step);
  results.summary.stepping_seconds =
    dealii::Utilities::MPI::max(stepping_seconds, dof_handler->communicator);
  results.summary.ranks = dof_handler->n_ranks;
  results.summary.threads = dof_handler->n_threads;
  results.summary.memory_estimate_bytes = memory_estimate;
}

template class Run<1>;
template class Run<2>;
template class Run<3>;
} // namespace Polariton::internal
