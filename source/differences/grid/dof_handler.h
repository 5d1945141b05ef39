#ifndef polariton_differences_grid_dof_handler_h
#define polariton_differences_grid_dof_handler_h

#include "differences/grid/form.h"
#include "differences/grid/numbering.h"
#include "differences/grid/partition.h"

namespace Polariton::internal
{
/// The index along one axis that a periodic end or a mirror wall makes another index equal to.
struct Image
{
  int index;

  /// How many periods lie between the two.
  int periods = 0;

  /// The wall that the index lies on or, if it is `reflected`, beyond.
  std::optional<Boundary> wall;
  bool reflected = false;
};

/**
 * Numbers the values on all patches and splits them over ranks and threads. It also knows which
 * nodes are mere images of others, so that a Form may reach across periodic ends and mirror walls.
 *
 * @code
 * const SparseRow row = dof_handler.resolve(sum_over(patch.laplacian(node, 4), e_y));
 * @endcode
 */
template <int dim>
class DoFHandler : public Numbering
{
public:
  DoFHandler(const Discretization<dim> &discretization,
             int n_auxiliary_fields,
             MPI_Comm mpi_communicator,
             unsigned int most_threads);

  const Patch<dim> &
  patch(unsigned int number) const;

  /// The block that holds a node which is no image.
  const Block &
  owner(unsigned int patch, const Index &node) const;

  /// The index of a variable whose node is no image.
  DoFIndex
  dof(const Variable &variable) const;

  Image
  image(unsigned int patch, int axis, int index) const;

  /// A component beyond the ends is the sum of these two components of its image, with weights.
  std::array<std::pair<unsigned int, double>, 2>
  symmetry(unsigned int patch, const std::array<Image, dim> &images, unsigned int component) const;

  /// In terms of the values that are stored, each once and in ascending order.
  SparseRow
  resolve(const Form &form) const;

  const Discretization<dim> &discretization;

private:
  Partition pieces;
  std::vector<unsigned int> first_block;

  /// The Bloch phase across the periodic ends of each patch and axis.
  std::vector<std::array<double, dim>> phases;
};
} // namespace Polariton::internal

#endif
