// The threads that take steps together.

#include "differences/grid/team.h"
#include "support/testing.h"

#include <numeric>
#include <omp.h>

namespace Polariton::Testing
{
namespace
{
/// In each round every share adds up what all have written, which needs both meetings.
long
sum_in_rounds(const unsigned int n_shares)
{
  std::vector<long> values(n_shares, 1);
  std::vector<long> sums(n_shares);
  Worker::run_team(n_shares, false, [&](Worker &worker) {
    for (int round = 0; round < 20; ++round)
      {
        worker.for_each_share([&](const unsigned int share) {
          sums[share] = std::accumulate(values.begin(), values.end(), 0L);
        });
        worker.meet_neighbours();
        worker.for_each_share([&](const unsigned int share) { values[share] = sums[share]; });
        worker.meet();
      }
  });
  return values.back();
}

constexpr long three_to_the_twenty = 3486784401;

TEST(ThreadTeam, EachSeesWhatAllWroteBeforeTheyMet)
{
  EXPECT_EQ(sum_in_rounds(3), three_to_the_twenty);
}

TEST(ThreadTeam, DoesAllSharesWithFewerThreadsThanItAskedFor)
{
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(0);
  EXPECT_EQ(sum_in_rounds(3), three_to_the_twenty);
  omp_set_max_active_levels(levels);
}

TEST(ThreadTeam, PassesOnWhatItsLeaderThrows)
{
  const auto fail = [](Worker &worker) { worker.alone([] { throw std::range_error(""); }); };
  for (const unsigned int n_shares : {1, 2})
    EXPECT_THROW(Worker::run_team(n_shares, false, fail), std::range_error);
}
} // namespace
} // namespace Polariton::Testing
