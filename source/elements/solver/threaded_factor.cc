#include "elements/solver/threaded_factor.h"

#include "base/assertion.h"
#include "base/huge_pages.h"
#include "method/method.h"

#include <thread>

namespace Polariton::internal::Elements
{
namespace
{
using Node = Supernodes::Node;

/// A product is taken for so many rows at once, which then stay in the cache until they are used.
constexpr Index rows_at_once = 512;

Index
n_below(const Node &node)
{
  return static_cast<Index>(node.below.size());
}

Index
widest_of(const Supernodes &tree)
{
  int widest = 0;
  for (const Node &node : tree.nodes)
    widest = std::max(widest, node.n_columns);
  return widest;
}

/// Turn the columns of a panel into those of L and D, by halves.
void
decompose(Eigen::Ref<Matrix> panel, Matrix &scaled)
{
  constexpr Index few_columns = 8;
  const Index n_rows = panel.rows();
  const Index n = panel.cols();
  if (n <= few_columns)
    {
      for (Index j = 0; j < n; ++j)
        {
          for (Index k = 0; k < j; ++k)
            panel.col(j).tail(n_rows - j) -=
              panel(k, k) * panel(j, k) * panel.col(k).tail(n_rows - j);
          panel.col(j).tail(n_rows - j - 1) *= 1 / panel(j, j);
        }
      return;
    }
  const Index half = n / 2;
  decompose(panel.leftCols(half), scaled);
  auto top = scaled.topLeftCorner(n - half, half);
  top = panel.block(half, 0, n - half, half) * panel.diagonal().head(half).asDiagonal();
  auto rest = panel.bottomRightCorner(n_rows - half, n - half);
  rest.noalias() -= panel.bottomLeftCorner(n_rows - half, half) * top.transpose();
  decompose(rest, scaled);
}
} // namespace

struct ThreadedFactor::Workspace
{
  Workspace(const std::size_t size, const Index widest)
    : places(size)
    , scaled(widest, widest)
    , product(rows_at_once * widest)
  {
    runs.reserve(rows_at_once);
  }

  /// Rows of a product that go to consecutive rows of a panel.
  struct Run
  {
    Index from;
    Index to;
    Index length;
  };

  /// Of each row in the panel at hand.
  std::vector<int> places;
  std::vector<Run> runs;
  Matrix scaled;
  Vector product;
};

ThreadedFactor::ThreadedFactor(const int size,
                               std::vector<Clique> by_rows,
                               const unsigned int n_threads)
  : n_threads(n_threads)
  , tree(size, by_rows)
  , cliques(std::move(by_rows))
  , cliques_of(tree.nodes.size())
  , finished_in(tree.nodes.size())
{
  for (int c = 0; c < static_cast<int>(cliques.size()); ++c)
    {
      first_entries.push_back(first_entries.back() + count_entries(cliques[c], true));
      for (int &row : cliques[c])
        {
          row = tree.column_of[row];
          if (std::vector<int> &list = cliques_of[tree.node_of[row]];
              list.empty() || list.back() != c)
            list.push_back(c);
        }
    }
  for (const Node &node : tree.nodes)
    {
      first_values.push_back(first_values.back() +
                             node.n_columns * (node.n_columns + n_below(node)));
      passed.emplace_back(n_below(node));
      for (int j = 1; j <= node.n_columns; ++j)
        operations += square(static_cast<double>(n_below(node) + j));
    }
  n_entries = static_cast<double>(first_values.back());
}

double
ThreadedFactor::bytes() const
{
  const Index widest = widest_of(tree);
  std::size_t others = n_threads * (tree.node_of.size() * sizeof(int) +
                                    (widest + rows_at_once) * widest * sizeof(double));
  for (const Node &node : tree.nodes)
    others += node.below.size() * (sizeof(double) + sizeof(int)) +
              node.reaches.size() * sizeof(Supernodes::Reach);
  return n_entries * sizeof(double) + static_cast<double>(others);
}

Eigen::Map<Matrix>
ThreadedFactor::panel(const int n)
{
  const Node &node = tree.nodes[n];
  return {storage.data() + first_values[n], node.n_columns + n_below(node), node.n_columns};
}

void
ThreadedFactor::traverse(const bool from_leaves,
                         const std::function<void(int, std::size_t)> &action)
{
  ++traversal;
  const auto n_nodes = static_cast<int>(tree.nodes.size());
  std::atomic<int> n_taken = 0;
  for_each_on_threads(n_threads, n_threads, [&](const std::size_t thread) noexcept {
    for (int turn = n_taken++; turn < n_nodes; turn = n_taken++)
      {
        const int node = from_leaves ? turn : n_nodes - 1 - turn;
        action(node, thread);
        finished_in[node].store(traversal, std::memory_order_release);
      }
  });
}

void
ThreadedFactor::wait_for(const int node) const
{
  while (finished_in[node].load(std::memory_order_acquire) != traversal)
    std::this_thread::yield();
}

void
ThreadedFactor::assemble(const int n, const std::vector<double> &values, Workspace &workspace)
{
  const Node &node = tree.nodes[n];
  std::vector<int> &places = workspace.places;
  for (int j = 0; j < node.n_columns; ++j)
    places[node.first_column + j] = j;
  for (int i = 0; i < n_below(node); ++i)
    places[node.below[i]] = node.n_columns + i;

  Eigen::Map<Matrix> own = panel(n);
  own.setZero();
  for (const int c : cliques_of[n])
    {
      const Clique &clique = cliques[c];
      const std::size_t size = clique.size();
      const auto entry = [&](const std::size_t i, const std::size_t j) {
        return values[first_entries[c] + j * (2 * size - 1 - j) / 2 + i];
      };
      for (std::size_t j = 0; j < size; ++j)
        for (std::size_t i = 0; i < size && tree.node_of[clique[j]] == n; ++i)
          if (clique[i] >= clique[j])
            own(places[clique[i]], places[clique[j]]) += entry(std::max(i, j), std::min(i, j));
    }
}

void
ThreadedFactor::subtract(const int n, const Supernodes::Reach &reach, Workspace &workspace)
{
  const Node &descendant = tree.nodes[reach.descendant];
  const Eigen::Map<Matrix> source = panel(reach.descendant);
  const auto lower = source.bottomRows(n_below(descendant));
  const auto place = [&](const Index i) { return workspace.places[descendant.below[i]]; };
  const Index n_columns = reach.end - reach.begin;
  auto scaled = workspace.scaled.topLeftCorner(n_columns, source.cols());
  scaled = lower.middleRows(reach.begin, n_columns) * source.diagonal().asDiagonal();

  Eigen::Map<Matrix> own = panel(n);
  for (Index first = reach.begin; first < lower.rows(); first += rows_at_once)
    {
      const Index n_rows = std::min(rows_at_once, lower.rows() - first);
      Eigen::Map<Matrix> product(workspace.product.data(), n_rows, n_columns);
      product.noalias() = lower.middleRows(first, n_rows) * scaled.transpose();

      std::vector<Workspace::Run> &runs = workspace.runs;
      runs.clear();
      for (Index i = 0; i < n_rows; ++i)
        if (i > 0 && place(first + i) == place(first + i - 1) + 1)
          ++runs.back().length;
        else
          runs.push_back({i, place(first + i), 1});
      for (Index j = 0; j < n_columns; ++j)
        for (const auto [from, to, length] : runs)
          own.col(place(reach.begin + j)).segment(to, length) -=
            product.col(j).segment(from, length);
    }
}

void
ThreadedFactor::factorise(const std::vector<double> values)
{
  ASSERT(values.size() == first_entries.back());
  std::vector<Workspace> workspaces;
  while (workspaces.size() < n_threads)
    workspaces.emplace_back(tree.node_of.size(), widest_of(tree));
  storage.resize(first_values.back());
  ask_for_huge_pages(storage.data(), storage.size() * sizeof(double));

  traverse(true, [&](const int n, const std::size_t thread) {
    assemble(n, values, workspaces[thread]);
    for (const Supernodes::Reach &reach : tree.nodes[n].reaches)
      {
        wait_for(reach.descendant);
        subtract(n, reach, workspaces[thread]);
      }
    decompose(panel(n), workspaces[thread].scaled);
  });
  for (int n = 0; n < static_cast<int>(tree.nodes.size()); ++n)
    if (!panel(n).diagonal().allFinite() || (panel(n).diagonal().array() == 0).any())
      throw Breakdown("the matrix of a step is singular to rounding.");
}

void
ThreadedFactor::substitute_forward(const int n, Vector &x)
{
  const Node &node = tree.nodes[n];
  for (const auto [descendant, begin, end] : node.reaches)
    {
      wait_for(descendant);
      for (int i = begin; i < end; ++i)
        x[tree.nodes[descendant].below[i]] -= passed[descendant][i];
    }
  const Eigen::Map<Matrix> factor = panel(n);
  auto own = x.segment(node.first_column, node.n_columns);
  factor.topRows(node.n_columns).triangularView<Eigen::UnitLower>().solveInPlace(own);
  passed[n].noalias() = factor.bottomRows(n_below(node)) * own;
}

void
ThreadedFactor::substitute_back(const int n, Vector &x)
{
  const Node &node = tree.nodes[n];
  if (!node.below.empty())
    wait_for(tree.node_of[node.below[0]]);
  for (Index i = 0; i < n_below(node); ++i)
    passed[n][i] = x[node.below[i]];
  const Eigen::Map<Matrix> factor = panel(n);
  auto own = x.segment(node.first_column, node.n_columns);
  own.array() /= factor.diagonal().array();
  own.noalias() -= factor.bottomRows(n_below(node)).transpose() * passed[n];
  factor.topRows(node.n_columns).transpose().triangularView<Eigen::UnitUpper>().solveInPlace(own);
}

void
ThreadedFactor::solve(double *const vector)
{
  const auto size = static_cast<Index>(tree.column_of.size());
  Vector x(size);
  for (Index row = 0; row < size; ++row)
    x[tree.column_of[row]] = vector[row];
  traverse(true, [&](const int n, std::size_t) { substitute_forward(n, x); });
  traverse(false, [&](const int n, std::size_t) { substitute_back(n, x); });
  for (Index row = 0; row < size; ++row)
    vector[row] = x[tree.column_of[row]];
}
} // namespace Polariton::internal::Elements
