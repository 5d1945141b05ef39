#ifndef polariton_differences_kernel_neighbours_h
#define polariton_differences_kernel_neighbours_h

#include "differences/kernel/pack.h"

#include <utility>

namespace Polariton::internal::Kernel
{
/**
 * Moves along a row of packs. Given the pack after the present one, sum() returns for each lane of
 * the present one the sum of the values @p step lanes before and after it, and moves on.
 */
template <typename Number, int step>
class Neighbours;

template <int step>
class Neighbours<WidePack, step>
{
public:
  Neighbours(const WidePack before, const WidePack here)
    : before(before)
    , here(here)
  {
  }

  WidePack
  sum(const WidePack after)
  {
    const WidePack result =
      __builtin_shufflevector(before, here, 8 - step, 9 - step, 10 - step, 11 - step, 12 - step,
                              13 - step, 14 - step, 15 - step) +
      __builtin_shufflevector(here, after, step, 1 + step, 2 + step, 3 + step, 4 + step, 5 + step,
                              6 + step, 7 + step);
    before = std::exchange(here, after);
    return result;
  }

private:
  WidePack before;
  WidePack here;
};

/// AVX2 moves only whole halves between the halves of a register, and one such move serves twice.
template <int step>
class Neighbours<Pack, step>
{
public:
  static_assert(step == 1 || step == 2);

  Neighbours(const Pack before, const Pack here)
    : behind(between(before, here))
    , here(here)
  {
  }

  Pack
  sum(const Pack after)
  {
    const Pack ahead = between(here, after);
    const Pack result = step == 2 ? behind + ahead
                                  : __builtin_shufflevector(behind, here, 1, 4, 3, 6) +
                                      __builtin_shufflevector(here, ahead, 1, 4, 3, 6);
    behind = ahead;
    here = after;
    return result;
  }

private:
  static Pack
  between(const Pack a, const Pack b)
  {
    return __builtin_shufflevector(a, b, 2, 3, 4, 5);
  }

  Pack behind;
  Pack here;
};
} // namespace Polariton::internal::Kernel

#endif
