#ifndef polariton_elements_solver_condensed_system_h
#define polariton_elements_solver_condensed_system_h

#include "elements/space/unknowns.h"

namespace Polariton::internal::Elements
{
/**
 * The unknowns that cells share. The others are eliminated cell by cell, which leaves a system that
 * is a fifth as large in 2D and half as large in 3D.
 */
struct CondensedSystem
{
  struct Cell
  {
    /// The places among the cell's functions of its own unknowns, and of the shared ones.
    std::vector<int> inner;
    std::vector<int> outer;

    /// The condensed system's number of each of the shared ones.
    std::vector<int> rows;
  };

  /// Numbers them in an order of nested dissection, which keeps the factor small.
  explicit CondensedSystem(const Unknowns &unknowns);

  const Unknowns &unknowns;
  std::vector<Cell> cells;

  /// The unknown of each row.
  std::vector<int> numbers;
};
} // namespace Polariton::internal::Elements

#endif
