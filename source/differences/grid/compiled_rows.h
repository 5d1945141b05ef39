#ifndef polariton_differences_grid_compiled_rows_h
#define polariton_differences_grid_compiled_rows_h

#include "differences/grid/import.h"
#include "differences/kernel/panels.h"
#include "differences/kernel/sparse.h"

namespace Polariton::internal
{
/// Rows that this rank evaluates in every step. All ranks must construct and use it together.
class CompiledRows
{
public:
  /// If the threads are apart, @p threads tells which has the values of each row.
  CompiledRows(const Numbering &numbering,
               const std::vector<SparseRow> &rows,
               const std::vector<unsigned int> &threads);

  /// Write the values of the rows. They are complete when the workers have met their neighbours.
  void
  evaluate(Worker &worker, const State &state, double *values);

private:
  /// Consecutive rows of one thread. Their local columns are in one of two forms.
  struct Part
  {
    unsigned int thread;
    std::size_t begin;
    std::size_t end;
    Kernel::Panels panels{};
    Kernel::SparseMatrix local{};
    Kernel::SparseMatrix remote{};
  };

  Import import;
  std::vector<Part> parts;
};

/// Where a local value lies in State::values, in even and in odd steps.
std::array<std::uint32_t, 2>
local_places(const Numbering &numbering, DoFIndex dof);

/// Local degrees of freedom that are set in every step.
class Targets
{
public:
  /// Entry @p source of the list that assign() takes goes to @p dof. Remote ones are left out.
  void
  add(const Numbering &numbering, DoFIndex dof, unsigned int source);

  void
  assign(const double *values, State &state) const;

private:
  std::vector<unsigned int> sources;
  std::array<std::vector<unsigned int>, 2> places;
};
} // namespace Polariton::internal

#endif
