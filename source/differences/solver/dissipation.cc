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

  /// Whether the windows along an axis run along an interface.
  bool
  is_tangential(const int axis) const
  {
    return patch.outside_holes.empty() && axis != normal;
  }

  /// Those that cover a node of the zones of a block.
  std::vector<Kernel::Filter::Window>
  all_in(const Box &block, const std::vector<Box> &zones) const
  {
    std::vector<Kernel::Filter::Window> windows;
    for (const Box &zone : zones)
      for (int axis = 0; axis < dim; ++axis)
        Box{shifted(zone.begin, axis, -3), zone.end}.for_each([&](const Index &node) {
          if (const double value = weight(node, axis); value != 0)
            windows.push_back(
              {axis,
               {{node[0] - block.begin[0], node[1] - block.begin[1], node[2] - block.begin[2]}},
               value});
        });
    return windows;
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
      }
    else
      boxes.push_back(bounds_of_near_nodes(block));
    const auto is_empty = [](const Box &box) { return box.n_nodes() == 0; };
    boxes.erase(std::remove_if(boxes.begin(), boxes.end(), is_empty), boxes.end());
    return boxes;
  }

private:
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
  bounds_of_near_nodes(const Box &block) const
  {
    Box bounds = {block.end, block.begin};
    block.for_each([&](const Index &node) {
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
      const std::vector<Box> zones =
        Windows<dim>(dof_handler.discretization, block.patch).zones(block.stepped);
      if (!zones.empty())
        add_filters(dof_handler, b, zones);
      for (const Box &zone : zones)
        {
          for (const int field : {Field::current, Field::previous})
            field_requests.push_back({b, zone.grown(Kernel::halo, dim), field});
          for (const auto &[field, targets] : blocks[b].resonances)
            resonance_requests.push_back({b, zone.grown(Kernel::halo, dim), field});
        }
    }
  has_filters = !field_requests.empty();
  has_resonances = !resonance_requests.empty();
  halo.emplace(dof_handler, field_requests);
  resonance_halo.emplace(dof_handler, resonance_requests);
}

template <int dim>
void
Dissipation::add_filters(const DoFHandler<dim> &dof_handler,
                         const unsigned int block_number,
                         const std::vector<Box> &zones)
{
  const Block &block = dof_handler.blocks[block_number];
  const Windows<dim> windows(dof_handler.discretization, block.patch);
  const auto volume = [&](Index node) {
    for (int axis = 0; axis < dim; ++axis)
      node[axis] += block.stepped.begin[axis];
    return dof_handler.patch(block.patch).metric(node).volume;
  };
  const auto distance = [&](const int from, const int to, const int parity) {
    return static_cast<Kernel::Offset>(dof_handler.first_dof(block, to, 0, parity) -
                                       dof_handler.first_dof(block, from, 0, parity));
  };

  // The result is added to the acceleration of the step, so the convolution states see it too.
  BlockFilters &own = blocks[block_number];
  std::vector<Kernel::Filter::Window> list = windows.all_in(block.stepped, zones);
  own.of_field.emplace(block.grid, list, volume);
  for (int axis = 0; axis < dim; ++axis)
    own.factors[axis] = windows.is_tangential(axis) ? stiffness - 1 : -1;
  const Stepper &stepper = dof_handler.discretization.stepper(block.patch);
  for (int field = 0; field < block.n_values; ++field)
    for (int parity = 0; parity < 2 && stepper.from_drive[field] != 0; ++parity)
      own.targets[parity].push_back(
        {distance(Field::current, field, parity), stepper.mass * stepper.from_drive[field]});

  // At its resonance a term rings with hardly any E. The sum of its two states is its current.
  for (const int field : resonances_to_filter(dof_handler.discretization, block.patch))
    own.resonances.emplace_back(
      field,
      Targets{{0, 1}, {distance(field, Field::load, 0), 1}, {distance(field, field + 1, 0), -1}});
  const auto is_normal = [&](const auto &window) { return !windows.is_tangential(window.axis); };
  list.erase(std::remove_if(list.begin(), list.end(), is_normal), list.end());
  if (!own.resonances.empty())
    own.of_resonances.emplace(block.grid, list, volume);

  // The filter of the resonances has only some of the windows.
  Kernel::AlignedVector &memory = scratch[block.thread];
  memory.resize(std::max<std::size_t>(memory.size(), own.of_field->scratch_size()));
}

void
Dissipation::apply(Worker &worker, State &state)
{
  const Numbering &numbering = state.numbering;
  halo->fill(worker, state);
  if (has_filters)
    {
      numbering.for_each_block_of(worker, [&](const unsigned int b) { filter_field(b, state); });
      worker.meet_neighbours();
    }
  resonance_halo->fill(worker, state);
  if (has_resonances)
    {
      numbering.for_each_block_of(worker,
                                  [&](const unsigned int b) { filter_resonances(b, state); });
      worker.meet_neighbours();
    }
}

void
Dissipation::filter_field(const unsigned int block_number, State &state)
{
  const Block &block = state.numbering.blocks[block_number];
  const BlockFilters &own = blocks[block_number];
  for (unsigned int c = 0; c < state.numbering.n_components && own.of_field; ++c)
    own.of_field->apply(state.array(block, Field::current, c), own.factors,
                        state.array(block, Field::previous, c), own.targets[state.parity()],
                        scratch[block.thread].data());
}

void
Dissipation::filter_resonances(const unsigned int block_number, State &state)
{
  const Block &block = state.numbering.blocks[block_number];
  const BlockFilters &own = blocks[block_number];
  for (unsigned int c = 0; c < state.numbering.n_components; ++c)
    for (const auto &[field, targets] : own.resonances)
      own.of_resonances->apply(state.array(block, field, c), {}, state.array(block, field, c),
                               targets, scratch[block.thread].data());
}

template Dissipation::Dissipation(const DoFHandler<1> &);
template Dissipation::Dissipation(const DoFHandler<2> &);
template Dissipation::Dissipation(const DoFHandler<3> &);
} // namespace Polariton::internal
