// The public interface, as an outside program uses it.

#include "base/files.h"
#include "support/testing.h"

#include <polariton/simulation.h>

#include <deal.II/base/function_parser.h>
#include <deal.II/base/multithread_info.h>
#include <deal.II/base/parameter_handler.h>
#include <deal.II/base/quadrature_lib.h>

#include <atomic>

namespace
{
std::atomic<long> n_allocations(0);
}

// Counts the allocations of the whole test program.
#ifndef __SANITIZE_ADDRESS__
[[gnu::noinline]] void *
operator new(const std::size_t bytes)
{
  ++n_allocations;
  if (void *const memory = std::malloc(bytes))
    return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void
operator delete(void *const memory) noexcept
{
  std::free(memory);
}

[[gnu::noinline]] void
operator delete(void *const memory, std::size_t /*bytes*/) noexcept
{
  std::free(memory);
}
#endif

namespace Polariton::Testing
{
namespace
{
using dealii::Point;

TEST(PublicInterface, SetsStepsAndReadsAField)
{
  Material medium;
  medium.name = "medium";
  medium.permittivity = 2;
  medium.drude_terms = {{3 * Units::eV, 0}};
  Parameters parameters;
  parameters.add_material(medium)
    .set("Geometry/Model name", "box")
    .set("Geometry/Box/Material", "medium");
  parameters.set("Geometry/Box/Size", "200 nm")
    .set("Geometry/Box/Boundaries", "conductor")
    .set("Scheme/Spacing", "4 nm");
  Simulation<2> simulation(parameters);
  EXPECT_EQ(simulation.n_nodes(), 51U * 51U);

  const dealii::FunctionParser<2> mode("0; 0; cos(pi * x / 200) * cos(pi * y / 200)",
                                       "pi=" + exactly(pi));
  const auto field = simulation.electric_field();
  const double omega = std::sqrt((2 * square(pi / 200) + square(3 * Units::eV)) / 2);
  const Point<2> point(13.3, -41.9);
  for (int round = 0; round < 2; ++round)
    {
      const double start = simulation.time();
      simulation.set_electric_field(mode);
      simulation.step(101);
      EXPECT_NEAR(simulation.time() - start, 101 * simulation.time_step(), 1e-9);
      EXPECT_NEAR(field->value(point, 2),
                  mode.value(point, 2) * std::cos(omega * (simulation.time() - start)), 1e-5);
    }
  EXPECT_EQ(field->value({500, 0}, 2), 0);
}

TEST(PublicInterface, ReadsAParameterHandler)
{
  dealii::ParameterHandler handler;
  handler.declare_entry("Own key", "1");
  Parameters::declare(handler, {"coat"});
  handler.parse_input_from_string(
    "subsection Polariton\n"
    "  subsection Material coat\n    set Refractive index = 1.5\n  end\n"
    "  subsection Geometry\n    set Model name = layers\n"
    "    subsection Layers\n      set Materials = vacuum, coat\n    end\n  end\n"
    "  subsection Spectrum\n    set From = 400 nm\n    set To = 500 nm\n  end\n"
    "end\n");
  Simulation<1> simulation(Parameters().read(handler));
  EXPECT_THROW(simulation.column("spectrum", "R"), std::out_of_range);
  simulation.run();
  EXPECT_TRUE(simulation.warnings().empty());
  for (const double reflected : simulation.column("spectrum", "R"))
    EXPECT_NEAR(reflected, 0.04, 1e-7);
}

TEST(PublicInterface, AHandlerAnywhereChangesOnlyWhatWasSetInIt)
{
  dealii::ParameterHandler handler;
  handler.enter_subsection("Optics");
  Parameters::declare(handler);
  handler.leave_subsection();
  const auto reflected = [&] {
    Simulation<1> simulation(
      parameters_of(layers("vacuum, glass") + Settings{"Spectrum/At=500 nm",
                                                       "Source/Plane wave/Polarization=s",
                                                       "Source/Plane wave/Angle=45 deg"})
        .read(handler));
    simulation.run();
    return simulation.column("spectrum", "R").at(0);
  };
  const double of_s = reflected();
  EXPECT_NEAR(of_s, 0.0920134, 1e-6);

  // This is the default, but it has been set. At 45 degrees R of p is the square of R of s.
  handler.parse_input_from_string(
    "subsection Optics\nsubsection Polariton\nsubsection Source\n"
    "subsection Plane wave\nset Polarization = p\nend\nend\nend\nend");
  EXPECT_NEAR(reflected(), square(of_s), 1e-6);
}

TEST(PublicInterface, AHandlerHoldsBodies)
{
  dealii::ParameterHandler handler;
  Parameters::declare_with_bodies(handler, {}, {"Cylinder left"});
  handler.parse_input_from_string("subsection Polariton\nsubsection Geometry\n"
                                  "set Model name = bodies\nsubsection Bodies\n"
                                  "subsection Cylinder left\nset Materials = Au\n"
                                  "set Radii = 25 nm\nend\nend\nend\nend");
  const Settings grid = {"Scheme/Spacing=3 nm", "Spectrum/At=500 nm"};
  EXPECT_EQ(Simulation<2>(parameters_of(grid).read(handler)).n_nodes(),
            Simulation<2>(parameters_of(wire("Au") + grid)).n_nodes());
}

TEST(PublicInterface, KeepsToTheThreadLimitOfDealII)
{
  const std::string summary = scratch_file("summary.json", "");
  const unsigned int before = dealii::MultithreadInfo::n_threads();
  dealii::MultithreadInfo::set_thread_limit(1);
  Simulation<2>(
    parameters_of({"Geometry/Model name=box", "Geometry/Box/Size=200 nm", "Scheme/Spacing=1 nm",
                   "Initial data/Model name=noise", "Time/Steps=1", "Plots=false",
                   "Output directory=" + summary.substr(0, summary.rfind('/'))}),
    {MPI_COMM_SELF, 0, true})
    .run();
  dealii::MultithreadInfo::set_thread_limit(before);
  EXPECT_TRUE(mentions(read_text(summary), "\"threads\": 1,"));
}

// The suite Ranks also runs under mpirun.
unsigned int
own_rank()
{
  return dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
}

bool
is_last_rank()
{
  return own_rank() + 1 == dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
}

const Options one_thread = {MPI_COMM_WORLD, 1};

TEST(Ranks, EachGetsTheFieldAtItsOwnPoints)
{
  Simulation<1> simulation(parameters_of(layers("vacuum, glass") +
                                         Settings{"Spectrum/At=500 nm", "Maps/Wavelengths=500 nm",
                                                  "Geometry/Layers/Padding=200 nm"}),
                           one_thread);
  simulation.run();
  EXPECT_EQ(join(simulation.tables().at("spectrum"), " "), "wavelength_nm energy_eV R T A");

  std::vector<Point<1>> points;
  for (unsigned int i = 0; i < 5 * (1 + own_rank()) && own_rank() != 1; ++i)
    points.emplace_back(-150 + 71. * i / (1 + own_rank()));
  const std::vector<HarmonicField> fields = simulation.harmonic_field_at(500, points);
  ASSERT_EQ(fields.size(), points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    {
      const double x = points[i][0];
      const Complex forward = std::polar(x < 0 ? 1 : 0.8, (x < 0 ? 1 : 1.5) * 2 * pi * x / 500);
      const Complex backward = x < 0 ? -0.2 / forward : 0;
      EXPECT_LT(std::abs(fields[i].electric[1] - (forward + backward)), 1e-5) << x;
      EXPECT_LT(std::abs(fields[i].magnetic[2] - (x < 0 ? 1 : 1.5) * (forward - backward)), 1e-5);
      EXPECT_EQ(fields[i].permittivity, x < 0 ? 1 : 2.25);
    }
}

TEST(Ranks, OneCancelsForAllAndAnotherCallGoesOn)
{
  const Settings film = layers("vacuum, silver, glass", "40 nm") + band("400 nm", "600 nm", 3) +
                        Settings{"Scheme/Method=differences"};
  for (const auto &[more, table] :
       {std::pair(Settings(), "spectrum"),
        {Settings{"Scheme/Spacing=8 nm", "Scheme/Accuracy=1e-5"}, "spectrum"},
        {Settings{"Source/Plane wave/Polarization=unpolarized"}, "spectrum"},
        {Settings{"Sweep/Parameter=Scheme/Spacing", "Sweep/Values=4 nm; 5 nm; 6 nm"}, "sweep"}})
    {
      int n_calls = 0;
      Simulation<1> whole(parameters_of(film + more), one_thread);
      whole.run_until([&] { return ++n_calls < 0; });

      n_calls = 3 * n_calls / 4;
      Simulation<1> stopped(parameters_of(film + more), one_thread);
      EXPECT_THROW(stopped.run_until([&] { return is_last_rank() && --n_calls < 0; }), RunError);
      stopped.run();
      EXPECT_EQ(stopped.column(table, "T"), whole.column(table, "T")) << join(more, ", ");
      EXPECT_TRUE(stopped.warnings().empty()) << join(more, ", ");
    }
}

TEST(Ranks, AFileThatOneLacksIsAnErrorOnAll)
{
  const std::string file = scratch_file("index.csv", "nm,n\n400,1.5\n600,1.5\n");
  const Parameters parameters =
    parameters_of(layers("vacuum, x") + band("400 nm", "600 nm") +
                  Settings{"Material x/Data file=" + file + (is_last_rank() ? ".missing" : "")});
  EXPECT_TRUE(mentions(input_error([&] { Simulation<1>{parameters}.run(); }), "index.csv.missing"));
}

TEST(Ranks, WithThreadsAgreeWithOneThreadAlone)
{
  const Settings problem =
    wire("silver", "50 nm") + Settings{"Scheme/Spacing=1.5 nm", "Initial data/Model name=noise",
                                       "Time/Steps=20", "Probes/Points=49 nm, 1 nm"};
  Simulation<2> shared(parameters_of(problem), {MPI_COMM_WORLD, 2});
  shared.run();
  const std::vector<double> alone = solve(problem).column("probes", "Ex_0");
  for (std::size_t i = 0; i < alone.size(); ++i)
    EXPECT_NEAR(shared.column("probes", "Ex_0").at(i), alone[i], 1e-11);
  EXPECT_GT(std::abs(alone.back()), 1e-3);
}

TEST(PublicInterface, ExtinctionIsAVolumeIntegralOverTheWire)
{
  Simulation<2> simulation(
    parameters_of(wire("Au") + Settings{"Scheme/Spacing=2.5 nm", "Spectrum/At=520 nm",
                                        "Maps/Wavelengths=520 nm"}),
    one_thread);
  simulation.run();

  std::vector<Point<2>> points;
  std::vector<double> areas;
  const dealii::QGauss<1> rule(6);
  for (unsigned int q = 0; q < rule.size(); ++q)
    for (int j = 0; j < 24; ++j)
      {
        const double r = 25 * rule.point(q)[0];
        points.emplace_back(r * std::cos(pi * j / 12), r * std::sin(pi * j / 12));
        areas.push_back(25 * rule.weight(q) * r * pi / 12);
      }

  // The work of the incident wave on the polarisation.
  const double k = 2 * pi / 520;
  const std::vector<HarmonicField> fields = simulation.harmonic_field_at(520, points);
  double work = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    work += k * areas[i] *
            std::imag((fields[i].permittivity - 1.) * fields[i].electric[1] *
                      std::polar(1., -k * points[i][0]));
  EXPECT_NEAR(work / simulation.column("spectrum", "extinction_nm")[0], 1, 1e-3);
}

TEST(PublicInterface, AbsorbedPowerFollowsBeersLaw)
{
  Simulation<1> simulation(
    parameters_of(layers("vacuum, brine") + band("500 nm", "600 nm", 2) +
                  Settings{"Maps/Wavelengths=500 nm", "Geometry/Layers/Padding=100 nm"}));
  EXPECT_THROW(simulation.absorbed_power(500), InputError);
  simulation.run();
  const double omega = 2 * pi / 500;
  const double decay = 2 * omega * std::sqrt(Complex(3, 2e4 * Units::S_per_m / omega)).imag();
  const auto power = simulation.absorbed_power(500);
  EXPECT_NEAR(power->value(Point<1>(47.1)) /
                (simulation.column("spectrum", "T")[0] * decay * std::exp(-47.1 * decay)),
              1, 1e-5);
  EXPECT_EQ(power->value(Point<1>(-5)), 0);
}

TEST(PublicInterface, ThreadsAgreeToRounding)
{
  const Settings problem =
    wire("silver", "50 nm") + Settings{"Scheme/Spacing=1 nm", "Initial data/Model name=noise",
                                       "Time/Steps=60", "Probes/Points=49 nm, 1 nm; 3 nm, 53 nm"};
  const Outcome alone = solve(problem, 1);

  // Two threads take whole patches, and three must cut them.
  for (const unsigned int n_threads : {2, 3})
    {
      const Outcome shared = solve(problem, n_threads);
      EXPECT_EQ(shared.figures.at("threads"), n_threads);
      EXPECT_LT(shared.distance_to(alone, "probes"), 1e-11);
    }
}

TEST(PublicInterface, StepsAllocateNothing)
{
  // Monitors look at the field first in step 128, and may allocate then.
  Simulation<2> simulation(
    parameters_of(wire("Au") + band("500 nm", "600 nm") + Settings{"Time/Steps=1000000"}));
  simulation.step(1);
  const long before = n_allocations;
  simulation.step(50);
  EXPECT_EQ(n_allocations, before);
}
} // namespace
} // namespace Polariton::Testing
