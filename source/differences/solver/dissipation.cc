#include "differences/solver/dissipation.h"

namespace Polariton::internal
{
namespace
{
/// The share of the shortest wave's rate of change that one axis removes in a step.
constexpr double flat_strength = 0.2;

/// The same on overlapping grids, over the Courant number, where that is more.
constexpr double curved_strength = 0.65;

/// Along an interface the filter also sees this share of E, so that it reaches static modes.
constexpr double stiffness = 0.1;

/// At a flat interface, windows along the normal end at line 8, and the others lie on lines 0 to 4.
constexpr int last_normal_line = 8;
constexpr int last_tangential_line = 4;

/// Where the dissipation acts on one patch, and how strongly.
template <int dim>
class Windows
{
public:
  Windows(const Discretization<dim> &discretization, const unsigned int p)
    : patch(discretization.layout.patches[p])
    , light_step(discretization.time_step /
                 std::sqrt(discretization.layout.material(p).permittivity *
                           discretization.layout.material(p).permeability))
    , is_flat(!patch.is_mapped() && patch.outside_holes.empty())
    , normal(patch.is_mapped() ? dim - 1 : 0)
  {
  }

  /// The axes whose windows run along an interface, or else the others.
  std::vector<int>
  axes(const bool tangential) const
  {
    std::vector<int> result;
    for (int axis = 0; axis < dim; ++axis)
      if (tangential == (patch.outside_holes.empty() && axis != normal))
        result.push_back(axis);
    return result;
  }

  /// Disjoint boxes that hold every node that a window covers.
  std::vector<Box>
  zones(const Box &block) const
  {
    std::vector<Box> boxes;
    if (is_flat)
      {
        Box rest = block;
        for (const int side : {0, 1})
          if (patch.boundary[0][side] == Boundary::interface)
            {
              Box strip = rest;
              if (side == 0)
                rest.begin[0] = std::max(rest.begin[0], strip.end[0] = last_normal_line + 1);
              else
                strip.begin[0] = patch.cells[0] - last_normal_line;
              boxes.push_back(strip & (side == 0 ? block : rest));
            }
        return boxes;
      }

    constexpr int tile = 96;
    for (int j = block.begin[1]; j < block.end[1]; j += tile)
      for (int i = block.begin[0]; i < block.end[0]; i += tile)
        boxes.push_back(bounds_of_near_nodes(block & Box{{{i, j, 0}}, {{i + tile, j + tile, 1}}}));
    return boxes;
  }

  /// Of the window from this node on, with the volume of a cell.
  double
  weight(const Index &first, const int axis) const
  {
    double sum = 0;
    for (int i = 0; i < 4; ++i)
      {
        const Index node = mirrored(shifted(first, axis, i));
        if (!patch.is_active(node) || !is_near(node))
          return 0;
        const Metric<dim> metric = patch.metric(node);
        sum += metric.volume *
               std::max(flat_strength,
                        is_flat ? 0 : curved_strength * light_step * metric.gradient[axis].norm());
      }

    // The nearer to the interface a window along the normal starts, the larger the error of third
    // order that it leaves. A thin film has no room to keep away.
    const bool is_thin = patch.boundary[normal][0] != Boundary::overlap &&
                         patch.boundary[normal][1] != Boundary::overlap && patch.cells[normal] < 12;
    const int span = axis == normal ? 3 : 0;
    double count = is_flat ? 0 : 1;
    for (const int side : {0, 1})
      if (patch.boundary[normal][side] == Boundary::interface)
        {
          const int nearest =
            side == 0 ? first[normal] : patch.cells[normal] - first[normal] - span;
          if (axis == normal && nearest < (is_thin ? 1 : 2))
            return 0;
          if (is_flat &&
              nearest + span <= (axis == normal ? last_normal_line : last_tangential_line))
            ++count;
        }
    return count * sum / (4 * 64);
  }

private:
  /// Windows pass through mirror walls, so that a symmetric field does not notice them, and
  /// through exact ones, whose ghosts are known.
  Index
  mirrored(Index node) const
  {
    for (int axis = 0; axis < dim; ++axis)
      if (const Boundary end = patch.boundary[axis][node[axis] <= 0 ? 0 : 1];
          end == Boundary::conductor || end == Boundary::magnetic)
        node[axis] = patch.cells[axis] - std::abs(patch.cells[axis] - std::abs(node[axis]));
      else if (end == Boundary::exact)
        node[axis] =
          std::clamp(node[axis], patch.stepped().begin[axis], patch.stepped().end[axis] - 1);
    return node;
  }

  bool
  is_near(const Index &node) const
  {
    return !contains(patch.far_from_holes, patch.wrapped(node)) &&
           patch.physical().contains(patch.wrapped(node));
  }

  Box
  bounds_of_near_nodes(const Box &tile) const
  {
    Box bounds = {tile.end, tile.begin};
    tile.for_each([&](const Index &node) {
      if (is_near(node) && patch.is_active(node))
        for (int axis = 0; axis < 3; ++axis)
          {
            bounds.begin[axis] = std::min(bounds.begin[axis], node[axis]);
            bounds.end[axis] = std::max(bounds.end[axis], node[axis] + 1);
          }
    });
    return bounds;
  }

  const Patch<dim> &patch;
  double light_step;
  bool is_flat;
  int normal;
};

template <int dim>
Kernel::Filter
make_filter(const Windows<dim> &windows,
            const Patch<dim> &patch,
            const Block &block,
            const Box &zone,
            const std::vector<int> &axes)
{
  Kernel::Filter filter(block.grid, zone.size(), axes);
  const auto place = [&](const Index &node) {
    return filter.grid.origin + filter.grid.offset(zone.begin, node);
  };
  zone.for_each(
    [&](const Index &node) { filter.inverse_volume[place(node)] = 1 / patch.metric(node).volume; });
  for (const int axis : axes)
    Box{shifted(zone.begin, axis, -3), zone.end}.for_each(
      [&](const Index &node) { filter.weight[axis][place(node)] = windows.weight(node, axis); });
  return filter;
}

template <int dim>
std::vector<int>
resonances_to_filter(const Discretization<dim> &discretization, const unsigned int patch)
{
  for (const Interface &interface : discretization.layout.interfaces)
    for (const Face &face : interface.faces)
      if (interface.has_sharp_resonance && face.patch == patch && dim > 1)
        return discretization.stepper(patch).resonant_states;
  return {};
}
} // namespace

template <int dim>
Dissipation::Dissipation(const DoFHandler<dim> &dof_handler)
  : blocks(dof_handler.blocks.size())
  , scratch(dof_handler.n_threads)
{
  std::vector<Halo::Request> field_requests;
  std::vector<Halo::Request> resonance_requests;
  for (const unsigned int b : dof_handler.local_blocks)
    {
      const Block &block = dof_handler.blocks[b];
      const Windows<dim> windows(dof_handler.discretization, block.patch);
      BlockZones &own = blocks[b];
      own.stepper = &dof_handler.discretization.stepper(block.patch);
      own.resonances = resonances_to_filter(dof_handler.discretization, block.patch);
      has_resonances = has_resonances || !own.resonances.empty();
      for (const Box &zone : windows.zones(block.stepped))
        {
          if (zone.n_nodes() == 0)
            continue;
          for (const bool tangential : {false, true})
            if (const std::vector<int> axes = windows.axes(tangential); !axes.empty())
              own.zones.push_back(
                {block.offset(zone.begin), tangential,
                 make_filter(windows, dof_handler.patch(block.patch), block, zone, axes)});

          std::vector<double> &memory = scratch[block.thread];
          memory.resize(
            std::max<std::size_t>(memory.size(), own.zones.back().filter.scratch_size()));
          has_zones = true;
          for (const int field : {Field::current, Field::previous})
            field_requests.push_back({b, zone.grown(Kernel::halo, dim), field});
          for (const int field : own.resonances)
            resonance_requests.push_back({b, zone.grown(Kernel::halo, dim), field});
        }
    }
  halo.emplace(dof_handler, field_requests);
  resonance_halo.emplace(dof_handler, resonance_requests);
}

void
Dissipation::apply(State &state)
{
  halo->fill(state);
  if (has_zones)
    state.numbering.for_each_local_block([&](const unsigned int b) { filter_field(b, state); });
  resonance_halo->fill(state);
  if (has_resonances)
    state.numbering.for_each_local_block(
      [&](const unsigned int b) { filter_resonances(b, state); });
}

/// The result is added to the acceleration of the step, so the convolution states see it too.
void
Dissipation::filter_field(const unsigned int block_number, State &state)
{
  const Block &block = state.numbering.blocks[block_number];
  BlockZones &own = blocks[block_number];
  for (unsigned int c = 0; c < state.numbering.n_components && !own.zones.empty(); ++c)
    {
      for (auto &[first_node, is_tangential, filter] : own.zones)
        filter.evaluate(
          state.array(block, Field::current, c) + first_node, is_tangential ? stiffness - 1 : -1,
          state.array(block, Field::previous, c) + first_node, scratch[block.thread].data());
      for (int field = 0; field < block.n_values; ++field)
        if (const double factor = own.stepper->mass * own.stepper->from_drive[field]; factor != 0)
          for (const Zone &zone : own.zones)
            zone.filter.add_to(state.array(block, field, c) + zone.first_node, factor);
    }
}

/// At its resonance a term rings with hardly any E. The sum of its two states is its current.
void
Dissipation::filter_resonances(const unsigned int block_number, State &state)
{
  const Block &block = state.numbering.blocks[block_number];
  BlockZones &own = blocks[block_number];
  for (unsigned int c = 0; c < state.numbering.n_components; ++c)
    for (const int field : own.resonances)
      {
        double *const first = state.array(block, field, c);
        for (auto &[first_node, is_tangential, filter] : own.zones)
          if (is_tangential)
            filter.evaluate(first + first_node, 0, first + first_node,
                            scratch[block.thread].data());
        for (const auto &[first_node, is_tangential, filter] : own.zones)
          if (is_tangential)
            {
              filter.add_to(first + first_node, 1);
              filter.add_to(state.array(block, Field::load, c) + first_node, 1);
              filter.add_to(state.array(block, field + 1, c) + first_node, -1);
            }
      }
}

template Dissipation::Dissipation(const DoFHandler<1> &);
template Dissipation::Dissipation(const DoFHandler<2> &);
template Dissipation::Dissipation(const DoFHandler<3> &);
} // namespace Polariton::internal
