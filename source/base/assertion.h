#ifndef polariton_base_assertion_h
#define polariton_base_assertion_h

#include <stdexcept>
#include <string>

/**
 * States what must hold if the code is right: a range, a size or an invariant. Bad input gets an
 * InputError instead. A build with POLARITON_ASSERTIONS checks it, and others only compile it.
 * deal.II's own Assert would need its Debug library, and its headers in every file.
 */
#ifdef POLARITON_ASSERTIONS
#define ASSERT(...)                                                                                \
  ((__VA_ARGS__) ? void() : ::Polariton::internal::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))
#else
#define ASSERT(...) static_cast<void>(sizeof(!(__VA_ARGS__)))
#endif

namespace Polariton::internal
{
[[noreturn]] inline void
fail_assertion(const char *const condition, const char *const file, const int line)
{
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": Polariton assumed " +
                         condition + ", which is false. Please report this fault.");
}
} // namespace Polariton::internal

#endif
