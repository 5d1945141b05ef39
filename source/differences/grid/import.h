#ifndef polariton_differences_grid_import_h
#define polariton_differences_grid_import_h

#include "differences/grid/state.h"

namespace dealii::Utilities::MPI
{
class Partitioner;
}

namespace Polariton::internal
{
/// Fetches some values that other ranks hold. All ranks must construct and use it together.
class Import
{
public:
  Import(const Numbering &numbering, const std::vector<DoFIndex> &remote_dofs);

  /// Whether any rank fetches anything.
  bool
  is_needed() const
  {
    return partitioners[0] != nullptr;
  }

  void
  start(const State &state);

  void
  finish(const State &state);

  /// Where finish() puts a value in a step of this parity.
  unsigned int
  position(DoFIndex dof, int parity) const;

  std::vector<double> received;

private:
  const Numbering &numbering;

  /// For each parity; null on a single rank.
  std::array<std::shared_ptr<const dealii::Utilities::MPI::Partitioner>, 2> partitioners;
  std::vector<double> sent;
  std::vector<MPI_Request> requests;
};
} // namespace Polariton::internal

#endif
