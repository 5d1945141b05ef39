#include "elements/solver/supernodes.h"

#include "base/assertion.h"

#include <algorithm>
#include <utility>

namespace Polariton::internal::Elements
{
namespace
{
/// Wider supernodes would hardly speed up a matrix product, and leave threads less to share.
constexpr std::size_t most_columns = 192;

/// A child joins its parent if they are this narrow together, or store only this share of zeros.
constexpr std::size_t few_columns = 16;
constexpr double most_zeros = 0.05;

/// A supernode in the numbering of the matrix.
struct Branch
{
  /// Take over the columns of a child, if that pays.
  void
  try_to_absorb(Branch &child)
  {
    const std::size_t width = child.columns.size() + columns.size();
    const std::size_t all_zeros =
      n_zeros + child.n_zeros +
      child.columns.size() * (columns.size() + below.size() - child.below.size());
    const bool is_dense = static_cast<double>(all_zeros) <=
                          most_zeros * static_cast<double>(width * (width + below.size()));
    if (width > most_columns || (width > few_columns && !is_dense))
      return;
    columns.insert(columns.begin(), child.columns.begin(), child.columns.end());
    n_zeros = all_zeros;
    child = {};
  }

  std::vector<int> columns;
  std::vector<int> below;
  std::size_t n_zeros = 0;
};

/// Children come before their parents.
std::vector<Branch>
eliminate(const int size, const std::vector<Clique> &cliques)
{
  // A clique, and what is left of a branch, wait for their first row.
  std::vector<std::vector<const Clique *>> cliques_at(size);
  std::vector<std::vector<std::size_t>> children_at(size);
  for (const Clique &clique : cliques)
    if (!clique.empty())
      cliques_at[*std::min_element(clique.begin(), clique.end())].push_back(&clique);

  std::vector<Branch> branches;
  for (int first = 0, end = 0; first < size; first = end)
    {
      std::vector<int> rows;
      for (const Clique *const clique : cliques_at[first])
        rows.insert(rows.end(), clique->begin(), clique->end());
      std::sort(rows.begin(), rows.end());
      for (const std::size_t child : children_at[first])
        {
          const std::vector<int> &more = branches[child].below;
          const auto middle = rows.insert(rows.end(), more.begin(), more.end());
          std::inplace_merge(rows.begin(), middle, rows.end());
        }
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
      ASSERT(!rows.empty() && rows[0] == first);

      // The next column has the same rows, unless something else waits for it.
      std::size_t width = 1;
      for (end = first + 1; width < std::min(rows.size(), most_columns) && rows[width] == end &&
                            cliques_at[end].empty() && children_at[end].empty();
           ++end)
        ++width;
      const auto split = rows.begin() + (end - first);
      Branch branch = {{rows.begin(), split}, {split, rows.end()}};
      std::for_each(children_at[first].rbegin(), children_at[first].rend(),
                    [&](const std::size_t child) { branch.try_to_absorb(branches[child]); });
      if (!branch.below.empty())
        children_at[branch.below[0]].push_back(branches.size());
      branches.push_back(std::move(branch));
    }
  return branches;
}

/// Without those that have been absorbed.
std::vector<Branch>
deepest_first(const int size, std::vector<Branch> branches)
{
  std::vector<int> depths(size);
  std::for_each(branches.rbegin(), branches.rend(), [&](const Branch &branch) {
    for (const int column : branch.columns)
      depths[column] = branch.below.empty() ? 0 : depths[branch.below[0]] + 1;
  });
  const auto is_absorbed = [](const Branch &branch) { return branch.columns.empty(); };
  branches.erase(std::remove_if(branches.begin(), branches.end(), is_absorbed), branches.end());
  std::stable_sort(branches.begin(), branches.end(), [&](const Branch &a, const Branch &b) {
    return depths[a.columns[0]] > depths[b.columns[0]];
  });
  return branches;
}
} // namespace

Supernodes::Supernodes(const int size, const std::vector<Clique> &cliques)
  : column_of(size)
{
  for (Branch &branch : deepest_first(size, eliminate(size, cliques)))
    {
      const auto first_column = static_cast<int>(node_of.size());
      for (const int row : branch.columns)
        {
          column_of[row] = static_cast<int>(node_of.size());
          node_of.push_back(static_cast<int>(nodes.size()));
        }
      nodes.push_back(
        {first_column, static_cast<int>(branch.columns.size()), std::move(branch.below), {}});
    }

  for (int n = 0; n < static_cast<int>(nodes.size()); ++n)
    {
      std::vector<int> &below = nodes[n].below;
      for (int &row : below)
        row = column_of[row];
      std::sort(below.begin(), below.end());
      ASSERT(below.empty() || node_of[below[0]] > n);
      for (int i = 0; i < static_cast<int>(below.size()); ++i)
        if (std::vector<Reach> &reaches = nodes[node_of[below[i]]].reaches;
            reaches.empty() || reaches.back().descendant != n)
          reaches.push_back({n, i, i + 1});
        else
          ++reaches.back().end;
    }
}
} // namespace Polariton::internal::Elements
