#ifndef polariton_differences_grid_compiled_rows_h
#define polariton_differences_grid_compiled_rows_h

#include "differences/grid/import.h"
#include "differences/kernel/sparse.h"

namespace Polariton::internal
{
/// Rows that this rank evaluates in every step. All ranks must construct and use it together.
class CompiledRows
{
public:
  CompiledRows(const Numbering &numbering, const std::vector<SparseRow> &rows);

  /// The values of the rows. The caller may change them.
  std::vector<double> &
  evaluate(const State &state);

private:
  Import import;
  Kernel::SparseMatrix local;
  Kernel::SparseMatrix remote;
  std::vector<double> values;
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
  assign(const std::vector<double> &values, State &state) const;

private:
  std::vector<unsigned int> sources;
  std::array<std::vector<unsigned int>, 2> places;
};
} // namespace Polariton::internal

#endif
