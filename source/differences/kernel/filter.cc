#include "differences/kernel/filter.h"

#include "base/assertion.h"
#include "differences/kernel/dispatch.h"

#include <algorithm>
#include <map>

namespace Polariton::internal::Kernel
{
namespace
{
/// How many cache lines ahead of a loop memory is asked for.
constexpr std::size_t lookahead = 16;

/// Values on some cache lines, by the offset of each line.
using Lines = std::map<Offset, std::array<double, lanes>>;

double &
entry(Lines &lines, const Offset node)
{
  return lines[round_down(node)][node - round_down(node)];
}

void
flatten(const Lines &lines, std::vector<Offset> &offsets, AlignedVector &values)
{
  for (const auto &[offset, line] : lines)
    {
      offsets.push_back(offset);
      values.insert(values.end(), line.begin(), line.end());
    }
}

template <typename Value>
auto
third_difference(const Value &value)
{
  return (value(3) - value(0)) - 3 * (value(2) - value(1));
}
} // namespace

Filter::Filter(const Grid &grid,
               const std::vector<Window> &windows,
               const std::function<double(const std::array<int, 3> &)> &volume)
{
  Lines covered;
  for (const Window &window : windows)
    {
      const int first = window.first_node[window.axis];
      ASSERT(first >= -halo && first < grid.size[window.axis]);
      std::array<int, 3> node = window.first_node;
      for (int &i = node[window.axis] = std::max(first, 0);
           i < std::min(first + window_size, grid.size[window.axis]); ++i)
        if (double &inverse = entry(covered, grid.offset({}, node)); inverse == 0)
          inverse = 1 / volume(node);
    }
  flatten(covered, lines, inverse_volumes);

  for (int axis = 0; axis < grid.dim; ++axis)
    if (std::any_of(windows.begin(), windows.end(), [&](const auto &w) { return w.axis == axis; }))
      {
        directions.push_back(direction_of(grid, windows, axis));
        n_scratch += static_cast<Offset>(directions.back().weights.size());
      }
}

Filter::Direction
Filter::direction_of(const Grid &grid, const std::vector<Window> &windows, const int axis) const
{
  Lines weights;
  for (const Window &window : windows)
    if (window.axis == axis)
      entry(weights, grid.offset({}, window.first_node)) = window.weight;

  // Along a row, the windows that start a few nodes back are read across two lines.
  if (axis == 0)
    for (const Offset line : lines)
      {
        weights.try_emplace(line - lanes);
        weights.try_emplace(line);
      }

  Direction result = {axis, grid.stride[axis], {}, {}, n_scratch, {}};
  flatten(weights, result.lines, result.weights);
  for (const Offset line : lines)
    {
      auto &sources = result.sources.emplace_back();
      for (int back = 0; back < window_size; ++back)
        if (const Offset first = line - back * result.stride; weights.count(round_down(first)) > 0)
          {
            const Offset number =
              std::lower_bound(result.lines.begin(), result.lines.end(), round_down(first)) -
              result.lines.begin();
            sources[back] = n_scratch + number * lanes + (first - round_down(first));
          }
    }
  return result;
}

Offset
Filter::scratch_size() const
{
  return n_scratch;
}

template <typename Number>
void
Filter::Direction::weigh(const double *const u,
                         const double factor,
                         const double *const v,
                         double *const scratch) const
{
  const Offset step = stride;
  const double *weight = weights.data();
  double *out = scratch + first_in_scratch;
  const std::size_t last = lines.size() - 1;
  for (std::size_t n = 0; n <= last; ++n, weight += lanes, out += lanes)
    {
      const Place<Number> ahead = {lines[std::min(n + lookahead, last)] + (window_size - 1) * step};
      ahead.prefetch(u);
      ahead.prefetch(v);
      for_each_pack<Number>(0, lanes, [=, line = lines[n]](const auto i) {
        const auto value = [=](const Offset j) {
          return (i + j * step).read(u + line) + factor * (i + j * step).read(v + line);
        };
        i.write(out, i.read(weight) * third_difference(value));
      });
    }
}

template <typename Number, int n_directions>
void
Filter::add_to(double *const u, const std::vector<Target> &targets, double *const scratch) const
{
  constexpr Offset width = Place<Number>::width;
  constexpr Offset n_packs = lanes / width;
  for (std::size_t n = 0; n < lines.size(); ++n)
    {
      Number sums[n_packs] = {}; // NOLINT(*-avoid-c-arrays): keeps a pack's attributes
      for (int d = 0; d < n_directions; ++d)
        for (Offset p = 0; p < n_packs; ++p)
          sums[p] -= third_difference([&](const int back) {
            return Place<Number>{p * width}.read(scratch + directions[d].sources[n][back]);
          });
      for (Offset p = 0; p < n_packs; ++p)
        sums[p] *= Place<Number>{p * width}.read(&inverse_volumes[n * lanes]);
      for (const auto [distance, factor] : targets)
        for (Offset p = 0; p < n_packs; ++p)
          {
            const Place<Number> i = {lines[n] + distance + p * width};
            i.write(u, i.read(u) + factor * sums[p]);
          }
    }
}

void
Filter::apply(double *const u,
              const std::array<double, 3> &factors,
              const double *const v,
              const std::vector<Target> &targets,
              double *const scratch) const
{
  dispatch([&](auto pack) {
    using Number = decltype(pack);
    std::fill_n(scratch, lanes, 0.);
    for (const Direction &direction : directions)
      direction.weigh<Number>(u, factors[direction.axis], v, scratch);
    if (directions.size() == 1)
      add_to<Number, 1>(u, targets, scratch);
    else if (directions.size() == 2)
      add_to<Number, 2>(u, targets, scratch);
    else if (directions.size() == 3)
      add_to<Number, 3>(u, targets, scratch);
  });
}
} // namespace Polariton::internal::Kernel
