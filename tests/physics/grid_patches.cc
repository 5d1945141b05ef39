// The structured grids as deal.II objects.

#include "support/scenes.h"

#include <polariton/grid_patch.h>
#include <polariton/simulation.h>

#include <deal.II/base/function_parser.h>
#include <deal.II/dofs/dof_accessor.h>

namespace Polariton::Testing
{
namespace
{
template <int dim>
void
expect_a_mode_at_the_vertices(const std::string &boundaries, const std::string &formula)
{
  Simulation<dim> simulation(parameters_of(
    Settings{"Geometry/Model name=box", "Scheme/Spacing=10 nm"} +
    within("Geometry/Box", {"Material=glass", "Size=100 nm", "Boundaries=" + boundaries})));
  const dealii::FunctionParser<dim> mode("0; 0; " + formula, "pi=" + exactly(pi));
  simulation.set_electric_field(mode);
  const auto patches = simulation.patches();
  ASSERT_EQ(patches.size(), 1U);
  EXPECT_EQ(patches[0]->material, "glass");
  double volume = 0;
  for (const auto &cell : patches[0]->dof_handler.active_cell_iterators())
    {
      volume += cell->measure();
      for (const unsigned int v : cell->vertex_indices())
        EXPECT_NEAR(patches[0]->electric_field[cell->vertex_dof_index(v, 2)],
                    mode.value(cell->vertex(v), 2), 1e-12);
    }
  EXPECT_NEAR(volume / std::pow(100, dim), 1, 1e-12);
}

TEST(Ranks, EachGetWholePatchesWithTheirField)
{
  expect_a_mode_at_the_vertices<1>("conductor", "cos(pi * x / 100)");
  expect_a_mode_at_the_vertices<2>("periodic", "cos(pi * (x + y) / 50 + 1)");
  expect_a_mode_at_the_vertices<3>("periodic", "sin(pi * (x - y) / 50 + 1)");
}

/// The manifold halves each edge of the interface on that, where @p miss is zero.
void
expect_cells_follow(const Settings &scene,
                    const std::function<double(const dealii::Point<2> &)> &miss)
{
  int n_faces = 0;
  for (const auto &patch : Simulation<2>(parameters_of(scene + band("400 nm", "600 nm"))).patches())
    for (const auto &cell : patch->triangulation.active_cell_iterators())
      {
        EXPECT_GT(cell->measure(), 0);
        EXPECT_LT(cell->center(true).distance(cell->center()), cell->diameter() / 10);
        for (const auto &face : cell->face_iterators())
          if (cell->manifold_id() == 0 &&
              std::hypot(miss(face->vertex(0)), miss(face->vertex(1))) < 1e-4)
            {
              EXPECT_NEAR(miss(face->center(true)), 0, 1e-4);
              ++n_faces;
            }
      }
  EXPECT_GT(n_faces, 40);
}

TEST(GridPatches, FollowAWireAndAGrating)
{
  expect_cells_follow(wire("glass", "50 nm") + Settings{"Scheme/Spacing=6 nm"},
                      [](const dealii::Point<2> &point) { return point.norm() - 50; });
  expect_cells_follow(grating("vacuum, glass") + Settings{"Geometry/Grating/Period=300 nm",
                                                          "Geometry/Grating/Depth=40 nm",
                                                          "Scheme/Spacing=8 nm"},
                      [](const dealii::Point<2> &point) {
                        return point[0] - 20 * std::cos(2 * pi * point[1] / 300);
                      });
}

TEST(GridPatches, ElementsHaveNone)
{
  const Simulation<2> simulation(
    parameters_of(wire("glass") + band("400 nm", "600 nm") + Settings{"Scheme/Method=elements"}));
  EXPECT_TRUE(mentions(input_error([&] { simulation.patches(); }), "elements solve this scene"));
}
} // namespace
} // namespace Polariton::Testing
