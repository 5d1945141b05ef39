#include "support/testing.h"

#include <random>

namespace Polariton::Testing
{
namespace
{
const Settings film =
  layers("vacuum, silver, glass", "40 nm") + band("300 nm", "800 nm", 26) + with_closed_form;

Settings
incidence(const std::string &angle, const std::string &polarization)
{
  return {"Source/Plane wave/Angle=" + angle, "Source/Plane wave/Polarization=" + polarization};
}

double
error_of(const Settings &problem)
{
  const Outcome outcome = solve(problem);
  EXPECT_EQ(join(outcome.warnings, "\n"), "");
  return outcome.figures.at("spectrum_error");
}

TEST(Stacks, DefaultsGiveSixDigits)
{
  const Outcome outcome = solve(film);
  EXPECT_LT(outcome.figures.at("spectrum_error"), 1e-6);
  EXPECT_LT(outcome.figures.at("layers_error"), 1e-6);
}

TEST(Stacks, AngleHoldsAtEveryWavelength)
{
  for (const char *const polarization : {"p", "s"})
    for (const char *const angle : {"-35 deg", "80 deg"})
      EXPECT_LT(error_of(film + band("400 nm", "800 nm", 3) + incidence(angle, polarization)), 2e-6)
        << angle << ", " << polarization;
}

TEST(Stacks, TotalInternalReflection)
{
  const Settings steep = band("500 nm", "700 nm", 3) + incidence("60 deg", "p");
  for (const double reflected : solve(layers("glass, vacuum") + steep).column("spectrum", "R"))
    EXPECT_NEAR(reflected, 1, 1e-6);
  EXPECT_LT(error_of(film + layers("glass, vacuum, glass", "120 nm") + steep), 2e-6);
}

TEST(Stacks, EachKindOfSubstrateAbsorbsAtItsEnd)
{
  for (const std::string substrate :
       {"Au", "dye", "relaxor", "brine", "interband", "magnetic", "silica", "conductor"})
    EXPECT_LT(error_of(film + layers("vacuum, glass, " + substrate, "70 nm") +
                       band("400 nm", "700 nm") +
                       Settings{"Source/Plane wave/Tangential wavenumber=0.004 rad/nm"}),
              2e-6)
      << substrate;
}

TEST(Stacks, AllDimensionsAgree)
{
  const Settings oblique =
    film + band("400 nm", "600 nm") +
    Settings{"Source/Plane wave/Tangential wavenumber=0.004 rad/nm", "Scheme/Spacing=4 nm"};
  for (const std::string polarization : {"p", "s"})
    {
      const Settings problem = oblique + Settings{"Source/Plane wave/Polarization=" + polarization};
      const Outcome line = solve(problem);
      EXPECT_LT(solve(problem + Settings{"Dimension=2"}).distance_to(line), 5e-5);
      EXPECT_LT(
        solve(problem + Settings{"Dimension=3", "Geometry/Layers/Width=8 nm"}).distance_to(line),
        5e-5);
    }
}

TEST(Stacks, MovingAFaceByATenthOfACellShows)
{
  const Outcome before = solve(film + Settings{"Scheme/Spacing=2 nm"});
  const Outcome after =
    solve(film + Settings{"Scheme/Spacing=2 nm", "Geometry/Layers/Thicknesses=40.2 nm"});
  const auto change = [&](const std::string &table, const int i) {
    return after.column(table, "T")[i] - before.column(table, "T")[i];
  };
  for (int i = 2; i < 26; ++i)
    EXPECT_NEAR(change("spectrum", i) / change("spectrum-analytic", i), 1, 1e-3);
}

TEST(Stacks, RefinementEstimatesTheError)
{
  const Outcome outcome = solve(film + Settings{"Scheme/Spacing=6 nm", "Convergence/Levels=2"});
  const double ratio = outcome.figures.at("error_estimate") / outcome.figures.at("spectrum_error");
  EXPECT_GT(ratio, 0.4);
  EXPECT_LT(ratio, 3);
}

TEST(Stacks, MapsIntegrateToTheAbsorption)
{
  for (const Settings &variant :
       {Settings(), incidence("40 deg", "p"), Settings{"Dimension=2", "Scheme/Spacing=3 nm"}})
    {
      const Outcome outcome =
        solve(film + layers("vacuum, Cr, Au, glass", "5 nm, 30 nm") + band("500 nm", "600 nm", 2) +
              Settings{"Maps/Wavelengths=600 nm"} + variant);
      EXPECT_NEAR(outcome.column("maps", "absorbed")[0] / outcome.column("spectrum", "A")[1], 1,
                  1e-4);
    }
}

TEST(Stacks, TheRunWaitsForEchoes)
{
  const Settings slab =
    layers("vacuum, glass, vacuum", "8 um") + band("500 nm", "900 nm") + with_closed_form;
  EXPECT_LT(error_of(slab + Settings{"Scheme/Spacing=8 nm"}), 1e-3);
  EXPECT_TRUE(
    solve(slab + Settings{"Scheme/Spacing=8 nm", "Time/End time=60 fs"}).warns_of("cut short"));
}

TEST(Stacks, TissueAtMicrowaveFrequencies)
{
  const Settings tissue = {"Material x/Permittivity=4", "Material x/Debye terms=50, 7 ps",
                           "Material x/Conductivity=0.8 S/m"};
  EXPECT_LT(error_of(tissue + layers("vacuum, x, vacuum", "15 mm") + band("1 GHz", "5 GHz") +
                     with_closed_form),
            2e-6);
}

TEST(Stacks, FittedGlassStaysTransparent)
{
  const std::string entry = "DATA:\n  - type: formula 1\n    wavelength_range: 0.25 3\n    "
                            "coefficients: 0 0.7 0.07 0.4 0.115 0.9 10\n";
  const Outcome outcome =
    solve(film + layers("vacuum, x, vacuum", "300 nm") +
          Settings{"Material x/Data file=" + scratch_file("glass.yml", entry)});
  EXPECT_LT(outcome.figures.at("misfit_x"), 1e-4);
  EXPECT_EQ(largest(outcome.column("material-x", "eps_imag")), 0);
  for (const double absorbed : outcome.column("spectrum", "A"))
    EXPECT_NEAR(absorbed, 0, 1e-6);
}

/// Seeded stacks in vacuum, each with its mirror image.
std::vector<std::array<Settings, 2>>
random_stacks(const std::vector<std::string> &choices)
{
  std::mt19937 engine(3);
  std::vector<std::array<Settings, 2>> stacks(5);
  for (auto &stack : stacks)
    {
      std::vector<std::string> materials;
      std::vector<std::string> thicknesses;
      for (std::size_t n = 2 + engine() % 3; n > 0; --n)
        {
          materials.push_back(choices[engine() % choices.size()]);
          thicknesses.push_back(exactly(8 + static_cast<double>(engine() % 500) / 10) + " nm");
        }
      const Settings light =
        band("400 nm", "700 nm") +
        Settings{"Source/Plane wave/Tangential wavenumber=" + std::to_string(engine() % 6) +
                   " rad/um",
                 std::string("Source/Plane wave/Polarization=") + "ps"[engine() % 2]};
      for (Settings &problem : stack)
        {
          problem =
            layers("vacuum, " + join(materials, ", ") + ", vacuum", join(thicknesses, ", ")) +
            light;
          std::reverse(materials.begin(), materials.end());
          std::reverse(thicknesses.begin(), thicknesses.end());
        }
    }
  return stacks;
}

TEST(Stacks, LosslessOnesConservePower)
{
  for (const auto &stack : random_stacks({"glass", "magnetic", "plasma", "silica"}))
    for (const double absorbed : solve(stack[0]).column("spectrum", "A"))
      EXPECT_NEAR(absorbed, 0, 2e-6) << join(stack[0], "; ");
}

TEST(Stacks, TransmissionIsReciprocal)
{
  for (const auto &[forward, backward] :
       random_stacks({"silver", "dye", "relaxor", "brine", "magnetic"}))
    {
      const std::vector<double> there = solve(forward).column("spectrum", "T");
      const std::vector<double> back = solve(backward).column("spectrum", "T");
      for (std::size_t i = 0; i < there.size(); ++i)
        EXPECT_NEAR(there[i], back[i], 2e-6) << join(forward, "; ");
    }
}
} // namespace
} // namespace Polariton::Testing
