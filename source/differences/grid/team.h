#ifndef polariton_differences_grid_team_h
#define polariton_differences_grid_team_h

#include <atomic>
#include <exception>
#include <functional>

namespace Polariton::internal
{
/**
 * One of the threads that take steps together. All run the same code, each on its own shares of the
 * work, and meet where one needs what another wrote. A step is too short for OpenMP's barriers,
 * which call the system, so these spin.
 *
 * @code
 * Worker::run_team(n_threads, false, [&](Worker &worker) {
 *   worker.for_each_share([&](const unsigned int share) { write(share); });
 *   worker.meet();
 *   worker.for_each_share([&](const unsigned int share) { read_all(share); });
 * });
 * @endcode
 */
class Worker
{
public:
  /**
   * Call `action(worker)` on a thread for each share, or on as many as OpenMP grants. If the shares
   * @p are_apart, no patch and no interface lies in two of them.
   */
  static void
  run_team(unsigned int n_shares, bool are_apart, const std::function<void(Worker &)> &action);

  /// The thread that started the team, which alone may call MPI.
  bool
  leads() const
  {
    return number == 0;
  }

  bool
  has(const unsigned int share) const
  {
    return size == 1 || share % size == number;
  }

  template <typename Action>
  void
  for_each_share(const Action &action) const
  {
    for (unsigned int share = number; share < n_shares; share += size)
      action(share);
  }

  /// Wait until all are here.
  void
  meet()
  {
    if (size > 1)
      wait_for_all();
  }

  /// The same between stages that reach only along a patch or across an interface.
  void
  meet_neighbours()
  {
    if (!are_apart)
      meet();
  }

  /// The leader calls `action()` while the others wait. What it throws leaves run_team() in the
  /// end.
  template <typename Action>
  void
  alone(const Action &action)
  {
    if (size == 1)
      return action();
    meet();
    try
      {
        if (leads() && !team.failure)
          action();
      }
    catch (...)
      {
        team.failure = std::current_exception();
      }
    meet();
  }

private:
  struct ThreadTeam
  {
    /// Of all threads at all meetings. It has a cache line to itself.
    alignas(64) std::atomic<unsigned long> n_arrivals{0};
    alignas(64) std::exception_ptr failure;
  };

  Worker(ThreadTeam &team, unsigned int n_shares, bool are_apart);

  void
  wait_for_all();

  ThreadTeam &team;
  unsigned int n_shares;
  bool are_apart;
  unsigned int number = 0;
  unsigned int size = 1;
  unsigned long n_meetings = 0;
};
} // namespace Polariton::internal

#endif
