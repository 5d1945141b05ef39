#include "differences/grid/team.h"

#include <omp.h>

#include <thread>

namespace Polariton::internal
{
namespace
{
/// After some microseconds a thread offers its core, which the one that it waits for may need.
constexpr int spins_before_yielding = 1000;
} // namespace

Worker::Worker(ThreadTeam &team, const unsigned int n_shares, const bool are_apart)
  : team(team)
  , n_shares(n_shares)
  , are_apart(are_apart)
{
}

void
Worker::run_team(const unsigned int n_shares,
                 const bool are_apart,
                 const std::function<void(Worker &)> &action)
{
  ThreadTeam team;
  Worker worker(team, n_shares, are_apart);
  if (n_shares == 1)
    return action(worker);
#pragma omp parallel num_threads(n_shares) firstprivate(worker)
  {
    worker.number = omp_get_thread_num();
    worker.size = omp_get_num_threads();
    action(worker);
  }
  if (team.failure)
    std::rethrow_exception(team.failure);
}

void
Worker::wait_for_all()
{
  const unsigned long all_here = ++n_meetings * size;
  team.n_arrivals.fetch_add(1, std::memory_order_release);
  for (long spins = 0; team.n_arrivals.load(std::memory_order_acquire) < all_here; ++spins)
    if (spins >= spins_before_yielding)
      std::this_thread::yield();
#ifdef __x86_64__
    else
      __builtin_ia32_pause();
#endif
}
} // namespace Polariton::internal
