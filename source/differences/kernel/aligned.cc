#include "differences/kernel/aligned.h"

#include "base/huge_pages.h"

#include <new>

namespace Polariton::internal::Kernel
{
namespace
{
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
  ask_for_huge_pages(memory, bytes);
  return memory;
}

void
free_aligned(void *const memory, const std::size_t bytes)
{
  ::operator delete(memory, alignment_for(bytes));
}
} // namespace Polariton::internal::Kernel
