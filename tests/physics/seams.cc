// A measure and a source that the library does not know of, as doc/extending.md adds them.

#include "method/measure.h"
#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
const TableKind intensities("intensity", TableKind::adds | TableKind::counts_towards_accuracy);

struct Intensity : Measure
{
  static void
  declare_parameters(const Section &root)
  {
    root.subsection("Intensity").declare("Depth", "", "Where on the x axis to take |E|².");
  }

  static bool
  applies(const Problem &problem)
  {
    return problem.root.subsection("Intensity").has("Depth");
  }

  explicit Intensity(const Problem &problem)
    : Measure(Needs::fields,
              {Position{
                {problem.root.subsection("Intensity").quantity("Depth", Quantity::length), 0, 0}}})
  {
  }

  Rows
  evaluate(const Problem & /*problem*/,
           const Response & /*response*/,
           const Fields &fields) const override
  {
    return {{intensities, {{"E2", norm_square(fields[0].field)}}}};
  }
};

const bool has_measure = register_measure<Intensity>("intensity");

TEST(Seams, AMeasureServesEveryMethod)
{
  ASSERT_TRUE(has_measure);
  const Settings face =
    layers("vacuum, glass") + band("500 nm", "600 nm", 2) + Settings{"Intensity/Depth=30 nm"};
  for (const std::string method : {"differences", "elements"})
    EXPECT_NEAR(solve(face + Settings{"Scheme/Method=" + method}).column("intensity", "E2")[0],
                square(2 / 2.5), 1e-4)
      << method;

  const Settings ball = host("vacuum") + body("Sphere a", "glass", {"Radii=2 nm"}) +
                        Settings{"Spectrum/At=1000 nm", "Intensity/Depth=0 nm"};
  EXPECT_NEAR(solve(ball).column("intensity", "E2")[0], square(3 / 4.25), 1e-3);
}

TEST(Seams, ItsTableIsAveragedOverPolarizations)
{
  // Fresnel's t at Brewster's angle is 1/n for p, and 2/(1 + n²) for s.
  const Outcome outcome = solve(
    layers("vacuum, glass") + wave("unpolarized", exactly(std::atan(1.5) * 180 / pi) + " deg") +
    Settings{"Scheme/Method=elements", "Spectrum/At=500 nm", "Intensity/Depth=30 nm"});
  EXPECT_NEAR(outcome.column("intensity", "E2")[0], (square(1 / 1.5) + square(2 / 3.25)) / 2, 1e-9);
}

/// Ez = cos(k x) in a uniform host.
struct StandingWave : Source
{
  struct Field : IncidentField
  {
    FieldValue
    at(const Position &point, unsigned int /*host_layer*/) override
    {
      return {{{0, 0, std::cos(k * point[0])}}, {{0, k * std::sin(k * point[0]), 0}}};
    }

    double k = 0;
  };

  static void
  declare_parameters(const Section & /*section*/)
  {
  }

  StandingWave(const Section &section,
               const Scene & /*scene*/,
               const Band & /*band*/,
               Log & /*log*/)
    : Source(section)
  {
  }

  std::unique_ptr<IncidentField>
  incident_field(const Scene &scene, const double omega) const override
  {
    auto field = std::make_unique<Field>();
    field->k = wavenumber_in(*scene.host.materials[0], omega);
    return field;
  }

  double
  power(const Scene & /*scene*/, double /*omega*/) const override
  {
    return 1;
  }
};

/// A source brings the measure that fills its spectrum.
struct Absorption : Measure
{
  static bool
  applies(const Problem &problem)
  {
    return dynamic_cast<const StandingWave *>(problem.source.get()) != nullptr;
  }

  Absorption()
    : Measure(Needs::response)
  {
  }

  Rows
  evaluate(const Problem & /*problem*/,
           const Response &response,
           const Fields & /*fields*/) const override
  {
    return {{Tables::spectrum, {{"absorbed", response.absorbed[0]}}}};
  }
};

const bool has_source = Source::Plugins::add<StandingWave>("standing wave", "for a test.") &&
                        register_measure<Absorption>("standing wave");

TEST(Seams, ASourceLightsTheElements)
{
  // At the centre of a wire only the order 0 is left, which a wave has from either side.
  ASSERT_TRUE(has_source);
  const Settings scene =
    wire("dye", "60 nm") + accuracy(1e-4) +
    Settings{"Spectrum/At=500 nm", "Intensity/Depth=0 nm", "Scheme/Method=elements"};
  const double expected = solve(scene + wave("s")).column("intensity", "E2")[0];
  EXPECT_GT(std::abs(expected - 1), 0.1);
  EXPECT_NEAR(
    solve(scene + Settings{"Source/Model name=standing wave"}).column("intensity", "E2")[0],
    expected, 2e-4);
}
} // namespace
} // namespace Polariton::Testing
