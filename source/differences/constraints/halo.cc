#include "differences/constraints/halo.h"

namespace Polariton::internal
{
namespace
{
/// Consecutive indices along one axis whose images are consecutive too, and in one block.
struct Segment
{
  int begin;
  int length;
  Image image;
};

template <int dim>
std::vector<Segment>
segments(const DoFHandler<dim> &dof_handler, const Block &block, const Box &nodes, const int axis)
{
  if (axis >= dim)
    return {{0, 1, {0, 0, {}, false}}};

  const auto kind = [&](const Image &image) {
    Index node = block.stepped.begin;
    node[axis] = image.index;
    return std::tuple(&dof_handler.owner(block.patch, node), image.periods, image.wall,
                      image.reflected);
  };
  std::vector<Segment> result;
  for (int i = nodes.begin[axis]; i < nodes.end[axis]; ++i)
    {
      const Image image = dof_handler.image(block.patch, axis, i);
      if (result.empty() || kind(image) != kind(result.back().image))
        result.push_back({i, 0, image});
      ++result.back().length;
    }
  return result;
}
} // namespace

template <int dim>
Halo::Halo(const DoFHandler<dim> &dof_handler, const std::vector<Request> &requests)
  : numbering(dof_handler)
  , copies(numbering.blocks.size())
  , has_arrivals(numbering.blocks.size())
{
  std::vector<DoFIndex> remote_dofs;
  for (const Request &request : requests)
    {
      const Block &block = numbering.blocks[request.block];
      const Box nodes =
        request.nodes & dof_handler.patch(block.patch).nodes().grown(Kernel::halo, dim);
      std::array<std::vector<Segment>, 3> along;
      Box choices{};
      for (int axis = 0; axis < 3; ++axis)
        {
          along[axis] = segments(dof_handler, block, nodes, axis);
          choices.end[axis] = static_cast<int>(along[axis].size());
        }

      choices.for_each([&](const Index &choice) {
        Index to{};
        Index from{};
        Copy copy{{}, {}, {{1, 1, 1}}, block.grid.stride, {}, 0, false};
        std::array<Image, dim> images{};
        for (int axis = 0; axis < dim; ++axis)
          {
            const Segment &segment = along[axis][choice[axis]];
            to[axis] = segment.begin;
            from[axis] = segment.image.index;
            copy.size[axis] = segment.length;
            images[axis] = segment.image;
          }
        const Block &source = dof_handler.owner(block.patch, from);
        for (int axis = 0; axis < dim; ++axis)
          copy.from_stride[axis] = (images[axis].reflected ? -1 : 1) * source.grid.stride[axis];

        for (unsigned int c = 0; c < numbering.n_components; ++c)
          {
            copy.adds = false;
            for (const auto &[component, factor] : dof_handler.symmetry(block.patch, images, c))
              {
                for (const int parity : {0, 1})
                  {
                    copy.to[parity] =
                      numbering.first_dof(block, request.field, c, parity) + block.offset(to);
                    copy.from[parity] =
                      numbering.first_dof(source, request.field, component, parity) +
                      source.offset(from);
                  }
                copy.factor = factor;
                if (copy.adds ? factor != 0 : copy.to != copy.from || factor != 1)
                  add(request.block, copy, source.rank == numbering.rank, remote_dofs);
                copy.adds = true;
              }
          }
      });
    }

  import.emplace(numbering, remote_dofs);
  for (std::size_t i = 0; i < arrivals.size(); ++i)
    arrivals[i].from = {{import->position(remote_dofs[i], 0), import->position(remote_dofs[i], 1)}};
}

void
Halo::add(const unsigned int block,
          const Copy &copy,
          const bool is_local,
          std::vector<DoFIndex> &remote_dofs)
{
  const auto local = [&](const Places &places, const Kernel::Offset offset) {
    return Places{
      {places[0] + offset - numbering.local_begin, places[1] + offset - numbering.local_begin}};
  };
  if (is_local)
    {
      copies[block].push_back(copy);
      copies[block].back().to = local(copy.to, 0);
      copies[block].back().from = local(copy.from, 0);
      has_copies = true;
      return;
    }

  has_arrivals[block] = true;
  Box{{}, copy.size}.for_each([&](const Index &node) {
    const auto offset = [&](const auto &stride) {
      return node[0] * stride[0] + node[1] * stride[1] + node[2] * stride[2];
    };
    arrivals.push_back({local(copy.to, offset(copy.to_stride)), {}, copy.factor, copy.adds});
    remote_dofs.push_back(copy.from[0] + offset(copy.from_stride));
  });
}

void
Halo::run(const Copy &copy, State &state)
{
  const auto for_each_row = [copy, to = state.values + copy.to[state.parity()],
                             from = state.values + copy.from[state.parity()]](const auto action) {
    for (int k = 0; k < copy.size[2]; ++k)
      for (int j = 0; j < copy.size[1]; ++j)
        action(from + j * copy.from_stride[1] + k * copy.from_stride[2],
               to + j * copy.to_stride[1] + k * copy.to_stride[2]);
  };
  const int n = copy.size[0];
  const Kernel::Offset direction = copy.from_stride[0];
  const bool is_plain = copy.factor == 1 && !copy.adds && direction == 1;
  static_assert(Kernel::halo <= 3, "the first, middle and last value are all that a halo has");
  if (is_plain && n <= Kernel::halo)
    for_each_row([n](const double *const from, double *const to) {
      to[0] = from[0];
      to[n / 2] = from[n / 2];
      to[n - 1] = from[n - 1];
    });
  else if (is_plain)
    for_each_row([n](const double *const from, double *const to) { std::copy_n(from, n, to); });
  else
    for_each_row(
      [=, factor = copy.factor, adds = copy.adds](const double *const from, double *const to) {
        for (int i = 0; i < n; ++i)
          to[i] = (adds ? to[i] : 0) + (factor == 0 ? 0 : factor * from[i * direction]);
      });
}

void
Halo::start(Worker &worker, State &state)
{
  if (worker.leads())
    import->start(state);
  if (!has_copies && !import->is_needed())
    return;
  numbering.for_each_block_of(worker, [&](const unsigned int block) {
    for (const Copy &copy : copies[block])
      run(copy, state);
  });
  worker.meet_neighbours();
}

void
Halo::finish(Worker &worker, State &state)
{
  if (!import->is_needed())
    return;
  if (worker.leads())
    receive(state);
  worker.meet();
}

void
Halo::receive(State &state)
{
  import->finish(state);
  const int parity = state.parity();
  for (const Arrival &arrival : arrivals)
    {
      double &to = state.values[arrival.to[parity]];
      to = (arrival.adds ? to : 0) + arrival.factor * import->received[arrival.from[parity]];
    }
}

void
Halo::fill(Worker &worker, State &state)
{
  start(worker, state);
  finish(worker, state);
}

void
Halo::fill(State &state)
{
  numbering.run_team([&](Worker &worker) { fill(worker, state); });
}

bool
Halo::waits(const unsigned int block) const
{
  return has_arrivals[block];
}

std::vector<Halo::Request>
around_blocks(const Numbering &numbering, const std::vector<std::pair<int, int>> &fields_and_depths)
{
  std::vector<Halo::Request> requests;
  for (const unsigned int b : numbering.local_blocks)
    for (const auto &[field, depth] : fields_and_depths)
      if (const Block &block = numbering.blocks[b]; field < block.n_values)
        requests.push_back({b, block.stepped.grown(depth, block.grid.dim), field});
  return requests;
}

template Halo::Halo(const DoFHandler<1> &, const std::vector<Request> &);
template Halo::Halo(const DoFHandler<2> &, const std::vector<Request> &);
template Halo::Halo(const DoFHandler<3> &, const std::vector<Request> &);
} // namespace Polariton::internal
