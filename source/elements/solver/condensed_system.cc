#include "elements/solver/condensed_system.h"

#include "base/isolation.h"

#include <polariton/exceptions.h>

#include <metis.h>

#include <mutex>

namespace Polariton::internal::Elements
{
namespace
{
/// The order in which to eliminate groups of unknowns, from the groups of each cell.
std::vector<idx_t>
dissect(const std::vector<std::vector<idx_t>> &groups_of_cells, std::vector<idx_t> sizes)
{
  std::vector<std::vector<idx_t>> neighbours(sizes.size());
  for (const std::vector<idx_t> &groups : groups_of_cells)
    for (const idx_t group : groups)
      std::copy_if(groups.begin(), groups.end(), std::back_inserter(neighbours[group]),
                   [&](const idx_t other) { return other != group; });
  std::vector<idx_t> starts = {0};
  std::vector<idx_t> adjacent;
  for (std::vector<idx_t> &list : neighbours)
    {
      std::sort(list.begin(), list.end());
      adjacent.insert(adjacent.end(), list.begin(), std::unique(list.begin(), list.end()));
      starts.push_back(static_cast<idx_t>(adjacent.size()));
    }

  // METIS has one stream of random numbers for the whole process.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  auto n = static_cast<idx_t>(sizes.size());
  std::vector<idx_t> order(n);
  std::vector<idx_t> inverse(n);

  // It also takes over SIGTERM, for its own errors.
  int status = METIS_ERROR;
  with_own_signal_handlers([&] {
    status = METIS_NodeND(&n, starts.data(), adjacent.data(), sizes.data(), nullptr, order.data(),
                          inverse.data());
  });
  if (status != METIS_OK)
    throw RunError("METIS could not order the unknowns.");
  return order;
}
} // namespace

CondensedSystem::CondensedSystem(const Unknowns &unknowns)
  : unknowns(unknowns)
  , cells(unknowns.locals.size())
{
  // The unknowns of a face, an edge or a vertex are in the same cells, and stay together.
  std::vector<std::vector<int>> owners(unknowns.size);
  for (std::size_t c = 0; c < cells.size(); ++c)
    for (const int number : unknowns.locals[c].numbers)
      if (number >= 0)
        owners[number].push_back(static_cast<int>(c));
  std::map<std::vector<int>, std::vector<int>> by_owners;
  for (int number = 0; number < unknowns.size; ++number)
    if (owners[number].size() > 1)
      by_owners[std::move(owners[number])].push_back(number);

  std::vector<const std::vector<int> *> groups;
  std::vector<idx_t> sizes;
  std::vector<std::vector<idx_t>> groups_of_cells(cells.size());
  for (const auto &[its_cells, members] : by_owners)
    {
      for (const int c : its_cells)
        groups_of_cells[c].push_back(static_cast<idx_t>(groups.size()));
      groups.push_back(&members);
      sizes.push_back(static_cast<idx_t>(members.size()));
    }
  for (const idx_t group : dissect(groups_of_cells, sizes))
    numbers.insert(numbers.end(), groups[group]->begin(), groups[group]->end());

  std::vector<int> rows(unknowns.size, -1);
  for (std::size_t row = 0; row < numbers.size(); ++row)
    rows[numbers[row]] = static_cast<int>(row);
  for (std::size_t c = 0; c < cells.size(); ++c)
    for (std::size_t i = 0; i < unknowns.locals[c].numbers.size(); ++i)
      if (const int number = unknowns.locals[c].numbers[i]; number >= 0)
        {
          (rows[number] < 0 ? cells[c].inner : cells[c].outer).push_back(static_cast<int>(i));
          if (rows[number] >= 0)
            cells[c].rows.push_back(rows[number]);
        }
}
} // namespace Polariton::internal::Elements
