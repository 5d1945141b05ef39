// The bandwidth of a plain streaming loop, which no stencil can exceed. It prints bytes a second.
// Like a step in vacuum, the loop reads two arrays and writes one of them.

#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <iostream>

int
main()
{
  constexpr std::size_t n = 2UL * 2048 * 2048;
  constexpr std::size_t page = 2UL << 20;
  constexpr std::size_t bytes = 2 * n * sizeof(double) + page;
  auto *const memory = static_cast<double *>(std::aligned_alloc(page, bytes));
  madvise(memory, bytes, MADV_HUGEPAGE);
  std::fill_n(memory, bytes / sizeof(double), 1.);

  double *current = memory;
  double *next = memory + n + 200; // out of step with the first array in the cache
  double seconds = 1e9;
  for (int pass = 0; pass < 50; ++pass)
    {
      const auto start = std::chrono::steady_clock::now();
      for (std::size_t i = 0; i < n; ++i)
        next[i] = 2 * current[i] - next[i];
      std::swap(current, next);
      seconds = std::min(
        seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
  std::cout << current[n / 2] * 3 * sizeof(double) * n / seconds << '\n';
  std::free(memory);
}
