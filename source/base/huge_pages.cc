#include "base/huge_pages.h"

#include <sys/mman.h>

#include <memory>

namespace Polariton::internal
{
void
ask_for_huge_pages(void *memory, std::size_t bytes)
{
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}
} // namespace Polariton::internal
