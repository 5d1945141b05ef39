// Resonances that are far narrower than the spacing of the samples.

#include "postprocess/resonances.h"
#include "simulator/declarations.h"
#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
const Settings silicon = {"Material si/Refractive index=3.5", "Spectrum/Resonances=true"};

void
expect_mode(const Outcome &outcome, const double wavelength, const double quality)
{
  for (const std::vector<double> &row : outcome.tables.at("resonances").rows)
    if (std::abs(row[2] / wavelength - 1) < 2e-5)
      {
        EXPECT_NEAR(row[3] / quality, 1, 0.01);
        EXPECT_FALSE(outcome.warns_of("did not settle"));
        return;
      }
  ADD_FAILURE() << "no mode at " << wavelength << " nm in\n"
                << outcome.tables.at("resonances").csv();
}

// The poles of the two gratings are those of a Fourier modal method.
TEST(SharpModes, ATiltOpensABoundState)
{
  const Settings bars = host("vacuum", {"Period=600 nm"}) +
                        body("Rectangle a", "si", {"Size=200 nm, 400 nm"}) + silicon;
  expect_mode(solve(bars + wave("s", "2 deg") + band("1400 nm", "1600 nm", 41)), 1512.550, 10045);
  expect_mode(solve(bars + wave("s", "1 deg") + band("1100 nm", "1700 nm", 41)), 1512.046, 39990);
}

TEST(SharpModes, ALatticeResonanceIsToldFromItsRayleighAnomaly)
{
  const Outcome outcome =
    solve(host("vacuum", {"Period=1000 nm"}) + body("Rectangle a", "si", {"Size=20 nm, 20 nm"}) +
          silicon + wave("s") + band("950 nm", "1050 nm", 10));
  expect_mode(outcome, 1000.447, 37500);
  EXPECT_EQ(outcome.tables.at("resonances").rows.size(), 1);
}

// The pole is a root of the ring's determinant of Bessel functions.
TEST(SharpModes, ARingHasItsWhisperingGalleryMode)
{
  expect_mode(solve(host("vacuum") + body("Cylinder a", "vacuum, si", {"Radii=1 um, 2 um"}) +
                    silicon + Settings{"Material si/Refractive index=3.4"} +
                    dipole("1.1 um, 0 um", "0, 0, 1") + band("4.6 um", "10 um", 11) +
                    accuracy(1e-2)),
              4913.786, 8111.8);
}

TEST(SharpModes, AThickSlabHasMorePolesThanOneFitHolds)
{
  // The poles have 2 n d / λ = m, for m from 71 to 139.
  const Outcome outcome = solve(layers("vacuum, si, vacuum", "10 um") + silicon +
                                band("502 nm", "995 nm") + Settings{"Scheme/Method=elements"});
  const std::vector<double> wavelengths = outcome.column("resonances", "wavelength_nm");
  ASSERT_EQ(wavelengths.size(), 69);
  for (std::size_t i = 0; i < wavelengths.size(); ++i)
    EXPECT_NEAR(70000 / wavelengths[i], 71. + static_cast<double>(i), 1e-3);
}

TEST(SharpModes, APoleThatDoesNotSettleIsNamed)
{
  Log log;
  FitStore fits;
  const Problem problem(Parameters::Access::create_input(
                          parameters_of(layers("vacuum, si") + silicon + band("500 nm", "700 nm"))),
                        {}, fits, log);
  const auto signals_with = [&](const double quality) {
    Results results;
    for (const double omega : problem.signal_frequencies)
      add_rows(signal_rows({1e-5 / (omega - 2 * pi / 600 * Complex(1, -0.5 / quality)), 1.}), omega,
               false, results);
    return results.tables.at(Tables::signals);
  };
  const Resonances settled(problem, signals_with(1e5), signals_with(1.01e5), 0.5);
  EXPECT_EQ(settled.table.rows.size(), 1);
  EXPECT_EQ(settled.doubts, "");

  const Resonances unsettled(problem, signals_with(1e5), signals_with(5e4), 0.5);
  EXPECT_TRUE(unsettled.table.rows.empty());
  EXPECT_TRUE(mentions(unsettled.doubts, "near 600 nm with a Q of about 1e+05"));
}
} // namespace
} // namespace Polariton::Testing
