#include "differences/grid/interpolations.h"

#include <map>

namespace Polariton::internal
{
namespace
{
/// The local block that steps all donors, unless one of them is an image.
template <int dim>
const Block *
block_with(const DoFHandler<dim> &dof_handler, const Interpolation &donors)
{
  if (dim != 2)
    return nullptr;
  const Block &block = dof_handler.owner(donors.patch, donors.first);
  constexpr int reach = Kernel::Interpolator::width - 1;
  for (const Index &corner : {donors.first, shifted(shifted(donors.first, 0, reach), 1, reach)})
    for (int axis = 0; axis < dim; ++axis)
      if (!block.stepped.contains(corner) ||
          dof_handler.image(donors.patch, axis, corner[axis]).wall)
        return nullptr;
  return block.rank == dof_handler.rank ? &block : nullptr;
}

Form
form_of(const Interpolations::Request &request, const unsigned int component)
{
  return sum_over(request.donors.stencil, [&](const Index &node) {
    const Form value = Variable{request.donors.patch, request.field, component, node};
    return request.less ? value - Variable{request.donors.patch, *request.less, component, node}
                        : value;
  });
}
} // namespace

template <int dim>
Interpolations::Interpolations(const DoFHandler<dim> &dof_handler,
                               const std::vector<Request> &requests)
  : places(requests.size())
{
  std::map<std::tuple<const Block *, int, std::optional<int>>, std::vector<std::size_t>> members;
  std::vector<SparseRow> rows;
  std::vector<unsigned int> threads;
  for (std::size_t r = 0; r < requests.size(); ++r)
    if (const auto &[donors, field, less] = requests[r];
        const Block *const block = block_with(dof_handler, donors))
      members[{block, field, less}].push_back(r);
    else
      {
        places[r] = {rows.size(), 1};
        for (unsigned int c = 0; c < dof_handler.n_components; ++c)
          rows.push_back(dof_handler.resolve(form_of(requests[r], c)));
        threads.resize(rows.size(), dof_handler.owner(donors.patch, donors.first).thread);
      }
  scattered.emplace(dof_handler, rows, threads);

  std::size_t n_values = rows.size();
  for (const auto &[key, numbers] : members)
    {
      const auto &[block, field, less] = key;
      const std::size_t first_value = Kernel::round_up(n_values);
      Kernel::Interpolator interpolator(block->grid.stride[1]);
      const std::size_t n_places = Kernel::round_up(numbers.size());
      for (const std::size_t r : numbers)
        {
          const Interpolation &donors = requests[r].donors;
          const std::size_t place =
            interpolator.add(block->offset(donors.first), donors.factors[0], donors.factors[1]);
          places[r] = {first_value + place, n_places};
        }
      groups.push_back({block, field, less, std::move(interpolator), first_value});
      n_values = first_value + dof_handler.n_components * n_places;
    }
  values.resize(n_values);
}

unsigned int
Interpolations::position(const std::size_t request, const unsigned int component) const
{
  return places[request].first + component * places[request].second;
}

void
Interpolations::evaluate(Worker &worker, const State &state)
{
  for (const auto &[block, field, less, interpolator, first_value] : groups)
    for (unsigned int c = 0; c < state.numbering.n_components && worker.has(block->thread); ++c)
      interpolator.evaluate(state.array(*block, field, c),
                            less ? state.array(*block, *less, c) : nullptr,
                            &values[first_value + c * interpolator.n_values()]);
  scattered->evaluate(worker, state, values.data());
}

template Interpolations::Interpolations(const DoFHandler<1> &, const std::vector<Request> &);
template Interpolations::Interpolations(const DoFHandler<2> &, const std::vector<Request> &);
template Interpolations::Interpolations(const DoFHandler<3> &, const std::vector<Request> &);
} // namespace Polariton::internal
