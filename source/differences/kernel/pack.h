#ifndef polariton_differences_kernel_pack_h
#define polariton_differences_kernel_pack_h

#include "differences/kernel/dispatch.h"

#include <cstdint>
#include <cstring>

namespace Polariton::internal::Kernel
{
/**
 * Four doubles that are computed together. Left to vectorise a wide stencil by itself, GCC keeps
 * one pointer for each of its nodes and runs out of registers.
 */
using Pack = double __attribute__((vector_size(4 * sizeof(double))));

/// Eight of them. This pays only where one register holds them all.
using WidePack = double __attribute__((vector_size(8 * sizeof(double))));

/// A place in a row: one node, or as many as a Pack holds.
template <typename Number>
struct Place
{
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the two types may be the same
  static constexpr Offset width = sizeof(Number) / sizeof(double);

  Number
  read(const double *const row) const
  {
    Number value;
    std::memcpy(&value, row + index, sizeof(value));
    return value;
  }

  void
  write(double *const row, const Number value) const
  {
    std::memcpy(row + index, &value, sizeof(value));
  }

  /// The address may lie beyond the array, so it is not formed as a pointer into it.
  void
  prefetch(const double *const row) const
  {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void *>(reinterpret_cast<std::uintptr_t>(row) +
                                                      index * sizeof(double)));
  }

  Place
  operator+(const Offset steps) const
  {
    return {index + steps};
  }

  Place
  operator-(const Offset steps) const
  {
    return {index - steps};
  }

  Offset index;
};

inline constexpr int pack_size = Place<Pack>::width;

/// Call `action(place)` from @p begin to at least @p end, in whole packs.
template <typename Number = Pack, typename Action>
void
for_each_pack(const Offset begin, const Offset end, const Action action)
{
  for (Offset i = begin; i < end; i += Place<Number>::width)
    action(Place<Number>{i});
}

/// The same, but ending exactly at @p end.
template <typename Action>
void
for_each_place(const Offset begin, const Offset end, const Action action)
{
  const Offset rest = end - (end - begin) % pack_size;
  for_each_pack(begin, rest, action);
  for_each_pack<double>(rest, end, action);
}
} // namespace Polariton::internal::Kernel

#endif
