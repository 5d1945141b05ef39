#include "differences/grid/dof_handler.h"

namespace Polariton::internal
{
namespace
{
/// With fewer nodes than this, a thread spends more time waiting than it saves.
constexpr std::size_t least_nodes_for_a_thread = 6000;

template <int dim>
Block
make_block(const Patch<dim> &patch, const Box &stepped)
{
  Block block{};
  block.stepped = block.owned = stepped;
  block.grid = Kernel::Grid(dim, stepped.size());
  const Box all = patch.nodes().grown(2, dim);
  for (int axis = 0; axis < dim; ++axis)
    if (patch.boundary[axis][0] != Boundary::periodic)
      {
        if (stepped.begin[axis] == patch.stepped().begin[axis])
          block.owned.begin[axis] = all.begin[axis];
        if (stepped.end[axis] == patch.stepped().end[axis])
          block.owned.end[axis] = all.end[axis];
      }

  for (int j = stepped.begin[1]; j < stepped.end[1] && !patch.outside_holes.empty(); ++j)
    {
      auto &row = block.grid.spans.emplace_back();
      for (const auto &[begin, end] : patch.outside_holes[j])
        if (begin < stepped.end[0] && end > stepped.begin[0])
          row.push_back({std::max(begin, stepped.begin[0]) - stepped.begin[0],
                         std::min(end, stepped.end[0]) - stepped.begin[0]});
    }
  return block;
}
} // namespace

template <int dim>
DoFHandler<dim>::DoFHandler(const Discretization<dim> &discretization,
                            const int n_auxiliary_fields,
                            MPI_Comm mpi_communicator,
                            const unsigned int most_threads)
  : discretization(discretization)
{
  communicator = mpi_communicator;
  rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  n_threads =
    std::clamp<std::size_t>(discretization.layout.n_nodes() / n_ranks / least_nodes_for_a_thread, 1,
                            dealii::Utilities::MPI::min(most_threads, communicator));
  n_components = discretization.components.size();
  n_auxiliary = n_auxiliary_fields;
  pieces = partition(discretization, n_ranks, n_threads);
  are_threads_apart = pieces.are_workers_apart;

  for (unsigned int p = 0; p < pieces.cuts.size(); ++p)
    {
      auto &phase = phases.emplace_back();
      if constexpr (dim > 1)
        for (int axis = 0; axis < dim; ++axis)
          phase[axis] =
            discretization.wavenumber *
            (patch(p).position(shifted({}, axis, patch(p).cells[axis])) - patch(p).position({}))[1];

      first_block.push_back(blocks.size());
      blocks_of(pieces.cuts[p]).for_each([&](const Index &place) {
        Block block = make_block(patch(p), nodes_of(pieces.cuts[p], place));
        block.patch = p;
        block.rank = pieces.worker[blocks.size()] / n_threads;
        block.thread = pieces.worker[blocks.size()] % n_threads;
        block.n_values = discretization.stepper(p).n_values();
        block.first_dof = n_dofs;
        n_dofs += block.grid.length * n_components * (block.n_values + n_auxiliary);
        local_begin = block.rank < rank ? n_dofs : local_begin;
        local_end = block.rank <= rank ? n_dofs : local_end;
        if (block.rank == rank)
          local_blocks.push_back(blocks.size());
        blocks.push_back(std::move(block));
      });
    }
}

template <int dim>
const Patch<dim> &
DoFHandler<dim>::patch(const unsigned int number) const
{
  return discretization.layout.patches[number];
}

template <int dim>
const Block &
DoFHandler<dim>::owner(const unsigned int patch, const Index &node) const
{
  const auto &cuts = pieces.cuts[patch];
  Index place{};
  for (int axis = 0; axis < dim; ++axis)
    {
      const auto inner = cuts[axis].begin() + 1;
      place[axis] =
        static_cast<int>(std::upper_bound(inner, cuts[axis].end() - 1, node[axis]) - inner);
    }
  return blocks[first_block[patch] + blocks_of(cuts).number(place)];
}

template <int dim>
DoFIndex
DoFHandler<dim>::dof(const Variable &variable) const
{
  const Block &block = owner(variable.patch, variable.node);
  return first_dof(block, variable.field, variable.component) + block.offset(variable.node);
}

template <int dim>
Image
DoFHandler<dim>::image(const unsigned int p, const int axis, const int index) const
{
  const int cells = patch(p).cells[axis];
  if (index > 0 && index < cells)
    return {index, 0, {}, false};

  const Boundary end = patch(p).boundary[axis][index <= 0 ? 0 : 1];
  if (end == Boundary::periodic)
    {
      const int own = patch(p).wrapped(shifted({}, axis, index))[axis];
      return {own, (index - own) / cells, {}, false};
    }
  if (end == Boundary::conductor || end == Boundary::magnetic)
    return {index <= 0 ? -index : 2 * cells - index, 0, end, index < 0 || index > cells};
  return {index, 0, {}, false};
}

template <int dim>
std::array<std::pair<unsigned int, double>, 2>
DoFHandler<dim>::symmetry(const unsigned int patch,
                          const std::array<Image, dim> &images,
                          const unsigned int component) const
{
  const auto [along, imaginary] = discretization.components[component];
  double sign = 1;
  double phase = 0;
  for (int axis = 0; axis < dim; ++axis)
    {
      // A conductor makes the tangential components odd, and a magnetic wall the normal one.
      if (images[axis].wall && (*images[axis].wall == Boundary::conductor) == (along != axis))
        sign *= images[axis].reflected ? -1 : 0;
      phase += images[axis].periods * phases[patch][axis];
    }
  if (phase == 0)
    return {{{component, sign}, {component, 0}}};
  return {{{component, sign * std::cos(phase)},
           {discretization.find_component(along, !imaginary).value(),
            (imaginary ? sign : -sign) * std::sin(phase)}}};
}

template <int dim>
SparseRow
DoFHandler<dim>::resolve(const Form &form) const
{
  SparseRow terms;
  terms.reserve(form.terms.size());
  for (auto [variable, weight] : form.terms)
    {
      std::array<Image, dim> images{};
      for (int axis = 0; axis < dim; ++axis)
        {
          images[axis] = image(variable.patch, axis, variable.node[axis]);
          variable.node[axis] = images[axis].index;
        }
      for (const auto &[component, factor] : symmetry(variable.patch, images, variable.component))
        if (factor != 0)
          terms.emplace_back(dof({variable.patch, variable.field, component, variable.node}),
                             factor * weight);
    }

  // A stable sort adds the weights in an order that does not depend on the partition.
  std::stable_sort(terms.begin(), terms.end(),
                   [](const auto &a, const auto &b) { return a.first < b.first; });
  SparseRow row;
  for (const auto &[index, weight] : terms)
    if (!row.empty() && row.back().first == index)
      row.back().second += weight;
    else
      row.emplace_back(index, weight);
  row.erase(std::remove_if(row.begin(), row.end(), [](const auto &t) { return t.second == 0; }),
            row.end());
  return row;
}

template class DoFHandler<1>;
template class DoFHandler<2>;
template class DoFHandler<3>;
} // namespace Polariton::internal
