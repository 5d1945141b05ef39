#ifndef polariton_elements_solver_parallel_context_h
#define polariton_elements_solver_parallel_context_h

#include "method/method.h"

namespace Polariton::internal::Elements
{
/// Runs from when it is made.
class Stopwatch
{
public:
  double
  seconds() const
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// The ranks and threads that work on one symmetry class together.
struct ParallelContext
{
  /**
   * Call `action(part, begin, end)` for pieces of the range up to @p n, some perhaps empty. Each
   * thread takes one part, whose pieces lie all over the range, since cells in one place tend to
   * cost alike.
   */
  void
  share(const std::size_t n,
        const std::function<void(std::size_t, std::size_t, std::size_t)> &action) const
  {
    constexpr std::size_t pieces_in_part = 8;
    const std::size_t n_pieces = n_threads > 1 ? pieces_in_part * n_threads : 1;
    for_each_on_threads(n_threads, n_threads, [&](const std::size_t part) {
      for (std::size_t piece = part; piece < n_pieces; piece += n_threads)
        action(part, n * piece / n_pieces, n * (piece + 1) / n_pieces);
    });
  }

  /// Replace values by their sums over the ranks.
  void
  add_up(double *const values, const std::size_t n) const
  {
    if (n_ranks > 1)
      MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(n), MPI_DOUBLE, MPI_SUM, communicator);
  }

  /// Throws TooLarge if each rank would need more @p bytes than it may take.
  void
  require_memory(const double bytes, const int n_unknowns) const
  {
    if (bytes > free_bytes)
      throw TooLarge("the factor of " + std::to_string(n_unknowns) +
                     " unknowns will not fit: it needs " + format_bytes(bytes) + ", and " +
                     format_bytes(free_bytes) +
                     " are free. Spread it over several machines with mpirun, "
                     "keep the scene and the light symmetric, or ask for less Accuracy.");
  }

  MPI_Comm communicator;
  unsigned int rank = 0;
  unsigned int n_ranks = 1;
  unsigned int n_threads = 1;
  double free_bytes = std::numeric_limits<double>::infinity();
};
} // namespace Polariton::internal::Elements

#endif
