#include "differences/grid/partition.h"

#include <numeric>
#include <utility>

namespace Polariton::internal
{
namespace
{
/// A block holds all that its halo mirrors, and all that an interface extrapolates from.
constexpr int thinnest_block = 4;

/// The rows of a block along axis 0, times five, should fit the second cache.
constexpr double most_nodes_in_slab = 7000;

/// Cutting patches costs more than a thread that has so many times its share.
constexpr double most_imbalance = 1.4;

/// In units of a Cartesian node in vacuum, from benchmarks/throughput.py and profiles.
namespace Cost
{
constexpr double of_any_node = 0.4;
constexpr double of_a_value = 0.3;
constexpr double of_absorbing_kernel = 1.2;
constexpr double in_absorber = 4;

/// Dissipation and interpolation, and on a collar its share of the interface.
constexpr double near_hole = 9;
constexpr double on_collar = 12;
} // namespace Cost

double
count_within(const Box &box, const RowSpans &rows)
{
  double n = 0;
  for (int j = box.begin[1]; j < std::min<int>(box.end[1], rows.size()); ++j)
    for (const auto &[begin, end] : rows[j])
      n += std::max(std::min(end, box.end[0]) - std::max(begin, box.begin[0]), 0);
  return n;
}

template <int dim>
double
cost(const Discretization<dim> &discretization, const unsigned int p, const Box &box)
{
  const Patch<dim> &patch = discretization.layout.patches[p];
  const double absorbing = static_cast<double>(box.n_nodes() - (box & patch.physical()).n_nodes());
  const double outside_holes = count_within(box, patch.outside_holes);
  const double active =
    patch.outside_holes.empty() ? static_cast<double>(box.n_nodes()) : outside_holes;
  const double per_node =
    Cost::of_any_node + Cost::of_a_value * discretization.stepper(p).n_values() +
    (patch.is_mapped() ? Cost::on_collar : 0) + (absorbing > 0 ? Cost::of_absorbing_kernel : 0);
  return per_node * active + Cost::in_absorber * absorbing +
         Cost::near_hole * (outside_holes - count_within(box, patch.far_from_holes));
}

/**
 * The thread of each patch, if there is a fair way to share them out whole, with both sides of each
 * interface together. Little then passes between the caches, and threads seldom wait.
 */
template <int dim>
std::optional<std::vector<unsigned int>>
share_whole_patches(const Layout<dim> &layout,
                    const std::vector<double> &costs,
                    const unsigned int n_threads)
{
  std::vector<unsigned int> group(costs.size());
  std::iota(group.begin(), group.end(), 0);
  for (const Interface &interface : layout.interfaces)
    std::replace(group.begin(), group.end(), +group[interface.faces.back().patch],
                 +group[interface.faces[0].patch]);
  std::vector<double> unshared(costs.size());
  for (std::size_t p = 0; p < costs.size(); ++p)
    unshared[group[p]] += costs[p];

  // The dearest group goes to the thread that has least.
  std::vector<double> loads(n_threads);
  std::vector<unsigned int> threads(costs.size());
  for (auto dearest = std::max_element(unshared.begin(), unshared.end()); *dearest > 0;
       dearest = std::max_element(unshared.begin(), unshared.end()))
    {
      const auto least = std::min_element(loads.begin(), loads.end());
      *least += std::exchange(*dearest, 0);
      for (std::size_t p = 0; p < costs.size(); ++p)
        if (group[p] == dearest - unshared.begin())
          threads[p] = least - loads.begin();
    }
  const double share = std::accumulate(costs.begin(), costs.end(), 0.) / n_threads;
  const bool is_fair = *std::max_element(loads.begin(), loads.end()) <= most_imbalance * share;
  return is_fair ? std::optional(threads) : std::nullopt;
}

/// How many pieces to make along each axis. Long rows are worth more than short halos.
Index
factorise(unsigned int n_pieces, const Index &size)
{
  Index pieces = {{1, 1, 1}};
  while (n_pieces > 1)
    {
      unsigned int factor = 2;
      while (n_pieces % factor != 0)
        ++factor;
      n_pieces /= factor;
      const auto length = [&](const int axis) {
        return size[axis] / ((axis == 0 ? 4. : 1.) * pieces[axis]);
      };
      int longest = 0;
      for (int axis = 1; axis < 3; ++axis)
        if (size[axis] >= 2 * thinnest_block * pieces[axis] && length(axis) >= length(longest))
          longest = axis;
      pieces[longest] *= static_cast<int>(factor);
    }
  return pieces;
}

template <int dim>
std::vector<int>
cut_axis(const Patch<dim> &patch, const int axis, const int n_pieces)
{
  const int begin = patch.stepped().begin[axis];
  const int end = patch.stepped().end[axis];
  const int lowest = std::max(patch.physical().begin[axis], begin) + thinnest_block;
  const int highest = std::min(patch.physical().end[axis], end) - thinnest_block;

  // In a large patch the PMLs get blocks of their own, and leave the rest the fast
  // kernel.
  const bool is_large = axis < dim && highest - lowest >= (dim == 3 ? 100 : 160);
  const bool cuts_lower = is_large && patch.boundary[axis][0] == Boundary::absorbing;
  const bool cuts_upper = is_large && patch.boundary[axis][1] == Boundary::absorbing;
  const int from = cuts_lower ? lowest : begin;
  const int to = cuts_upper ? highest : end;

  std::vector<int> cuts = {begin};
  for (long i = 0; i <= n_pieces; ++i)
    if (const int cut = from + static_cast<int>(i * (to - from) / n_pieces);
        cut >= std::max(lowest, cuts.back() + thinnest_block) && cut <= highest)
      cuts.push_back(cut);
  cuts.push_back(end);
  return cuts;
}
} // namespace

Box
blocks_of(const std::array<std::vector<int>, 3> &cuts)
{
  Box box{};
  for (int axis = 0; axis < 3; ++axis)
    box.end[axis] = static_cast<int>(cuts[axis].size()) - 1;
  return box;
}

Box
nodes_of(const std::array<std::vector<int>, 3> &cuts, const Index &block)
{
  Box box{};
  for (int axis = 0; axis < 3; ++axis)
    {
      box.begin[axis] = cuts[axis][block[axis]];
      box.end[axis] = cuts[axis][block[axis] + 1];
    }
  return box;
}

template <int dim>
Partition
partition(const Discretization<dim> &discretization,
          const unsigned int n_ranks,
          const unsigned int n_threads)
{
  const std::vector<Patch<dim>> &patches = discretization.layout.patches;
  const unsigned int n_workers = n_ranks * n_threads;
  std::vector<double> costs;
  for (unsigned int p = 0; p < patches.size(); ++p)
    costs.push_back(cost(discretization, p, patches[p].stepped()));
  const double share = std::accumulate(costs.begin(), costs.end(), 0.) / n_workers;

  const auto threads =
    n_ranks == 1 ? share_whole_patches(discretization.layout, costs, n_threads) : std::nullopt;

  // Several blocks to a worker even out unequal patches, and give a rank blocks to step while the
  // halos of the others are under way.
  const bool is_uneven = patches.size() > 1 || discretization.layout.has(Boundary::absorbing);
  const double blocks_per_worker =
    (n_workers > 1 && is_uneven) || (n_ranks > 1 && share > 5e5) ? 4 : 1;

  Partition result;
  result.are_workers_apart = threads.has_value();
  std::vector<double> block_costs;
  for (unsigned int p = 0; p < patches.size(); ++p)
    {
      const Index size = patches[p].stepped().size();
      const long n_pieces = threads ? 1 : std::lround(blocks_per_worker * costs[p] / share);
      Index pieces = factorise(std::max(1L, n_pieces), size);
      while (dim == 3 && 1. * size[0] / pieces[0] * size[1] / pieces[1] > most_nodes_in_slab &&
             size[1] >= 32 * pieces[1])
        pieces[1] *= 2;

      auto &cuts = result.cuts.emplace_back();
      for (int axis = 0; axis < 3; ++axis)
        cuts[axis] = cut_axis(patches[p], axis, pieces[axis]);
      blocks_of(cuts).for_each([&](const Index &block) {
        block_costs.push_back(cost(discretization, p, nodes_of(cuts, block)));
      });
      if (threads)
        result.worker.resize(block_costs.size(), (*threads)[p]);
    }
  if (threads)
    return result;

  const double total = std::accumulate(block_costs.begin(), block_costs.end(), 0.);
  double before = 0;
  for (const double block_cost : block_costs)
    {
      // A block within a hole costs nothing, and so may lie at the very end.
      const auto worker = static_cast<unsigned int>((before + block_cost / 2) / total * n_workers);
      result.worker.push_back(std::min(worker, n_workers - 1));
      before += block_cost;
    }
  return result;
}

template Partition
partition(const Discretization<1> &, unsigned int, unsigned int);
template Partition
partition(const Discretization<2> &, unsigned int, unsigned int);
template Partition
partition(const Discretization<3> &, unsigned int, unsigned int);
} // namespace Polariton::internal
