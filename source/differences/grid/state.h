#ifndef polariton_differences_grid_state_h
#define polariton_differences_grid_state_h

#include "differences/grid/numbering.h"

namespace Polariton::internal
{
/// This rank's part of the solution: a deal.II distributed vector, and the step that it is at.
class State
{
public:
  /// All values are zero.
  explicit State(const Numbering &numbering);

  /// The values of @p whole, for a thread that counts the steps by itself.
  State(const State &whole, long step);
  ~State();

  int
  parity() const
  {
    return static_cast<int>(step % 2);
  }

  /// The first stepped node of an array of a local block.
  double *
  array(const Block &block, int field, unsigned int component) const;

  /// The value with an even-step index, if it is local.
  double &
  operator[](DoFIndex dof) const;

  /// The sum over the terms of a row that are local.
  double
  local_part(const SparseRow &row) const;

  const Numbering &numbering;
  long step = 0;

private:
  struct Storage;
  std::unique_ptr<Storage> storage;

public:
  /// The value with index `numbering.local_begin`, which the others follow.
  double *const values;
};
} // namespace Polariton::internal

#endif
