#include "differences/constraints/sparse_solver.h"

#include "differences/kernel/dense.h"

#include <polariton/exceptions.h>

#include <trilinos_klu_decl.h>

#include <algorithm>
#include <array>

namespace Polariton::internal
{
namespace
{
constexpr std::size_t largest_inverted = 64;
}

/// KLU is called without its wrapper in Amesos, which allocates memory in each solve.
struct SparseSolver::Factors
{
  explicit Factors(const Rows &rows)
    : size(static_cast<int>(rows.size()))
  {
    Rows columns(size);
    for (int i = 0; i < size; ++i)
      for (const auto &[column, weight] : rows[i])
        columns[column].emplace_back(i, weight);

    std::vector<int> starts = {0};
    std::vector<int> indices;
    std::vector<double> weights;
    for (const auto &column : columns)
      {
        for (const auto &[row, weight] : column)
          {
            indices.push_back(row);
            weights.push_back(weight);
          }
        starts.push_back(static_cast<int>(indices.size()));
      }

    trilinos_klu_defaults(&common);
    symbolic = trilinos_klu_analyze(size, starts.data(), indices.data(), &common);
    numeric = trilinos_klu_factor(starts.data(), indices.data(), weights.data(), symbolic, &common);
  }

  Factors(const Factors &) = delete;

  ~Factors()
  {
    trilinos_klu_free_numeric(&numeric, &common);
    trilinos_klu_free_symbolic(&symbolic, &common);
  }

  int size;
  trilinos_klu_common common{};
  trilinos_klu_symbolic *symbolic;
  trilinos_klu_numeric *numeric;
};

SparseSolver::SparseSolver(const Rows &rows, const std::vector<std::size_t> &group_ends)
  : n_rows(rows.size())
{
  if (n_rows > largest_inverted && !group_ends.empty())
    chain = Kernel::ChainSolver::create(rows, group_ends);
  if (chain)
    return;

  factors = std::make_unique<Factors>(rows);
  if (factors->common.status == TRILINOS_KLU_OUT_OF_MEMORY)
    throw std::bad_alloc();
  if (factors->numeric == nullptr)
    throw RunError("the interface conditions do not determine their ghost values. Change the "
                   "spacing or the time step slightly.");

  const std::size_t n = size();
  if (n > largest_inverted)
    return;
  std::vector<double> columns(n * n);
  for (std::size_t j = 0; j < n; ++j)
    {
      columns[j * n + j] = 1;
      solve(&columns[j * n]);
    }
  inverse = columns;
}

SparseSolver::SparseSolver(SparseSolver &&other) noexcept = default;

SparseSolver::~SparseSolver() = default;

std::size_t
SparseSolver::size() const
{
  return n_rows;
}

void
SparseSolver::solve(double *const values)
{
  if (chain)
    return chain->solve(values);
  if (inverse.empty())
    {
      trilinos_klu_solve(factors->symbolic, factors->numeric, factors->size, 1, values,
                         &factors->common);
      return;
    }
  const std::size_t n = size();
  std::array<double, largest_inverted> known; // NOLINT(*-member-init): written before it is read
  std::copy_n(values, n, known.begin());
  std::fill_n(values, n, 0.);
  Kernel::add_columns(inverse.data(), n, known.data(), n, values);
}
} // namespace Polariton::internal
