#ifndef polariton_differences_kernel_aligned_h
#define polariton_differences_kernel_aligned_h

#include <cstddef>
#include <vector>

/// A load that straddles two cache lines costs as much as two, so the kernels' arrays start on one.
namespace Polariton::internal::Kernel
{
using Offset = std::ptrdiff_t;

/// The doubles in a cache line, and in the widest SIMD register.
inline constexpr int lanes = 8;

/// To whole cache lines, also if @p n is negative.
constexpr Offset
round_down(const Offset n)
{
  return n & -Offset{lanes};
}

constexpr Offset
round_up(const Offset n)
{
  return round_down(n + lanes - 1);
}

/// A large array also asks for huge pages.
void *
allocate_aligned(std::size_t bytes);

void
free_aligned(void *memory, std::size_t bytes);

template <typename T>
struct CacheLineAllocator
{
  using value_type = T;

  CacheLineAllocator() = default;

  template <typename Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other> & /*other*/)
  {
  }

  T *
  allocate(const std::size_t n)
  {
    return static_cast<T *>(allocate_aligned(n * sizeof(T)));
  }

  void
  deallocate(T *const memory, const std::size_t n)
  {
    free_aligned(memory, n * sizeof(T));
  }

  bool
  operator==(const CacheLineAllocator & /*other*/) const
  {
    return true;
  }

  bool
  operator!=(const CacheLineAllocator & /*other*/) const
  {
    return false;
  }
};

using AlignedVector = std::vector<double, CacheLineAllocator<double>>;
} // namespace Polariton::internal::Kernel

#endif
