#include "differences/solver/solver.h"

#include "method/machine.h"

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace Polariton::internal
{
namespace
{
/// The edge of a pulse is full of subnormal numbers, which many processors handle very slowly.
class FlushToZero
{
#if defined(__SSE2__)
public:
  FlushToZero()
  {
    _mm_setcsr(saved | _MM_FLUSH_ZERO_ON);
  }

  FlushToZero(const FlushToZero &) = delete;

  ~FlushToZero()
  {
    _mm_setcsr(saved);
  }

private:
  unsigned int saved = _mm_getcsr();
#endif
};

template <int dim>
void
write_field(const DoFHandler<dim> &dof_handler,
            const Block &block,
            const KnownField<dim> &field,
            State &state)
{
  const Patch<dim> &patch = dof_handler.patch(block.patch);
  const Stepper &stepper = dof_handler.discretization.stepper(block.patch);
  const double time = static_cast<double>(state.step) * stepper.time_step;
  const std::vector<Complex> values =
    field.rate ? stepper.harmonic(*field.rate)
               : std::vector<Complex>(stepper.rest.begin(), stepper.rest.end());

  // An PML must start at zero.
  Box nodes = block.owned;
  for (int axis = 0; axis < dim; ++axis)
    {
      if (patch.boundary[axis][0] == Boundary::absorbing)
        nodes.begin[axis] = std::max(nodes.begin[axis], patch.physical().begin[axis]);
      if (patch.boundary[axis][1] == Boundary::absorbing)
        nodes.end[axis] = std::min(nodes.end[axis], patch.physical().end[axis]);
    }

  nodes.for_each([&](const Index &node) {
    if (!patch.has_value(node))
      return;
    const Point<dim> point = patch.position(node);
    const Amplitude now = field.value(point, patch.region, time);
    const Amplitude before = field.rate || field.at_rest
                               ? now
                               : field.value(point, patch.region, time - stepper.time_step);
    for (unsigned int c = 0; c < dof_handler.n_components; ++c)
      {
        const Component &component = dof_handler.discretization.components[c];
        for (int f = 0; f < block.n_values; ++f)
          state.array(block, f, c)[block.offset(node)] =
            component.of(values[f] * (f == Field::previous ? before : now)[component.axis]);
      }
  });
}
} // namespace

template <int dim>
Solver<dim>::Solver(const DoFHandler<dim> &dof_handler, const GridSource<dim> *source)
  : dof_handler(dof_handler)
  , state(dof_handler)
  , halo(dof_handler, around_blocks(dof_handler, {{Field::current, 2}, {Field::load, 1}}))
  , blending(dof_handler)
  , dissipation(dof_handler)
  , overlap(dof_handler)
  , interfaces(dof_handler, source)
  , has_overlaps(dof_handler.discretization.layout.has(Boundary::overlap))
  , scratch(dof_handler.n_threads)
{
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const BlockStepper &stepper = steppers.emplace_back(dof_handler, dof_handler.blocks[b]);
      Kernel::AlignedVector &memory = scratch[stepper.block.thread];
      memory.resize(std::max<std::size_t>(memory.size(), stepper.scratch_size()));
    }
  if (source != nullptr && source->force)
    forcing.emplace(dof_handler, *source);
}

template <int dim>
void
Solver<dim>::set_field(const KnownField<dim> &field)
{
  // Not on threads: a user's function need not be safe there.
  together(dof_handler.communicator, [&] {
    for (BlockStepper &stepper : steppers)
      {
        const Block &block = stepper.block;
        std::fill_n(state.values + (block.first_dof - dof_handler.local_begin),
                    block.grid.length * dof_handler.n_components * block.n_values, 0.);
        stepper.clear_absorbers();
        write_field(dof_handler, block, field, state);
      }
  });
  if (field.is_solution && dof_handler.discretization.layout.has(Boundary::exact))
    exact_walls.emplace(dof_handler, field);
  rest_step = field.at_rest ? std::optional(state.step) : std::nullopt;

  // A solution brings its own ghost values. Those of a field at rest have always been the same.
  for (int pass = 0; pass < 2 && !field.is_solution; ++pass)
    {
      dof_handler.run_team([&](Worker &worker) {
        interfaces.remember_load(worker, state);
        interfaces.distribute(worker, state);
        overlap.distribute(worker, state);
      });
      for (const BlockStepper &stepper : steppers)
        for (unsigned int c = 0; c < dof_handler.n_components && field.at_rest; ++c)
          std::copy_n(state.array(stepper.block, Field::current, c) - stepper.block.grid.origin,
                      stepper.block.grid.length,
                      state.array(stepper.block, Field::previous, c) - stepper.block.grid.origin);
    }
  restore_halos();
}

template <int dim>
void
Solver<dim>::restore_halos()
{
  Halo(dof_handler, around_blocks(dof_handler, {{Field::current, 2}, {Field::previous, 2}}))
    .fill(state);
}

template <int dim>
void
Solver<dim>::step(const long n_steps)
{
  dof_handler.run_team([this, n_steps](Worker &worker) {
    [[maybe_unused]] const FlushToZero flush;
    State own(state, state.step);
    for (long i = 0; i < n_steps; ++i)
      step(worker, own);
  });
  state.step += n_steps;
}

/// Each stage ends when those that need its results have met.
template <int dim>
void
Solver<dim>::step(Worker &worker, State &own)
{
  interfaces.remember_load(worker, own);
  halo.start(worker, own);
  sweep(worker, own, false);
  halo.finish(worker, own);
  if (dof_handler.n_ranks > 1)
    sweep(worker, own, true);
  if (own.step++ == rest_step)
    halve_acceleration(worker, own);
  worker.meet_neighbours();

  if (forcing)
    worker.alone([&] { forcing->apply(own); });
  if (exact_walls)
    worker.alone([&] { exact_walls->distribute(own); });
  dissipation.apply(worker, own);

  // The conditions read no node that an overlap changes, and no ghost is a donor. Coming first,
  // they let one thread finish an interface while another sweeps the patch around it.
  interfaces.distribute(worker, own);
  if (has_overlaps)
    {
      blending.apply(worker, own);
      overlap.distribute(worker, own);
    }
}

template <int dim>
void
Solver<dim>::sweep(const Worker &worker, State &own, const bool blocks_that_wait)
{
  dof_handler.for_each_block_of(worker, [&](const unsigned int b) {
    BlockStepper &stepper = steppers[b - dof_handler.local_blocks.front()];
    if (halo.waits(b) == blocks_that_wait)
      stepper.step(own, scratch[stepper.block.thread].data());
  });
}

/// Two equal levels mean rest half a step earlier. Halving the first acceleration moves it to now.
template <int dim>
void
Solver<dim>::halve_acceleration(const Worker &worker, State &own)
{
  dof_handler.for_each_block_of(worker, [&](const unsigned int b) {
    const Block &block = dof_handler.blocks[b];
    const Stepper &stepper = dof_handler.discretization.stepper(block.patch);
    for (unsigned int c = 0; c < dof_handler.n_components; ++c)
      for (int field = block.n_values - 1; field >= 0; --field) // E itself must come last
        block.stepped.for_each_row([&](const Index &row) {
          const double *const now = own.array(block, Field::current, c) + block.offset(row);
          const double *const before = own.array(block, Field::previous, c) + block.offset(row);
          double *const value = own.array(block, field, c) + block.offset(row);
          const double factor = stepper.mass * stepper.from_drive[field] / 2;
          for (int i = 0; i < block.grid.size[0] && factor != 0; ++i)
            value[i] -= factor * (now[i] - before[i]);
        });
  });
}

template <int dim>
double
Solver<dim>::time() const
{
  return static_cast<double>(state.step) * dof_handler.discretization.time_step;
}

template <int dim>
std::vector<double>
Solver<dim>::sample(const std::vector<SparseRow> &rows) const
{
  std::vector<double> values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(),
                 [&](const SparseRow &row) { return state.local_part(row); });
  if (dof_handler.n_ranks > 1)
    dealii::Utilities::MPI::sum(values, dof_handler.communicator, values);
  return values;
}

template class Solver<1>;
template class Solver<2>;
template class Solver<3>;
} // namespace Polariton::internal
