#include "differences/kernel/dispatch.h"

namespace Polariton::internal::Kernel
{
namespace
{
InstructionSet
best_instruction_set() noexcept
{
#ifdef POLARITON_DISPATCHES
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq"))
    return InstructionSet::avx512;
  if (__builtin_cpu_supports("avx2"))
    return InstructionSet::avx2;
#endif
  return InstructionSet::baseline;
}
} // namespace

InstructionSet instruction_set = best_instruction_set();
} // namespace Polariton::internal::Kernel
