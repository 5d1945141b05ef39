#include "constraints/sparse_solver.h"

#include "kernel/dense.h"

#include <polariton/exceptions.h>

#include <Amesos_Klu.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_SerialComm.h>
#include <Epetra_Vector.h>

#include <algorithm>

namespace Polariton::internal
{
struct SparseSolver::Factors
{
  explicit Factors(const Rows &rows)
    : map(static_cast<int>(rows.size()), 0, communicator)
    , matrix(Copy, map, 0)
    , solution(map)
    , right_hand_side(map)
    , problem(&matrix, &solution, &right_hand_side)
    , klu(problem)
  {
    for (std::size_t i = 0; i < rows.size(); ++i)
      {
        std::vector<int> columns;
        std::vector<double> weights;
        for (const auto &[column, weight] : rows[i])
          {
            columns.push_back(column);
            weights.push_back(weight);
          }
        matrix.InsertGlobalValues(static_cast<int>(i), static_cast<int>(columns.size()),
                                  weights.data(), columns.data());
      }
    matrix.FillComplete();

    // The two vectors stay in place, so Amesos need not check and copy them in each solve.
    Teuchos::ParameterList parameters;
    parameters.set("TrustMe", true);
    klu.SetParameters(parameters);
    if (klu.SymbolicFactorization() != 0 || klu.NumericFactorization() != 0)
      throw RunError("the interface conditions do not determine their ghost values. Change the "
                     "spacing or the time step slightly.");
  }

  Epetra_SerialComm communicator;
  Epetra_Map map;
  Epetra_CrsMatrix matrix;
  Epetra_Vector solution;
  Epetra_Vector right_hand_side;
  Epetra_LinearProblem problem;
  Amesos_Klu klu;
};

SparseSolver::SparseSolver(const Rows &rows)
  : factors(std::make_unique<Factors>(rows))
{
  const std::size_t n = size();
  if (n > 64)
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
  return factors->solution.MyLength();
}

void
SparseSolver::solve(double *const values)
{
  const std::size_t n = size();
  double *const known = factors->right_hand_side.Values();
  std::copy_n(values, n, known);
  if (inverse.empty())
    {
      factors->klu.Solve();
      std::copy_n(factors->solution.Values(), n, values);
      return;
    }
  std::fill_n(values, n, 0.);
  Kernel::add_columns(inverse.data(), n, known, n, values);
}
} // namespace Polariton::internal
