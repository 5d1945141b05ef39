// A gold wire in water is lit at its resonance. Polariton finds where the light is absorbed, and
// deal.II's finite elements find the steady temperature. The program fails unless the heat that
// leaves the water equals the absorption that Polariton measures as a flux of light.

#include <polariton/simulation.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/vector_tools.h>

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

Vector<double>
solve_heat_equation(const Mapping<2> &mapping,
                    const DoFHandler<2> &dof_handler,
                    const Function<2> &absorbed_power)
{
  AffineConstraints<double> constraints;
  DoFTools::make_zero_boundary_constraints(dof_handler, constraints);
  constraints.close();

  DynamicSparsityPattern couplings(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, couplings);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> matrix(pattern);

  const QGauss<2> quadrature(4);
  const ScalarFunctionFromFunctionObject<2> conductivity(
    [](const Point<2> &point) { return point.norm() < radius ? in_gold : in_water; });
  MatrixCreator::create_laplace_matrix(mapping, dof_handler, quadrature, matrix, &conductivity,
                                       constraints);

  Vector<double> temperature(dof_handler.n_dofs());
  VectorTools::create_right_hand_side(mapping, dof_handler, quadrature, absorbed_power, temperature,
                                      constraints);
  temperature *= intensity;
  SparseDirectUMFPACK().solve(matrix, temperature);
  return temperature;
}

/// In W for each nm of wire.
double
heat_into_bath(const Mapping<2> &mapping,
               const DoFHandler<2> &dof_handler,
               const Vector<double> &temperature)
{
  FEFaceValues<2> face_values(mapping, dof_handler.get_fe(), QGauss<1>(4),
                              update_gradients | update_normal_vectors | update_JxW_values);
  std::vector<Tensor<1, 2>> gradients(face_values.n_quadrature_points);
  double heat = 0;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        {
          face_values.reinit(cell, face);
          face_values.get_function_gradients(temperature, gradients);
          for (const unsigned int q : face_values.quadrature_point_indices())
            heat -= in_water * gradients[q] * face_values.normal_vector(q) * face_values.JxW(q);
        }
  return heat;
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

    Triangulation<2> mesh;
    make_mesh(mesh);
    const MappingQ<2> mapping(3);
    DoFHandler<2> dof_handler(mesh);
    dof_handler.distribute_dofs(FE_Q<2>(3));
    const Vector<double> temperature =
      solve_heat_equation(mapping, dof_handler, *light.absorbed_power(wavelength));
    const double conducted = heat_into_bath(mapping, dof_handler, temperature);

    std::cout << "The wire warms by " << temperature.linfty_norm() << " K.\n"
              << "Light absorbed: " << absorbed * 1e9 << " W/m\n"
              << "Heat conducted: " << conducted * 1e9 << " W/m\n";
    return std::abs(conducted / absorbed - 1) < 1e-3 ? 0 : 1;
  }
catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
