#ifndef polariton_differences_kernel_dispatch_h
#define polariton_differences_kernel_dispatch_h

#include <cstddef>

/**
 * Compile a function, with all that it calls, once for each instruction set, and pick one when the
 * program loads. The kernels are built without fused multiply-add, so all round alike.
 */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) &&                             \
  !defined(__SANITIZE_ADDRESS__)
#if __GNUC__ >= 12
#define POLARITON_FOR_EACH_CPU                                                                     \
  __attribute__((flatten, target_clones("arch=x86-64-v4", "avx2", "default")))
#else // earlier versions cannot dispatch on a level of the architecture
#define POLARITON_FOR_EACH_CPU __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#endif

/// A function of its own for processors on which has_wide_registers() holds.
#define POLARITON_FOR_WIDE_REGISTERS __attribute__((flatten, target("avx512f")))
#else
#define POLARITON_FOR_EACH_CPU
#define POLARITON_FOR_WIDE_REGISTERS
#endif

namespace Polariton::internal::Kernel
{
using Offset = std::ptrdiff_t;

/// The doubles in a cache line, and in the widest SIMD register.
inline constexpr int lanes = 8;

inline bool
has_wide_registers()
{
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f");
#else
  return false;
#endif
}

constexpr Offset
round_up(const Offset n)
{
  return (n + lanes - 1) / lanes * lanes;
}
} // namespace Polariton::internal::Kernel

#endif
