#ifndef polariton_base_hash_h
#define polariton_base_hash_h

#include <cstdint>

namespace Polariton::internal
{
/// Scrambles 64 bits, one to one. The constants are those of Steele, Lea and Flood's SplitMix.
constexpr std::uint64_t
scramble(std::uint64_t x)
{
  x += 0x9E3779B97F4A7C15U;
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
  return x ^ (x >> 31);
}

/// A number between -1 and 1 that looks random but depends only on the key.
constexpr double
uniform_from(const std::uint64_t key)
{
  return static_cast<double>(scramble(key) >> 11) * 0x1p-52 - 1;
}
} // namespace Polariton::internal

#endif
