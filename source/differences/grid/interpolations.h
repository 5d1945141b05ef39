#ifndef polariton_differences_grid_interpolations_h
#define polariton_differences_grid_interpolations_h

#include "differences/grid/compiled_rows.h"
#include "differences/grid/dof_handler.h"
#include "differences/kernel/interpolator.h"

namespace Polariton::internal
{
/**
 * All components of a field at points that this rank interpolates in every step. The thread that
 * steps the donors does the work, so that only the results pass between caches. All ranks must
 * construct and use it together.
 */
class Interpolations
{
public:
  struct Request
  {
    Interpolation donors;
    int field;

    /// A field to subtract from it.
    std::optional<int> less;
  };

  template <int dim>
  Interpolations(const DoFHandler<dim> &dof_handler, const std::vector<Request> &requests);

  /// The values are complete when the workers have met.
  void
  evaluate(Worker &worker, const State &state);

  /// The place in `values` of one component of a request.
  unsigned int
  position(std::size_t request, unsigned int component) const;

  Kernel::AlignedVector values;

private:
  /// The requests for one field whose donors all lie in one local block.
  struct Group
  {
    const Block *block;
    int field;
    std::optional<int> less;
    Kernel::Interpolator interpolator;
    std::size_t first_value;
  };

  std::vector<Group> groups;

  /// The others, whose values come first.
  std::optional<CompiledRows> scattered;

  /// For each request: the place of its first component, and the distance to the next.
  std::vector<std::pair<std::size_t, std::size_t>> places;
};
} // namespace Polariton::internal

#endif
