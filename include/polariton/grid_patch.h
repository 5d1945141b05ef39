#ifndef polariton_grid_patch_h
#define polariton_grid_patch_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/vector.h>

#include <string>

namespace Polariton
{
/**
 * One structured grid of the finite differences and the field on it, as deal.II objects. A patch
 * lies in one material. Those of one material overlap, and those of two meet at the interface,
 * where each has the field of its own side. Perfectly matched layers are left out.
 *
 * @code
 * for (const auto &patch : simulation.patches())
 *   {
 *     dealii::DataOut<2> out;
 *     out.add_data_vector(patch->dof_handler, patch->electric_field, "E");
 *   }
 * @endcode
 */
template <int dim>
struct GridPatch
{
  std::string material;

  /// Its vertices are the nodes. A patch that follows a curve has a manifold, with the id 0.
  dealii::Triangulation<dim> triangulation;

  /// With three copies of FE_Q(1), for Ex, Ey and Ez.
  dealii::DoFHandler<dim> dof_handler{triangulation};

  /// The total field.
  dealii::Vector<double> electric_field;
};
} // namespace Polariton

#endif
