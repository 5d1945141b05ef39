// A pulse crosses a glass wire. deal.II's DataOut writes each of Polariton's grids for ParaView,
// and VectorTools measures how far the bilinear field on them is from Polariton's own
// interpolation. The program fails unless that distance falls with the square of the spacing.

#include <polariton/grid_patch.h>
#include <polariton/simulation.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <fstream>
#include <iostream>

using namespace dealii;

namespace
{
void
write(const Polariton::GridPatch<2> &patch, const Mapping<2> &mapping, const std::string &name)
{
  DataOut<2> out;
  out.add_data_vector(patch.dof_handler, patch.electric_field,
                      std::vector<std::string>{"Ex", "Ey", "Ez"});
  out.build_patches(mapping, 2, DataOut<2>::curved_inner_cells);
  std::ofstream file(name);
  out.write_vtu(file);
}

double
square_distance(const Polariton::GridPatch<2> &patch,
                const Mapping<2> &mapping,
                const Function<2> &function)
{
  Vector<double> per_cell;
  VectorTools::integrate_difference(mapping, patch.dof_handler, patch.electric_field, function,
                                    per_cell, QGauss<2>(2), VectorTools::L2_norm);
  return per_cell.norm_sqr();
}

/// Over the norm of the field.
double
distance_with(const std::string &spacing)
{
  Polariton::Simulation<2> simulation(Polariton::Parameters()
                                        .set("Material glass/Refractive index", "1.5")
                                        .set("Geometry/Model name", "cylinder")
                                        .set("Geometry/Cylinder/Materials", "glass")
                                        .set("Geometry/Cylinder/Radii", "100 nm")
                                        .set("Spectrum/From", "400 nm")
                                        .set("Spectrum/To", "800 nm")
                                        .set("Scheme/Spacing", spacing));
  const auto field = simulation.electric_field();
  while (std::abs(field->value({0, 0}, 1)) < 0.3)
    simulation.step();

  // The cells follow the surface through the manifold of their patch.
  const MappingQ<2> mapping(2);
  const auto patches = simulation.patches();
  double distance = 0;
  double norm = 0;
  for (std::size_t p = 0; p < patches.size(); ++p)
    {
      if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
        write(*patches[p], mapping, patches[p]->material + "-" + std::to_string(p) + ".vtu");
      distance += square_distance(*patches[p], mapping, *field);
      norm += square_distance(*patches[p], mapping, Functions::ZeroFunction<2>(3));
    }
  return std::sqrt(distance / norm);
}
} // namespace

int
main(int argc, char **argv)
{
  try
    {
      const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
      const double coarse = distance_with("12 nm");
      const double fine = distance_with("6 nm");
      const double order = std::log2(coarse / fine);
      if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
        std::cout << "distance " << fine << ", order " << order << '\n';
      return fine < 5e-3 && order > 1.7 ? 0 : 1;
    }
  catch (const std::exception &error)
    {
      std::cerr << error.what() << '\n';
      return 1;
    }
}
