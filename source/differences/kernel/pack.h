#ifndef polariton_differences_kernel_pack_h
#define polariton_differences_kernel_pack_h

#include "differences/kernel/aligned.h"

#include <array>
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

  /// Unlike after a memcpy(), the compiler knows that writing this changes only doubles.
  // NOLINTNEXTLINE(modernize-use-using): an alias would drop the attribute
  typedef Number InMemory __attribute__((aligned(alignof(double))));

  Number
  read(const double *const row) const
  {
    return *reinterpret_cast<const InMemory *>(row + index);
  }

  void
  write(double *const row, const Number value) const
  {
    *reinterpret_cast<InMemory *>(row + index) = value;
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

/// A place at an end of a run of nodes. Writing keeps the values of the nodes outside the run.
template <typename Number>
struct PartialPlace : Place<Number>
{
  void
  write(double *const row, const Number value) const
  {
    // Masks come from a table, since GCC takes a comparison apart unless its own function has the
    // instruction set.
    using Bits = decltype(value < value); // NOLINT(misc-redundant-expression): only its type
    static constexpr std::array<std::int64_t, 2 * std::size_t{lanes}> step = {
      {0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1}};
    const auto lanes_from = [this](const Offset node) {
      const Offset lane = node - this->index;
      Bits bits;
      std::memcpy(&bits, &step[lanes - (lane < 0 ? 0 : lane > lanes ? lanes : lane)], sizeof(bits));
      return bits;
    };
    const Bits inside = lanes_from(begin) & ~lanes_from(end);
    const Bits mixed = (reinterpret_cast<Bits>(value) & inside) |
                       (reinterpret_cast<Bits>(this->read(row)) & ~inside);
    Place<Number>::write(row, reinterpret_cast<Number>(mixed));
  }

  PartialPlace
  operator-(const Offset steps) const
  {
    return {{this->index - steps}, begin - steps, end - steps};
  }

  Offset begin;
  Offset end;
};

/// Call `action(place)` from @p begin to at least @p end, in whole packs.
template <typename Number, typename Action>
void
for_each_pack(const Offset begin, const Offset end, const Action action)
{
  for (Offset i = begin; i < end; i += Place<Number>::width)
    action(Place<Number>{i});
}

/// The aligned pack that holds a node.
template <typename Number>
Place<Number>
pack_of(const Offset node)
{
  return {node & -Place<Number>::width};
}

/**
 * Call `use(place, value(place))` for the aligned packs that hold the nodes from @p begin to
 * @p end, in order. What @p use writes reaches only those nodes. The whole packs have a loop of
 * their own, whose unrolling spares the copies of what @p value carries from pack to pack.
 */
template <typename Number, typename Value, typename Use>
void
for_each_place(const Offset begin, const Offset end, Value value, const Use use)
{
  constexpr Offset width = Place<Number>::width;
  const Offset whole_end = pack_of<Number>(end).index;
  for (Place<Number> i = pack_of<Number>(begin); i.index < end;)
    if (i.index >= begin && i.index < whole_end)
#pragma GCC unroll 2
      for (; i.index < whole_end; i.index += width)
        use(i, value(i));
    else
      {
        use(PartialPlace<Number>{i, begin, end}, value(i));
        i.index += width;
      }
}
} // namespace Polariton::internal::Kernel

#endif
