#include "differences/kernel/chain_solver.h"

#include "base/assertion.h"
#include "base/hash.h"

#include <algorithm>
#include <cmath>

namespace Polariton::internal::Kernel
{
namespace
{
/// The fill that closes a ring decays along it. Below this share of a row it changes no result.
constexpr double negligible_weight = 1e-19;

/// The residual of a solve, over the sizes of the terms in its row, that passes for rounding.
constexpr double largest_residual = 1e-11;

/// The rows of one group, as the weights in each column that they use.
using Strip = std::map<std::size_t, std::vector<double>>;

/// Small groups are joined, so that they fill a panel.
std::vector<std::size_t>
joined_bounds(const std::vector<std::size_t> &group_ends)
{
  std::vector<std::size_t> bounds = {0};
  for (const std::size_t end : group_ends)
    if (bounds.size() > 1 && end - bounds[bounds.size() - 2] <= lanes)
      bounds.back() = end;
    else if (end > bounds.back())
      bounds.push_back(end);
  return bounds;
}

double
largest_of(const std::vector<double> &weights)
{
  double largest = 0;
  for (const double weight : weights)
    largest = std::max(largest, std::abs(weight));
  return largest;
}

/// Combine the @p n rows so that their columns from @p begin on vanish into the identity.
bool
normalise(Strip &strip, const std::size_t begin, const std::size_t n)
{
  for (std::size_t i = 0; i < n; ++i)
    {
      auto place = strip.extract(begin + i);
      if (place.empty())
        return false;
      std::vector<double> &column = place.mapped();
      std::size_t pivot = i;
      for (std::size_t row = i; row < n; ++row)
        pivot = std::abs(column[row]) > std::abs(column[pivot]) ? row : pivot;
      if (column[pivot] == 0)
        return false;

      std::swap(column[i], column[pivot]);
      for (auto &[number, weights] : strip)
        {
          std::swap(weights[i], weights[pivot]);
          weights[i] /= column[i];
          for (std::size_t row = 0; row < n; ++row)
            weights[row] -= row == i ? 0 : column[row] * weights[i];
        }
    }
  return true;
}

/// Append the step that subtracts some columns of a strip from its rows.
void
subtract(const Strip &strip,
         const std::size_t first_row,
         const std::size_t n_rows,
         Panels &substitutions)
{
  for (std::size_t first = 0; first < n_rows; first += lanes)
    {
      Panels::Panel panel;
      for (const auto &[number, weights] : strip)
        for (std::size_t row = first; row < std::min(first + lanes, n_rows); ++row)
          if (const auto column = static_cast<std::uint32_t>(number); weights[row] != 0)
            panel[{{column, column}}][row - first] = -weights[row];
      substitutions.add(first_row + first, panel);
    }
}
} // namespace

ChainSolver::ChainSolver(const std::size_t size)
  : size(size)
  , first_known(round_up(static_cast<Offset>(size)) + lanes)
{
  work.resize(first_known + size);
}

std::optional<ChainSolver>
ChainSolver::create(const Rows &rows, const std::vector<std::size_t> &group_ends)
{
  ASSERT(std::is_sorted(group_ends.begin(), group_ends.end()) && group_ends.back() == rows.size());
  const std::vector<std::size_t> bounds = joined_bounds(group_ends);
  ChainSolver solver(rows.size());

  // Once a group is normalised, its unknowns are its forward values less these times later ones.
  std::vector<Strip> upper(bounds.size() - 1);
  for (std::size_t group = 0; group < upper.size(); ++group)
    {
      const std::size_t begin = bounds[group];
      const std::size_t n = bounds[group + 1] - begin;
      Strip strip;
      const auto column = [&](const std::size_t number) -> std::vector<double> & {
        return strip.try_emplace(number, n).first->second;
      };
      for (std::size_t i = 0; i < n; ++i)
        {
          for (const auto &[number, weight] : rows[begin + i])
            column(number)[i] += weight;
          column(solver.first_known + begin + i)[i] = -1;
        }

      for (auto lower = strip.begin(); lower->first < begin;)
        {
          const auto &[number, weights] = *lower;
          if (largest_of(weights) < negligible_weight)
            {
              lower = strip.erase(lower);
              continue;
            }
          const std::size_t other =
            std::upper_bound(bounds.begin(), bounds.end(), number) - bounds.begin() - 1;
          for (const auto &[later, factors] : upper[other])
            {
              std::vector<double> &fill = column(later);
              for (std::size_t i = 0; i < n; ++i)
                fill[i] -= weights[i] * factors[number - bounds[other]];
            }
          ++lower;
        }

      if (!normalise(strip, begin, n))
        return std::nullopt;
      for (auto later = strip.lower_bound(begin); later->first < solver.first_known;)
        if (auto place = strip.extract(later++); largest_of(place.mapped()) >= negligible_weight)
          upper[group].insert(std::move(place));
      subtract(strip, begin, n, solver.substitutions);
    }
  for (std::size_t group = upper.size(); group-- > 0;)
    subtract(upper[group], bounds[group], bounds[group + 1] - bounds[group], solver.substitutions);

  return solver.solves(rows) ? std::optional(std::move(solver)) : std::nullopt;
}

bool
ChainSolver::solves(const Rows &rows)
{
  std::vector<double> known(size);
  for (std::size_t i = 0; i < size; ++i)
    for (const auto &[column, weight] : rows[i])
      known[i] += weight * uniform_from(column);
  std::vector<double> solution = known;
  solve(solution.data());

  for (std::size_t i = 0; i < size; ++i)
    {
      double residual = known[i];
      double scale = 0;
      for (const auto &[column, weight] : rows[i])
        {
          residual -= weight * solution[column];
          scale += std::abs(weight);
        }
      if (!(std::abs(residual) <= largest_residual * scale))
        return false;
    }
  return true;
}

void
ChainSolver::solve(double *const values)
{
  std::fill_n(work.data(), first_known, 0.);
  std::copy_n(values, size, work.data() + first_known);
  substitutions.add_product(0, work.data(), work.data());
  std::copy_n(work.data(), size, values);
}
} // namespace Polariton::internal::Kernel
