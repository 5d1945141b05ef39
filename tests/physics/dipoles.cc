#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
Settings
dipole_in(const std::string &material, const int dim)
{
  const std::array<const char *, 3> probes = {{"130 nm", "110 nm, 70 nm", "100 nm, 70 nm, 40 nm"}};
  return band("450 nm", "700 nm", 6) +
         Settings{"Dimension=" + std::to_string(dim), "Geometry/Model name=box",
                  "Geometry/Box/Material=" + material, "Source/Model name=dipole",
                  std::string("Probes/Points=") + probes[dim - 1]};
}

TEST(Dipoles, MatchGreensFunctionInTwoDimensions)
{
  for (const char *const material : {"vacuum", "dye", "relaxor", "magnetic"})
    {
      const Outcome outcome =
        solve(dipole_in(material, 2) + with_closed_form +
              Settings{"Scheme/Spacing=8 nm", "Source/Dipole/Position=1 nm, -3 nm",
                       "Source/Dipole/Direction=1, 2, 0.5"});
      EXPECT_LT(outcome.figures.at("probe-spectra_error"), 1e-3) << material;
    }
}

TEST(Dipoles, MatchGreensFunctionInOneDimension)
{
  EXPECT_LT(solve(dipole_in("silver", 1) + with_closed_form + Settings{"Probes/Points=30 nm"})
              .figures.at("probe-spectra_error"),
            1e-5);
}

TEST(Dipoles, MatchGreensFunctionInThreeDimensions)
{
  const Outcome outcome = solve(dipole_in("vacuum", 3) + with_closed_form +
                                Settings{"Scheme/Spacing=20 nm", "Geometry/Box/Size=320 nm",
                                         "Scheme/Absorber reflection=1e-3"});
  EXPECT_LT(outcome.figures.at("probe-spectra_error"), 1e-2);
  EXPECT_LT(outcome.figures.at("spectrum_error"), 2e-3);
}

TEST(Dipoles, DoNotSeeTheAbsorbingLayer)
{
  // The probe lies near a wall of the small box, which the dipole's waves graze.
  for (const char *const material : {"vacuum", "dye"})
    {
      const Settings problem =
        dipole_in(material, 2) + Settings{"Scheme/Spacing=20 nm", "Probes/Points=1200 nm, 100 nm",
                                          "Source/Dipole/Direction=0, 0, 1", "Time/Tolerance=1e-8"};
      const Outcome small = solve(problem + Settings{"Geometry/Box/Size=2600 nm, 400 nm"});
      const Outcome large = solve(problem + Settings{"Geometry/Box/Size=3000 nm, 1600 nm",
                                                     "Scheme/Absorber reflection=1e-9"});
      EXPECT_LT(small.distance_to(large, "probe-spectra"), 2e-6) << material;
    }
}

TEST(Dipoles, InterfereWithTheirImageInAMirror)
{
  const Outcome outcome =
    solve(layers("vacuum, conductor") + band("400 nm", "700 nm") +
          Settings{"Source/Model name=dipole", "Source/Dipole/Position=-90 nm"});
  const std::vector<double> wavelengths = outcome.column("spectrum", "wavelength_nm");
  for (std::size_t i = 0; i < wavelengths.size(); ++i)
    EXPECT_NEAR(outcome.column("spectrum", "decay_rate")[i],
                1 - std::cos(4 * pi * 90 / wavelengths[i]), 1e-5);
}

TEST(Dipoles, NearAConductingWireDecayAsTheSeriesSays)
{
  const Outcome outcome =
    solve(wire("conductor") + band("400 nm", "600 nm", 3) +
          Settings{"Source/Model name=dipole", "Source/Dipole/Position=45 nm, 0 nm",
                   "Source/Dipole/Direction=0, 0, 1"});
  for (int i = 0; i < 3; ++i)
    {
      const double k = 2 * pi / (400 + 100 * i);
      const auto hankel = [](const int n, const double x) {
        return Complex(std::cyl_bessel_j(n, x), std::cyl_neumann(n, x));
      };
      double rate = 1;
      for (int n = 0; n < 12; ++n)
        rate -=
          (n == 0 ? 1 : 2) *
          (std::cyl_bessel_j(n, 25 * k) / hankel(n, 25 * k) * square(hankel(n, 45 * k))).real();
      EXPECT_NEAR(outcome.column("spectrum", "decay_rate")[i] / rate, 1, 2e-3);
      EXPECT_NEAR(outcome.column("spectrum", "radiative_rate")[i] / rate, 1, 2e-3);
    }
}

TEST(Dipoles, NearAMetalWireLoseWhatIsRadiatedOrAbsorbed)
{
  const Outcome outcome =
    solve(wire("Au") + band("480 nm", "560 nm", 3) +
          Settings{"Source/Model name=dipole", "Source/Dipole/Position=0 nm, 50 nm",
                   "Maps/Wavelengths=520 nm"});
  const double rate = outcome.column("spectrum", "decay_rate")[1];
  EXPECT_GT(rate, 1.5);
  EXPECT_NEAR(
    (outcome.column("spectrum", "radiative_rate")[1] + outcome.column("maps", "absorbed")[0]) /
      rate,
    1, 5e-3);
}

TEST(Dipoles, TheDefaultSpacingAllowsForANearSurface)
{
  const Settings near = {"Scheme/Method=differences", "Scheme/Spacing=", "Source/Model name=dipole",
                         "Time/Steps=1"};
  EXPECT_EQ(refusal(wire("Au", "40 nm") + band("500 nm", "800 nm") + near +
                    Settings{"Source/Dipole/Position=50 nm, 0 nm"}),
            "");
  EXPECT_EQ(refusal(layers("vacuum, Au") + band("500 nm", "800 nm") + near +
                    Settings{"Dimension=2", "Source/Dipole/Position=-20 nm, 0 nm"}),
            "");
}
} // namespace
} // namespace Polariton::Testing
