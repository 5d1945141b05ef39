#ifndef polariton_differences_constraints_halo_h
#define polariton_differences_constraints_halo_h

#include "differences/grid/dof_handler.h"
#include "differences/grid/import.h"

namespace Polariton::internal
{
/**
 * The constraints that only copy: from the neighbouring block, across a periodic end with its Bloch
 * phase, and through a conducting or magnetic wall. All ranks must construct and use it together.
 */
class Halo
{
public:
  /// Some nodes in the arrays of a local block. Those that the block itself defines stay as they
  /// are.
  struct Request
  {
    unsigned int block;
    Box nodes;
    int field;
  };

  template <int dim>
  Halo(const DoFHandler<dim> &dof_handler, const std::vector<Request> &requests);

  /// Fill what this rank can, and send for the rest.
  void
  start(Worker &worker, State &state);

  void
  finish(Worker &worker, State &state);

  void
  fill(Worker &worker, State &state);

  /// The same from outside a team.
  void
  fill(State &state);

  /// Whether the block has to wait for finish().
  bool
  waits(unsigned int block) const;

private:
  using Places = std::array<std::size_t, 2>;

  /// to = factor from, over a box; or to += factor from, for the second part of a Bloch phase.
  struct Copy
  {
    Places to;
    Places from;
    Index size;
    std::array<Kernel::Offset, 3> to_stride;
    std::array<Kernel::Offset, 3> from_stride;
    double factor;
    bool adds;
  };

  /// The same for one value from another rank.
  struct Arrival
  {
    Places to;
    Places from;
    double factor;
    bool adds;
  };

  static void
  run(const Copy &copy, State &state);

  void
  add(unsigned int block, const Copy &copy, bool is_local, std::vector<DoFIndex> &remote_dofs);

  const Numbering &numbering;

  void
  receive(State &state);

  /// For each block.
  std::vector<std::vector<Copy>> copies;
  std::vector<bool> has_arrivals;
  bool has_copies = false;
  std::vector<Arrival> arrivals;
  std::optional<Import> import;
};

/// Requests for @p depth nodes around every local block that has the field.
std::vector<Halo::Request>
around_blocks(const Numbering &numbering,
              const std::vector<std::pair<int, int>> &fields_and_depths);
} // namespace Polariton::internal

#endif
