#ifndef polariton_differences_grid_box_h
#define polariton_differences_grid_box_h

#include <algorithm>
#include <array>
#include <cstddef>

namespace Polariton::internal
{
/// The place of a node in its patch. Axes beyond the dimension hold zero.
using Index = std::array<int, 3>;

inline Index
shifted(Index node, const int axis, const int steps)
{
  node[axis] += steps;
  return node;
}

/// The nodes from @p begin up to, but not including, @p end.
struct Box
{
  Index
  size() const
  {
    return {{end[0] - begin[0], end[1] - begin[1], end[2] - begin[2]}};
  }

  std::size_t
  n_nodes() const
  {
    std::size_t n = 1;
    for (const int extent : size())
      n *= std::max(extent, 0);
    return n;
  }

  bool
  contains(const Index &node) const
  {
    for (int axis = 0; axis < 3; ++axis)
      if (node[axis] < begin[axis] || node[axis] >= end[axis])
        return false;
    return true;
  }

  /// With @p margin more nodes at both ends of the first @p dim axes.
  Box
  grown(const int margin, const int dim) const
  {
    Box result = *this;
    for (int axis = 0; axis < dim; ++axis)
      {
        result.begin[axis] -= margin;
        result.end[axis] += margin;
      }
    return result;
  }

  Box
  operator&(const Box &other) const
  {
    Box result{};
    for (int axis = 0; axis < 3; ++axis)
      {
        result.begin[axis] = std::max(begin[axis], other.begin[axis]);
        result.end[axis] = std::min(end[axis], other.end[axis]);
      }
    return result;
  }

  /// The nodes at one index along an axis, which may lie outside the box.
  Box
  slice(const int axis, const int index) const
  {
    Box result = *this;
    result.begin[axis] = index;
    result.end[axis] = index + 1;
    return result;
  }

  /// The number of a node when axis 0 runs fastest.
  std::size_t
  number(const Index &node) const
  {
    std::size_t n = 0;
    for (int axis = 2; axis >= 0; --axis)
      n = n * (end[axis] - begin[axis]) + (node[axis] - begin[axis]);
    return n;
  }

  template <typename Action>
  void
  for_each(const Action &action) const
  {
    for (int k = begin[2]; k < end[2]; ++k)
      for (int j = begin[1]; j < end[1]; ++j)
        for (int i = begin[0]; i < end[0]; ++i)
          action(Index{{i, j, k}});
  }

  /// Call `action(first node)` for each row along axis 0.
  template <typename Action>
  void
  for_each_row(const Action &action) const
  {
    if (end[0] > begin[0])
      slice(0, begin[0]).for_each(action);
  }

  Index begin;
  Index end;
};
} // namespace Polariton::internal

#endif
