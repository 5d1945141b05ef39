// A gold wire in water is lit at its resonance. Polariton finds where the light is absorbed, and
// deal.II's finite elements find the steady temperature. The program fails unless the heat that
// leaves the water equals the absorption that Polariton measures as a flux of light.
//
// Under mpirun the mesh is distributed, and each rank asks for the heat in its own cells.

#include <polariton/simulation.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>

#include <iostream>

using namespace dealii;

namespace
{
constexpr double radius = 25;       // nm
constexpr double bath_radius = 100; // nm, where the water is held at its first temperature
constexpr double wavelength = 520;  // nm
constexpr double intensity = 1e-9;  // W / nm^2, which is 1 mW / um^2
constexpr double in_gold = 318e-9;  // thermal conductivity, W / (nm K)
constexpr double in_water = 0.6e-9;

Polariton::Parameters
optical_problem()
{
  const auto nm = [](const double length) { return std::to_string(length) + " nm"; };
  Polariton::Parameters parameters;
  parameters.set("Material water/Refractive index", "1.33")
    .set("Geometry/Model name", "cylinder")
    .set("Geometry/Cylinder/Materials", "Au")
    .set("Geometry/Cylinder/Radii", nm(radius))
    .set("Geometry/Cylinder/Host", "water")
    .set("Scheme/Spacing", "2.5 nm")
    .set("Spectrum/From", nm(wavelength))
    .set("Spectrum/To", nm(wavelength))
    .set("Maps/Wavelengths", nm(wavelength));
  return parameters;
}

/// Cells follow the surface of the wire, where the heat source and the conductivity jump.
void
make_mesh(Triangulation<2> &mesh)
{
  Triangulation<2> wire;
  Triangulation<2> water;
  GridGenerator::hyper_ball_balanced(wire, {}, radius);
  GridGenerator::hyper_shell(water, {}, radius, bath_radius, 8);
  GridGenerator::merge_triangulations(wire, water, mesh, 1e-9);
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->center().norm() > radius)
      cell->set_all_manifold_ids(1);
  mesh.set_manifold(1, SphericalManifold<2>());
  mesh.refine_global(3);
}

/// The absorbed power at the quadrature points of this rank's cells, in their order.
std::vector<double>
heat_sources(const Polariton::Simulation<2> &light,
             const DoFHandler<2> &dof_handler,
             FEValues<2> &values)
{
  std::vector<Point<2>> points;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        values.reinit(cell);
        const std::vector<Point<2>> &own = values.get_quadrature_points();
        points.insert(points.end(), own.begin(), own.end());
      }
  return light.absorbed_power_at(wavelength, points);
}

/// The rise in K, with the values of this rank's neighbours.
TrilinosWrappers::MPI::Vector
solve_heat_equation(const Mapping<2> &mapping,
                    const DoFHandler<2> &dof_handler,
                    const Polariton::Simulation<2> &light)
{
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  AffineConstraints<double> constraints;
  DoFTools::make_zero_boundary_constraints(dof_handler, constraints);
  constraints.close();

  TrilinosWrappers::SparsityPattern pattern(owned, owned, relevant, MPI_COMM_WORLD);
  DoFTools::make_sparsity_pattern(dof_handler, pattern);
  pattern.compress();
  TrilinosWrappers::SparseMatrix matrix(pattern);
  TrilinosWrappers::MPI::Vector heat(owned, MPI_COMM_WORLD);

  FEValues<2> values(mapping, dof_handler.get_fe(), QGauss<2>(4),
                     update_values | update_gradients | update_quadrature_points |
                       update_JxW_values);
  const std::vector<double> sources = heat_sources(light, dof_handler, values);
  auto source = sources.begin();
  std::vector<types::global_dof_index> dofs(values.dofs_per_cell);
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        values.reinit(cell);
        const double conductivity = cell->center().norm() < radius ? in_gold : in_water;
        FullMatrix<double> cell_matrix(dofs.size());
        Vector<double> cell_heat(dofs.size());
        for (unsigned int q = 0; q < values.n_quadrature_points; ++q, ++source)
          for (const unsigned int i : values.dof_indices())
            {
              cell_heat(i) += intensity * *source * values.shape_value(i, q) * values.JxW(q);
              for (const unsigned int j : values.dof_indices())
                cell_matrix(i, j) +=
                  conductivity * values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
            }
        cell->get_dof_indices(dofs);
        constraints.distribute_local_to_global(cell_matrix, cell_heat, dofs, matrix, heat);
      }
  matrix.compress(VectorOperation::add);
  heat.compress(VectorOperation::add);

  TrilinosWrappers::MPI::Vector solution(owned, MPI_COMM_WORLD);
  SolverControl control;
  TrilinosWrappers::SolverDirect(control).solve(matrix, solution, heat);
  TrilinosWrappers::MPI::Vector temperature(owned, relevant, MPI_COMM_WORLD);
  temperature = solution;
  return temperature;
}

/// In W for each nm of wire.
double
heat_into_bath(const Mapping<2> &mapping,
               const DoFHandler<2> &dof_handler,
               const TrilinosWrappers::MPI::Vector &temperature)
{
  FEFaceValues<2> face_values(mapping, dof_handler.get_fe(), QGauss<1>(4),
                              update_gradients | update_normal_vectors | update_JxW_values);
  std::vector<Tensor<1, 2>> gradients(face_values.n_quadrature_points);
  double heat = 0;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (cell->is_locally_owned() && face->at_boundary())
        {
          face_values.reinit(cell, face);
          face_values.get_function_gradients(temperature, gradients);
          for (const unsigned int q : face_values.quadrature_point_indices())
            heat -= in_water * gradients[q] * face_values.normal_vector(q) * face_values.JxW(q);
        }
  return Utilities::MPI::sum(heat, MPI_COMM_WORLD);
}
} // namespace

int
main(int argc, char **argv)
try
  {
    const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);

    Polariton::Simulation<2> light(optical_problem());
    light.run();
    const double absorbed = intensity * light.column("spectrum", "absorption_nm")[0];

    parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
    make_mesh(mesh);
    const MappingQ<2> mapping(3);
    DoFHandler<2> dof_handler(mesh);
    dof_handler.distribute_dofs(FE_Q<2>(3));
    const TrilinosWrappers::MPI::Vector temperature =
      solve_heat_equation(mapping, dof_handler, light);
    const double conducted = heat_into_bath(mapping, dof_handler, temperature);
    const double rise = temperature.max();

    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::cout << "The wire warms by " << rise << " K.\n"
                << "Light absorbed: " << absorbed * 1e9 << " W/m\n"
                << "Heat conducted: " << conducted * 1e9 << " W/m\n";
    return std::abs(conducted / absorbed - 1) < 1e-3 ? 0 : 1;
  }
catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
