#ifndef polariton_differences_kernel_dispatch_h
#define polariton_differences_kernel_dispatch_h

#include "differences/kernel/pack.h"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) &&                             \
  !defined(__SANITIZE_ADDRESS__)
#define POLARITON_DISPATCHES
#endif

/**
 * A kernel is compiled, with all that it calls, once for each instruction set, and the processor
 * picks one. All round alike: there is no fused multiply-add, and no sum whose order depends on the
 * width of a register.
 *
 * @code
 * dispatch([&](auto pack) { for_each_pack<decltype(pack)>(0, n, action); });
 * @endcode
 */
namespace Polariton::internal::Kernel
{
enum class InstructionSet
{
  baseline,
  avx2,
  avx512
};

/// The best that this processor has. A test may lower it.
extern InstructionSet instruction_set;

#ifdef POLARITON_DISPATCHES
template <typename Kernel>
__attribute__((flatten, noinline, target("avx512f,avx512vl,avx512dq"))) void
run_with_avx512(const Kernel &kernel)
{
  kernel(WidePack{});
}

template <typename Kernel>
__attribute__((flatten, noinline, target("avx2"))) void
run_with_avx2(const Kernel &kernel)
{
  kernel(Pack{});
}
#endif

template <typename Kernel>
__attribute__((flatten, noinline)) void
run_with_baseline(const Kernel &kernel)
{
  kernel(Pack{});
}

/// Call `kernel(pack)`, where the type of @p pack is the one to compute with.
template <typename Kernel>
void
dispatch(const Kernel &kernel)
{
#ifdef POLARITON_DISPATCHES
  if (instruction_set == InstructionSet::avx512)
    return run_with_avx512(kernel);
  if (instruction_set == InstructionSet::avx2)
    return run_with_avx2(kernel);
#endif
  run_with_baseline(kernel);
}
} // namespace Polariton::internal::Kernel

#endif
