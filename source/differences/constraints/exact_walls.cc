#include "differences/constraints/exact_walls.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
bool
is_given(const Patch<dim> &patch, const Index &node)
{
  for (int axis = 0; axis < dim; ++axis)
    if ((node[axis] <= 0 && patch.boundary[axis][0] == Boundary::exact) ||
        (node[axis] >= patch.cells[axis] && patch.boundary[axis][1] == Boundary::exact))
      return true;
  return false;
}
} // namespace

template <int dim>
ExactWalls<dim>::ExactWalls(const DoFHandler<dim> &dof_handler, KnownField<dim> known_solution)
  : solution(std::move(known_solution))
  , time_step(dof_handler.discretization.time_step)
{
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Patch<dim> &patch = dof_handler.patch(block.patch);
      std::vector<std::pair<int, Complex>> fields = {{Field::current, 1.}};
      if (solution.rate)
        {
          const std::vector<Complex> all =
            dof_handler.discretization.stepper(block.patch).harmonic(*solution.rate);
          for (int field = Field::load; field < block.n_values; ++field)
            fields.emplace_back(field, all[field]);
        }

      block.owned.for_each([&](const Index &node) {
        if (!is_given(patch, node))
          return;
        const Point<dim> point = patch.position(node);
        const Amplitude amplitude = solution.value(point, patch.region, 0);
        for (const auto &[field, factor] : fields)
          for (unsigned int c = 0; c < dof_handler.n_components; ++c)
            {
              const Component &component = dof_handler.discretization.components[c];
              targets.add(dof_handler, dof_handler.dof({block.patch, field, c, node}), list.size());
              list.push_back({point, patch.region, component, factor * amplitude[component.axis]});
            }
      });
    }
  values.resize(list.size());
}

template <int dim>
void
ExactWalls<dim>::distribute(State &state)
{
  const double time = static_cast<double>(state.step) * time_step;
  const Complex factor = std::exp(solution.rate.value_or(0) * time);
  std::transform(list.begin(), list.end(), values.begin(), [&](const Value &v) {
    return v.component.of(solution.rate
                            ? factor * v.amplitude
                            : solution.value(v.point, v.region, time)[v.component.axis]);
  });
  targets.assign(values.data(), state);
}

template class ExactWalls<1>;
template class ExactWalls<2>;
template class ExactWalls<3>;
} // namespace Polariton::internal
