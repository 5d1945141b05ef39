// The public interface, as an outside program uses it.

#include "support/testing.h"

#include <polariton/simulation.h>

#include <deal.II/base/function_parser.h>
#include <deal.II/base/parameter_handler.h>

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
  const Outcome shared = solve(problem, 3);
  EXPECT_EQ(shared.figures.at("threads"), 3);
  EXPECT_LT(shared.distance_to(solve(problem, 1), "probes"), 1e-11);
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
