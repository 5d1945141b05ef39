#ifndef polariton_differences_run_grid_patches_h
#define polariton_differences_run_grid_patches_h

#include <memory>
#include <vector>

namespace Polariton
{
template <int dim>
struct GridPatch;
}

namespace Polariton::internal
{
template <int dim>
class Run;

template <int dim>
using GridPatches = std::vector<std::shared_ptr<GridPatch<dim>>>;

/// A method that can hand out its grids as deal.II objects.
template <int dim>
class PatchProvider
{
public:
  virtual ~PatchProvider() = default;

  virtual GridPatches<dim>
  patches() = 0;
};

/// Of a run that has started. Collective.
template <int dim>
GridPatches<dim>
create_grid_patches(const Run<dim> &run);
} // namespace Polariton::internal

#endif
