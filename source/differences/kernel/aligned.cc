#include "differences/kernel/aligned.h"

#include <sys/mman.h>

#include <new>

namespace Polariton::internal::Kernel
{
namespace
{
constexpr std::size_t huge_page = 2UL << 20;

std::align_val_t
alignment_for(const std::size_t bytes)
{
  return std::align_val_t{bytes >= huge_page ? huge_page : lanes * sizeof(double)};
}
} // namespace

void *
allocate_aligned(const std::size_t bytes)
{
  void *const memory = ::operator new(bytes, alignment_for(bytes));
  if (bytes >= huge_page)
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  return memory;
}

void
free_aligned(void *const memory, const std::size_t bytes)
{
  ::operator delete(memory, alignment_for(bytes));
}
} // namespace Polariton::internal::Kernel
