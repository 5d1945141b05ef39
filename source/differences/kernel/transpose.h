#ifndef polariton_differences_kernel_transpose_h
#define polariton_differences_kernel_transpose_h

#include "differences/kernel/pack.h"

/// Transposes a square of doubles in registers, by swapping ever larger squares within it.
namespace Polariton::internal::Kernel
{
/// Exchange the odd groups of @p size lanes of @p a with the even groups of @p b.
template <int size>
void
swap_groups(Pack &a, Pack &b)
{
  const Pack old = a;
  if constexpr (size == 1)
    {
      a = __builtin_shufflevector(old, b, 0, 4, 2, 6);
      b = __builtin_shufflevector(old, b, 1, 5, 3, 7);
    }
  else
    {
      a = __builtin_shufflevector(old, b, 0, 1, 4, 5);
      b = __builtin_shufflevector(old, b, 2, 3, 6, 7);
    }
}

template <int size>
void
swap_groups(WidePack &a, WidePack &b)
{
  const WidePack old = a;
  if constexpr (size == 1)
    {
      a = __builtin_shufflevector(old, b, 0, 8, 2, 10, 4, 12, 6, 14);
      b = __builtin_shufflevector(old, b, 1, 9, 3, 11, 5, 13, 7, 15);
    }
  else if constexpr (size == 2)
    {
      a = __builtin_shufflevector(old, b, 0, 1, 8, 9, 4, 5, 12, 13);
      b = __builtin_shufflevector(old, b, 2, 3, 10, 11, 6, 7, 14, 15);
    }
  else
    {
      a = __builtin_shufflevector(old, b, 0, 1, 2, 3, 8, 9, 10, 11);
      b = __builtin_shufflevector(old, b, 4, 5, 6, 7, 12, 13, 14, 15);
    }
}

/// Call `write(column, values)` for each column of the square whose rows are `read(row)`.
template <typename Number, typename Read, typename Write>
void
transpose(const Read &read, const Write &write)
{
  constexpr int width = Place<Number>::width;
  Number rows[width]; // NOLINT(*-avoid-c-arrays): std::array would drop the attributes of a pack
#pragma GCC unroll 8
  for (int i = 0; i < width; ++i)
    rows[i] = read(i);
#pragma GCC unroll 8
  for (int i = 0; i < width; i += 2)
    swap_groups<1>(rows[i], rows[i + 1]);
#pragma GCC unroll 8
  for (int i = 0; i < width; ++i)
    if (i % 4 < 2)
      swap_groups<2>(rows[i], rows[i + 2]);
#pragma GCC unroll 8
  for (int i = 0; i + 4 < width; ++i)
    swap_groups<4>(rows[i], rows[i + 4]);
#pragma GCC unroll 8
  for (int i = 0; i < width; ++i)
    write(i, rows[i]);
}
} // namespace Polariton::internal::Kernel

#endif
