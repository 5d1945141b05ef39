#ifndef polariton_base_huge_pages_h
#define polariton_base_huge_pages_h

#include <cstddef>

/// Huge pages spare a large array most of its page faults and address translations.
namespace Polariton::internal
{
inline constexpr std::size_t huge_page = 2UL << 20;

/// For the whole ones within some memory that is not yet touched. The system may decline.
void
ask_for_huge_pages(void *memory, std::size_t bytes);
} // namespace Polariton::internal

#endif
