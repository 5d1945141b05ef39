// The factors of a sum of dense matrices, against products with that sum.

#include "base/hash.h"
#include "elements/solver/mumps.h"
#include "elements/solver/threaded_factor.h"

#include <gtest/gtest.h>

namespace Polariton::Testing
{
namespace
{
using namespace internal;
using namespace Elements;

/// A sum of positive definite matrices on some cliques.
struct Sum
{
  explicit Sum(std::vector<Clique> all)
    : cliques(std::move(all))
  {
    for (const Clique &clique : cliques)
      for_each_entry(clique, true, [&](const int i, const int j) {
        values.push_back(uniform_from(values.size()) + (i == j ? 1. + clique.size() : 0.));
        size = std::max(size, clique[i] + 1);
      });
  }

  Vector
  times(const Vector &x) const
  {
    Vector y = Vector::Zero(size);
    auto value = values.begin();
    for (const Clique &clique : cliques)
      for_each_entry(clique, true, [&](const int i, const int j) {
        y[clique[i]] += *value * x[clique[j]];
        y[clique[j]] += i == j ? 0 : *value * x[clique[i]];
        ++value;
      });
    return y;
  }

  Vector
  solve(Vector b, const unsigned int n_threads) const
  {
    const BlasThreads one(1);
    ThreadedFactor factor(size, cliques, n_threads);
    factor.factorise(values);
    factor.solve(b.data());
    return b;
  }

  std::vector<Clique> cliques;
  std::vector<double> values;
  int size = 0;
};

/// Groups of rows in no good order, each in a clique with a few others and perhaps with itself.
std::vector<Clique>
random_cliques(const int n_groups, const int group_size, const int n_others)
{
  std::vector<Clique> cliques(n_groups + 1);
  for (int group = 0; group < n_groups; ++group)
    for (int member = 0; member <= n_others; ++member)
      {
        const auto other = static_cast<int>(scramble(10 * group + member) % n_groups);
        for (int i = group_size - 1; i >= 0; --i)
          cliques[group].push_back((member == 0 ? group : other) * group_size + i);
      }
  return cliques;
}

TEST(ThreadedFactor, SolvesWithTheSameBitsOnAnyThreads)
{
  // One row; a forest; thin branches; and fill that is wider and taller than one product.
  for (const auto [n_groups, group_size, n_others] :
       {std::array{1, 1, 0}, {9, 3, 0}, {5, 2, 3}, {400, 1, 1}, {150, 11, 3}})
    {
      const Sum sum(random_cliques(n_groups, group_size, n_others));
      const Vector x = Vector::NullaryExpr(sum.size, [](const Index i) { return uniform_from(i); });
      const Vector found = sum.solve(sum.times(x), 1);
      EXPECT_LT((found - x).norm(), 1e-13 * x.norm()) << n_groups;
      EXPECT_TRUE(sum.solve(sum.times(x), 3) == found) << n_groups;
    }
}

TEST(Mumps, TakesACliqueThatHasARowTwice)
{
  const Sum sum({{0, 1, 0}, {2, 1, 1}});
  const Vector x = Eigen::Vector3d(1, 2, 3);
  Mumps<double> factor(sum.size, sum.cliques, true, {MPI_COMM_SELF});
  factor.factorise(sum.values);
  Vector found = sum.times(x);
  factor.solve(found.data());
  EXPECT_LT((found - x).norm(), 1e-13);
}

TEST(ThreadedFactor, OfAChainGrowsLikeItsLength)
{
  const auto n_entries = [](const int size) {
    std::vector<Clique> links;
    for (int row = 1; row < size; ++row)
      links.push_back({row - 1, row});
    return ThreadedFactor(size, links, 1).n_entries;
  };
  EXPECT_NEAR(n_entries(4000) / n_entries(1000), 4, 0.05);
}

TEST(ThreadedFactor, TakesANegativePivotAndRefusesAZeroOne)
{
  Sum sum({{0, 1}});
  sum.values = {1, 2, 3};
  EXPECT_TRUE(sum.solve(Eigen::Vector2d(5, 8), 1) == Eigen::Vector2d(1, 2));
  sum.values = {1, 2, 4};
  EXPECT_THROW(sum.solve(Eigen::Vector2d(5, 8), 2), Breakdown);
}
} // namespace
} // namespace Polariton::Testing
