#include "differences/solver/block_stepper.h"

namespace Polariton::internal
{
template <int dim>
BlockStepper::BlockStepper(const DoFHandler<dim> &dof_handler, const Block &block)
  : block(block)
  , recursion(dof_handler.discretization.stepper(block.patch).recursion)
{
  const Stepper &stepper = dof_handler.discretization.stepper(block.patch);
  const Patch<dim> &patch = dof_handler.patch(block.patch);
  op.order = stepper.order;
  op.rho = stepper.rho;
  op.beta = stepper.beta;
  op.load_weight = stepper.load_weight;
  op.shift = dim == 1 ? stepper.scale * square(dof_handler.discretization.wavenumber) : 0;

  if (patch.is_mapped())
    {
      const Kernel::Offset length = block.grid.length;
      op.metric.resize(length * 2 * dim);
      block.stepped.grown(1, dim).for_each([&](const Index &node) {
        const Metric<dim> metric = patch.metric(node);
        double *const place = op.metric.data() + block.grid.origin + block.offset(node);
        for (int axis = 0; axis < dim; ++axis)
          {
            place[length * 2 * axis] = stepper.scale * metric.gradient[axis].norm_square();
            place[length * (2 * axis + 1)] = stepper.scale * metric.laplacian[axis];
          }
      });
      return;
    }

  Kernel::Offset n_states = 0;
  for (int axis = 0; axis < dim; ++axis)
    {
      op.weight[axis] = stepper.scale / square(patch.step[axis]);
      for (const int side : {0, 1})
        if (side == 0 ? block.stepped.begin[axis] < patch.physical().begin[axis]
                      : block.stepped.end[axis] > patch.physical().end[axis])
          {
            layers.emplace_back(block.grid, axis, side, patch.absorber[axis],
                                stepper.time_step / patch.step[axis]);
            n_states += Kernel::stretched_passes(op) * layers.back().state_size();
          }
    }
  layer_states.assign(dof_handler.n_components, Kernel::AlignedVector(n_states));
}

void
BlockStepper::clear_absorbers()
{
  for (Kernel::AlignedVector &states : layer_states)
    std::fill(states.begin(), states.end(), 0.);
}

Kernel::Offset
BlockStepper::scratch_size() const
{
  return layers.empty() ? Kernel::sweep_scratch(block.grid)
                        : Kernel::absorbing_sweep_scratch(block.grid, op, layers);
}

void
BlockStepper::step(const State &state, double *const scratch)
{
  const unsigned int n_components = state.numbering.n_components;
  for (unsigned int c = 0; c < n_components; ++c)
    {
      const Kernel::Fields fields = {
        state.array(block, Field::current, c), state.array(block, Field::previous, c),
        state.array(block, Field::load, c), n_components * block.grid.length};
      if (layers.empty())
        Kernel::sweep(block.grid, op, recursion, fields, scratch);
      else
        Kernel::absorbing_sweep(block.grid, op, recursion, layers, fields, layer_states[c].data(),
                                scratch);
    }
}

template BlockStepper::BlockStepper(const DoFHandler<1> &, const Block &);
template BlockStepper::BlockStepper(const DoFHandler<2> &, const Block &);
template BlockStepper::BlockStepper(const DoFHandler<3> &, const Block &);
} // namespace Polariton::internal
