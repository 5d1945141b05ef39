#ifndef polariton_base_limits_h
#define polariton_base_limits_h

#include <cstddef>

/// Bounds on the input, far above real use, beyond which it is refused at once.
namespace Polariton::internal::Limits
{
inline constexpr std::size_t file_bytes = 16UL << 20;
inline constexpr std::size_t nesting = 16;
inline constexpr std::size_t included_files = 256;
inline constexpr std::size_t settings = 10000;
inline constexpr std::size_t list_length = 10000;
inline constexpr std::size_t material_terms = 100;
inline constexpr std::size_t table_rows = 200000;
inline constexpr long spectrum_points = 100000;
inline constexpr long steps = 1000000000000L;
} // namespace Polariton::internal::Limits

#endif
