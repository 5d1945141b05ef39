// The eigenvalues of the whole step across a flat interface, for each tangential wavenumber. The
// bands in which a wrong condition grows are narrow, so a run from noise can miss them.

#include "differences/run/run.h"
#include "numerics/dense.h"
#include "simulator/declarations.h"
#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
/// The sweep and the interface conditions alone. The dissipation would hide a fault in these.
class UndampedStep
{
public:
  explicit UndampedStep(const DoFHandler<2> &dof_handler)
    : halo(dof_handler, around_blocks(dof_handler, {{Field::current, 2}, {Field::load, 1}}))
    , interfaces(dof_handler, static_cast<const GridSource<2> *>(nullptr))
  {
  }

  void
  operator()(Solver<2> &solver)
  {
    solver.state.numbering.run_team(
      [&](Worker &worker) { interfaces.remember_load(worker, solver.state); });
    halo.fill(solver.state);
    for (BlockStepper &stepper : solver.steppers)
      stepper.step(solver.state, std::vector<double>(stepper.scratch_size()).data());
    ++solver.state.step;
    solver.state.numbering.run_team(
      [&](Worker &worker) { interfaces.distribute(worker, solver.state); });
  }

private:
  Halo halo;
  InterfaceConstraints interfaces;
};

/// One periodic cell with a Bloch phase holds one wave along the interface.
double
growth_per_step(const Settings &settings,
                const double h,
                const int cells,
                const double phase,
                const bool is_damped = true)
{
  Log log;
  const Settings cell = {"Dimension=2",
                         "Geometry/Layers/Boundaries=conductor, periodic",
                         "Geometry/Layers/Width=" + exactly(h) + " nm",
                         "Geometry/Layers/Padding=" + exactly(cells * h) + " nm",
                         "Scheme/Spacing=" + exactly(h) + " nm",
                         "Initial data/Model name=noise",
                         "Initial data/Noise/Tangential wavenumber=" + exactly(phase / h) +
                           " rad/nm"};
  FitStore fits;
  const Problem problem(Parameters::Access::create_input(parameters_of(settings + cell)), {}, fits,
                        log);
  const internal::Setup<2> setup(problem);
  Run<2> run(setup, setup.plans()[0], {MPI_COMM_SELF, 1}, {});
  Solver<2> solver(*run.dof_handler, nullptr);
  UndampedStep undamped_step(*run.dof_handler);

  // The step does not mix real Ex and imaginary Ey with the other two parts.
  std::vector<DoFIndex> dofs;
  for (const Block &block : run.dof_handler->blocks)
    for (int field = 0; field < block.n_values; ++field)
      for (const int axis : {0, 1})
        block.owned.for_each([&](const Index &node) {
          const Variable variable = {block.patch, field,
                                     *run.discretization.find_component(axis, axis == 1), node};
          if (const SparseRow row = run.dof_handler->resolve(variable);
              row.size() == 1 && row[0].first == run.dof_handler->dof(variable))
            dofs.push_back(row[0].first);
        });

  std::vector<double> matrix;
  for (const DoFIndex unit : dofs)
    {
      std::fill_n(solver.state.values, run.dof_handler->n_dofs, 0.);
      solver.state[unit] = 1;
      solver.restore_halos();
      if (is_damped)
        solver.step();
      else
        undamped_step(solver);
      for (const DoFIndex dof : dofs)
        matrix.push_back(solver.state[dof]);
    }

  double largest = 0;
  for (const Complex eigenvalue : eigenvalues(matrix))
    largest = std::max(largest, std::abs(eigenvalue));
  return largest - 1;
}

double
worst_growth(const Settings &settings, const int n_phases, const bool is_damped = true)
{
  double worst = -1;
  for (const auto &[h, cells] : {std::pair(2., 9), {10., 12}})
    for (int i = 0; i < n_phases; ++i)
      worst =
        std::max(worst, growth_per_step(settings, h, cells, pi * (i + 0.5) / n_phases, is_damped));
  return worst;
}

TEST(InterfaceEigenvalues, DrudeMetal)
{
  EXPECT_LT(worst_growth(layers("vacuum, silver"), 60), 1e-7);
}

TEST(InterfaceEigenvalues, DrudeMetalInThePapersScheme)
{
  EXPECT_LT(
    worst_growth(layers("vacuum, silver") + Settings{"Scheme/Convolution=jenkinson-banks"}, 30),
    1e-7);
}

/// This fails with the paper's printed conditions, [div E] = [div Laplacian(E) / mu] = 0.
TEST(InterfaceEigenvalues, DivergenceConditionsNeedNoDissipation)
{
  const Settings dielectric = layers("vacuum, x") + Settings{"Material x/Permittivity=5"};
  EXPECT_LT(worst_growth(dielectric, 200, false), 1e-7);
}

TEST(InterfaceEigenvalues, SecondOrder)
{
  EXPECT_LT(worst_growth(layers("glass, silver") + Settings{"Scheme/Order=2"}, 30), 1e-7);
}

TEST(InterfaceEigenvalues, PermeabilityContrast)
{
  EXPECT_LT(worst_growth(layers("glass, magnetic"), 30), 1e-7);
}

TEST(InterfaceEigenvalues, MetalWithCriticalPoints)
{
  EXPECT_LT(worst_growth(layers("glass, interband"), 10), 1e-7);
}

TEST(InterfaceEigenvalues, FilmThinnerThanItsSixCells)
{
  for (const double phase : {0.02, 1., 3.})
    EXPECT_LT(growth_per_step(layers("silver, vacuum, magnetic", "8 nm"), 4, 6, phase), 1e-7);
}

TEST(InterfaceEigenvalues, LosslessPolesAgainstAMetalNeedTheSolenoidalConditions)
{
  EXPECT_LT(worst_growth(layers("silica, silver"), 16), 1e-7);
  EXPECT_GT(
    worst_growth(layers("silica, silver") + Settings{"Scheme/Interface conditions=conserving"}, 6),
    1e-6);
}
} // namespace
} // namespace Polariton::Testing
