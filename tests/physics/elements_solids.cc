// Elements in three dimensions: bodies of revolution, and prisms.

#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
const Settings visible = band("450 nm", "750 nm", 7);

TEST(Revolved, SpheresMatchMieFromAnyDirection)
{
  const auto sphere = [](const std::string &materials, const std::string &radii) {
    return host("glass") +
           body("Sphere a", materials, {"Radii=" + radii, "Centres=5 nm, 20 nm, -10 nm"}) + visible;
  };
  expect_closed_form(sphere("Au", "40 nm"), 1e-5);
  expect_closed_form(sphere("dye, Au", "40 nm, 48 nm") + wave("p", "130 deg") +
                       Settings{"Source/Plane wave/Azimuth=70 deg"},
                     1e-4);
  expect_closed_form(sphere("magnetic", "90 nm") + wave("s", "60 deg"), 1e-3);
  expect_closed_form(sphere("conductor", "50 nm") + wave("s", "90 deg"), 1e-3);
}

TEST(Revolved, AnEmitterOverAConductorMeetsItsImage)
{
  const double height = 60;
  const Outcome outcome = solve(host("vacuum, conductor") + visible +
                                dipole("-60 nm, 7 nm, 9 nm", "1, 1, 1") + accuracy(1e-5));
  for (const std::vector<double> &row : outcome.tables.at("spectrum").rows)
    {
      const double x = 4 * pi * height / row[0];
      const double near = std::sin(x) / (x * x * x) - std::cos(x) / (x * x);
      const double rate = (1 + 3 * near) / 3 + (1 - 1.5 * (std::sin(x) / x - near)) * 2 / 3;
      EXPECT_NEAR(row[2], rate, 2e-5);
      EXPECT_NEAR(row[3], rate, 2e-5);
    }
}

TEST(Revolved, AnEmitterOverGlassRadiatesAllThatItGivesInAnyDirection)
{
  for (const std::string direction : {"0, 1, 0", "0, 0, 1", "1, 0, 2"})
    {
      const Outcome outcome =
        solve(host("vacuum, glass") + dipole("-50 nm, 0 nm, 0 nm", direction) +
              Settings{"Spectrum/At=600 nm"});
      EXPECT_NEAR(outcome.column("spectrum", "radiative_rate")[0],
                  outcome.column("spectrum", "decay_rate")[0], 1e-3);
    }
}

TEST(Revolved, SmallMetalSpheresMatchMieInTheInfrared)
{
  for (const std::string radius : {"1 nm", "10 nm", "20 nm"})
    expect_closed_form(
      host("vacuum") + body("Sphere a", "Au", {"Radii=" + radius}) + band("2 um", "5 um", 4), 1e-3);
}

TEST(Revolved, MiesSeriesHoldsWhereItsSinesVanish)
{
  expect_closed_form(host("vacuum") + body("Sphere a", "glass", {"Radii=600 nm"}) +
                       Settings{"Spectrum/At=600 nm"},
                     1e-3);
}

TEST(Prisms, ThatFillTheirCellAreAFilm)
{
  const Settings light = wave("p", "40 deg") + Settings{"Spectrum/At=800 nm"};
  const Outcome tiles =
    solve(host("vacuum, glass", {"Period=300 nm, 300 nm"}) +
          body("Rectangle a", "Au", {"Size=300 nm, 300 nm", "Extent=0 nm, 30 nm"}) + light);
  const Outcome film = solve(host("vacuum, Au, glass", {"Thicknesses=30 nm"}) + light);
  for (const std::string column : {"R", "T"})
    EXPECT_NEAR(tiles.column("spectrum", column)[0], film.column("spectrum", column)[0], 1e-3);
}

TEST(Prisms, TheEstimateCoversTheEchoOfALattice)
{
  const Settings light = wave("s") + band("650 nm", "1100 nm", 9);
  const Outcome strips =
    solve(host("vacuum, Au", {"Period=300 nm"}) +
          body("Rectangle a", "glass", {"Size=40 nm, 150 nm", "Centres=-20 nm, 0 nm"}) + light);
  const Outcome prisms =
    solve(host("vacuum, Au", {"Period=300 nm, 100 nm"}) +
          body("Rectangle a", "glass", {"Size=150 nm, 100 nm", "Extent=-40 nm, 0 nm"}) + light);
  EXPECT_LT(prisms.tables.at("spectrum").difference(strips.tables.at("spectrum"), false),
            2 * prisms.figures.at("error_estimate"));
}

TEST(Revolved, AnEmitterOffTheAxisIsTheSameAsOnIt)
{
  const Settings scene = host("vacuum") + body("Spheroid a", "Au", {"Semi-axes=20 nm, 20 nm"}) +
                         Settings{"Spectrum/At=520 nm"} + accuracy(1e-3);
  const Outcome on = solve(scene + dipole("-35 nm, 0 nm, 0 nm", "1, 1, 0"));
  const Outcome off = solve(scene + dipole("0 nm, 21 nm, 28 nm", "0, -0.2, 1.4"), 2);
  EXPECT_GT(off.figures.at("highest_order"), 4);
  EXPECT_LT(off.distance_to(on), 1e-3);
  EXPECT_NEAR(on.column("spectrum", "decay_rate")[0],
              on.column("spectrum", "radiative_rate")[0] + on.column("bodies", "A_1_a")[0], 1e-2);
}

TEST(Revolved, ARingOnGlassBalancesPowerOnAnyNumberOfThreads)
{
  const Settings ring =
    host("vacuum, glass") +
    body("Cylinder ring", "vacuum, Au", {"Radii=25 nm, 50 nm", "Extent=-20 nm, 0 nm"}) +
    band("650 nm", "900 nm", 6) + wave("p", "50 deg");
  const Outcome one = solve(ring);
  EXPECT_LT(imbalance(one), 1e-3);
  EXPECT_LT(solve(ring, 3).distance_to(one), 1e-10);
}

TEST(Revolved, TheFieldInASmallSphereIsUniform)
{
  const Outcome outcome = solve(
    host("vacuum") + body("Sphere a", "glass", {"Radii=1 nm"}) + wave("s", "50 deg") +
    Settings{"Spectrum/At=3000 nm", "Probes/Points=0 nm, 0 nm, 0 nm; 0.2 nm, -0.3 nm, 0.5 nm"});
  for (const std::string probe : {"0", "1"})
    {
      EXPECT_NEAR(std::abs(probed(outcome, "Ez_" + probe)), 3 / (2.25 + 2), 1e-3);
      EXPECT_NEAR(std::abs(probed(outcome, "Ey_" + probe)), 0, 1e-3);
    }
}

TEST(Revolved, RefusesSolidsOffTheAxis)
{
  EXPECT_TRUE(mentions(
    refusal(host("vacuum") + visible +
            body("Sphere a", "Au", {"Radii=9 nm", "Centres=0 nm, 0 nm, 0 nm; 0 nm, 30 nm, 0 nm"})),
    "Angle = 90 deg"));
}

TEST(Prisms, EndlessOnesAreStrips)
{
  const Settings light = band("650 nm", "900 nm", 6);
  const Outcome strips =
    solve(host("vacuum, glass", {"Period=300 nm"}) +
          body("Rectangle a", "Au", {"Size=30 nm, 120 nm", "Centres=-15 nm, 0 nm"}) + light +
          accuracy(1e-4));
  const Outcome prisms = solve(
    host("vacuum, glass", {"Period=60 nm, 300 nm"}) +
    body("Rectangle a", "Au", {"Size=60 nm, 120 nm", "Extent=-30 nm, 0 nm"}) + light + wave("s"));
  expect_error_within(
    prisms, prisms.tables.at("spectrum").difference(strips.tables.at("spectrum"), false), 1e-2);
}

TEST(Prisms, ALoneDiscIsItsRevolvedTwin)
{
  const Settings disc = host("vacuum, glass") +
                        body("Cylinder a", "dye", {"Radii=50 nm", "Extent=-40 nm, 0 nm"}) +
                        visible + Settings{"Probes/Points=-20 nm, -20 nm, 15 nm"};
  const Outcome prism = solve(disc + Settings{"Scheme/Symmetry=mirrors"});
  const Outcome revolved = solve(disc + accuracy(1e-4));
  expect_error_within(prism, prism.distance_to(revolved), 1e-2);
  EXPECT_LT(prism.distance_to(revolved, "probe-spectra"), 5e-2);
  EXPECT_LT(imbalance(prism), 1e-3);
}

TEST(Prisms, ASkewLatticeOfClearBodiesLosesNothing)
{
  const Outcome outcome =
    solve(host("vacuum", {"Period=300 nm, 260 nm"}) + wave("p", "35 deg") +
          Settings{"Source/Plane wave/Azimuth=25 deg", "Spectrum/At=430 nm"} +
          body("Rectangle a", "glass",
               {"Size=140 nm, 110 nm", "Extent=0 nm, 70 nm", "Centres=130 nm, 40 nm"}));
  EXPECT_NEAR(outcome.column("spectrum", "A")[0], 0, 1e-3);
  EXPECT_GT(outcome.column("orders", "T_-1_0")[0], 1e-3);
}

TEST(Revolved, ADipoleBesideASphereIsTurnedOntoTheAxis)
{
  const Settings light =
    dipole("30 nm, 90 nm, -55 nm", "1, 2, -0.5") + accuracy(1e-3) +
    Settings{"Spectrum/At=550 nm", "Probes/Points=-50 nm, 20 nm, 30 nm; 30 nm, 90 nm, -55 nm"};
  const std::string centre = "Centres=5 nm, 10 nm, -5 nm";
  const Outcome turned =
    solve(host("vacuum") + body("Sphere a", "Au", {"Radii=40 nm", centre}) + light);
  const Outcome in_place =
    solve(host("vacuum") + body("Spheroid a", "Au", {"Semi-axes=40 nm, 40 nm", centre}) + light);
  EXPECT_EQ(turned.figures.at("highest_order"), 1);
  EXPECT_GT(in_place.figures.at("highest_order"), 2);
  for (const char *const table : {"spectrum", "probe-spectra"})
    EXPECT_LT(turned.distance_to(in_place, table), 5e-3) << table;
  for (const std::string pattern : {"at_550_nm", "across_at_550_nm"})
    for (const std::size_t degrees : {0, 50, 130, 220, 300})
      EXPECT_NEAR(turned.column("far-field", pattern)[degrees],
                  in_place.column("far-field", pattern)[degrees], 2e-4);
}
} // namespace
} // namespace Polariton::Testing
