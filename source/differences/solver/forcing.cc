#include "differences/solver/forcing.h"

namespace Polariton::internal
{
template <int dim>
Forcing::Forcing(const DoFHandler<dim> &dof_handler, const GridSource<dim> &source)
{
  const auto &force = *source.force;
  const Stepper &stepper = dof_handler.discretization.stepper(force.patch);
  const Patch<dim> &patch = dof_handler.patch(force.patch);
  std::vector<Index> nodes;
  force.nodes.grown(1, dim).for_each([&](const Index &node) {
    const Block &block = dof_handler.owner(force.patch, patch.wrapped(node));
    for (unsigned int c = 0; c < dof_handler.n_components && block.rank == dof_handler.rank; ++c)
      {
        impulses.add(dof_handler, {force.patch, Field::current, c, patch.wrapped(node)}, 1);
        nodes.push_back(node);
      }
  });
  drives.resize(nodes.size());

  const double dt = stepper.time_step;
  signals = Signals(source.pulse, dt, [&](const double omega) {
    const std::vector<Amplitude> amplitudes = force.amplitudes(omega);
    std::vector<Complex> factors(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      {
        const int axis = dof_handler.discretization.components[i % dof_handler.n_components].axis;
        const auto at = [&](const Index &node) {
          return force.nodes.contains(node) ? dt * dt * amplitudes[force.nodes.number(node)][axis]
                                            : 0.;
        };
        factors[i] = at(nodes[i]);
        if (stepper.order == 2)
          continue;
        factors[i] *= stepper.source_factor(-imaginary_unit * omega * dt);
        for (const auto &[node, weight] : patch.laplacian(nodes[i], 2))
          factors[i] += stepper.beta / stepper.mass * stepper.scale * weight * at(node);
      }
    return factors;
  });
}

void
Forcing::apply(State &state)
{
  std::fill(drives.begin(), drives.end(), 0.);
  signals.add(state.step - 1, drives.data());
  impulses.apply(drives, state);
}

template Forcing::Forcing(const DoFHandler<1> &, const GridSource<1> &);
template Forcing::Forcing(const DoFHandler<2> &, const GridSource<2> &);
template Forcing::Forcing(const DoFHandler<3> &, const GridSource<3> &);
} // namespace Polariton::internal
