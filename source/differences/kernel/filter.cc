#include "differences/kernel/filter.h"

#include "differences/kernel/dispatch.h"

#include <algorithm>
#include <cassert>
#include <map>

namespace Polariton::internal::Kernel
{
namespace
{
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
      assert(first >= -halo && first < grid.size[window.axis]);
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
      {
        const double factor = factors[direction.axis];
        const Offset stride = direction.stride;
        const double *weight = direction.weights.data();
        double *out = scratch + direction.first_in_scratch;
        for (const Offset line : direction.lines)
          {
            for_each_pack<Number>(0, lanes, [=](const auto i) {
              const auto value = [=](const Offset j) {
                return (i + j * stride).read(u + line) + factor * (i + j * stride).read(v + line);
              };
              i.write(out, i.read(weight) * third_difference(value));
            });
            weight += lanes;
            out += lanes;
          }
      }

    for (std::size_t n = 0; n < lines.size(); ++n)
      for_each_pack<Number>(0, lanes, [&, line = lines[n]](const auto i) {
        Number sum = {};
        for (const Direction &direction : directions)
          sum -= third_difference(
            [&](const int back) { return i.read(scratch + direction.sources[n][back]); });
        sum *= i.read(&inverse_volumes[n * lanes]);
        for (const auto [distance, factor] : targets)
          (i + distance).write(u + line, (i + distance).read(u + line) + factor * sum);
      });
  });
}
} // namespace Polariton::internal::Kernel
