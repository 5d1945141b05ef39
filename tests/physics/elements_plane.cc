// Elements in two dimensions, against closed forms, invariants and the other method.

#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
const Settings visible = band("400 nm", "800 nm", 9);
const Settings strip =
  body("Rectangle strip", "Au", {"Size=30 nm, 120 nm", "Centres=-15 nm, 0 nm"});

class ElementWires : public testing::TestWithParam<std::string>
{
};

TEST_P(ElementWires, MatchMieInBothPolarizations)
{
  for (const std::string polarization : {"p", "s"})
    expect_closed_form(host("vacuum") + body("Cylinder a", GetParam(), {"Radii=40 nm"}) + visible +
                         wave(polarization, "25 deg"),
                       1e-4);
}

INSTANTIATE_TEST_SUITE_P(EachModel,
                         ElementWires,
                         testing::Values("glass",
                                         "silver",
                                         "plasma",
                                         "dye",
                                         "relaxor",
                                         "brine",
                                         "interband",
                                         "magnetic",
                                         "silica",
                                         "Au",
                                         "conductor"),
                         named_by_text);

TEST(ElementPlane, ResolvesTheSharpResonancesOfAThinWire)
{
  expect_closed_form(host("vacuum") + body("Cylinder a", "silver", {"Radii=4 nm"}) +
                       band("320 nm", "380 nm", 61),
                     1e-4);
}

TEST(ElementPlane, SpansAThinCoating)
{
  expect_closed_form(host("glass") +
                       body("Cylinder a", "dye, Au, magnetic", {"Radii=30 nm, 30.4 nm, 36 nm"}) +
                       visible,
                     1e-4);
}

TEST(ElementPlane, ResolvesASkinAndSplitsAWideBand)
{
  expect_closed_form(host("vacuum") + body("Cylinder a", "copper", {"Radii=20 um"}) +
                       band("0.3 THz", "5 THz", 9) +
                       Settings{"Material copper/Conductivity=5.8e7 S/m"},
                     1e-3);
}

TEST(ElementPlane, AgreesWithDifferencesOnAnEllipseAndAGrating)
{
  for (const Settings &scene :
       {ellipse("dye") + Settings{"Geometry/Ellipse/Rotation=30 deg"},
        grating("vacuum, dye") + Settings{"Source/Plane wave/Tangential wavenumber=0.003 rad/nm"}})
    {
      const Outcome elements =
        solve(scene + visible + Settings{"Scheme/Method=elements", "Scheme/Spacing="});
      const Outcome differences = solve(scene + visible);
      ASSERT_EQ(differences.method, "differences");
      EXPECT_LT(elements.distance_to(differences), 1e-3);
    }
}

TEST(ElementPlane, MatchesRayleighsExpansionAcrossAnAnomaly)
{
  expect_closed_form(grating("vacuum, Au") + band("380 nm", "600 nm", 23) + wave("p", "30 deg") +
                       Settings{"Scheme/Method=elements", "Scheme/Spacing="},
                     1e-5);
}

TEST(ElementPlane, ReproducesGranetsGrating)
{
  // G. Granet, J. Opt. Soc. Am. A 16, 2510 (1999): n = 0.22 + 6.71i at 1 µm.
  const Outcome outcome = solve(
    host("vacuum, metal", {"Period=1000 nm"}) + wave("p", "30 deg") + accuracy(1e-5) +
    body("Rectangle groove", "vacuum", {"Size=1000 nm, 500 nm", "Centres=500 nm, 0 nm"}) +
    Settings{"Material metal/Drude terms=8.4241120776 eV, 0.0796183522 eV", "Spectrum/At=1000 nm"});
  EXPECT_NEAR(outcome.column("orders", "R_0")[0], 0.84848, 2e-5);
}

TEST(ElementPlane, BalancesPowerAtCornersAndContacts)
{
  const Settings lit =
    host("vacuum, glass") + band("600 nm", "900 nm", 7) + wave("p", "35 deg") + accuracy(1e-4);
  for (const Settings &bodies :
       {strip, body("Cylinder a", "Au", {"Radii=30 nm", "Centres=-30 nm, 0 nm"}),
        body("Polygon a", "conductor, dye",
             {"Points=-40 nm, 0 nm; 10 nm, 30 nm; 20 nm, -50 nm", "Coatings=5 nm"}),
        strip + body("Ellipse b", "magnetic", {"Semi-axes=40 nm, 20 nm", "Centres=-10 nm, 55 nm"})})
    EXPECT_LT(imbalance(solve(lit + bodies)), 2e-4) << bodies[0];
}

TEST(ElementPlane, ABodyThatFillsItsPeriodIsALayer)
{
  const Settings light = visible + wave("p", "40 deg");
  const Outcome film =
    solve(layers("vacuum, Au, glass", "30 nm") + light + Settings{"Scheme/Method=elements"});
  const Outcome row =
    solve(host("vacuum, glass", {"Period=100 nm"}) + strip + light + accuracy(1e-6));
  EXPECT_LT(row.distance_to(film), 2e-6);
  EXPECT_NEAR(row.column("bodies", "A_1_strip")[4], film.column("spectrum", "A")[4], 2e-6);
}

TEST(ElementPlane, AGrooveInAConductorLosesNothing)
{
  const Outcome outcome = solve(
    host("vacuum, conductor", {"Period=700 nm"}) + visible + wave("p", "10 deg") + accuracy(1e-4) +
    body("Rectangle groove", "glass", {"Size=100 nm, 200 nm", "Centres=50 nm, 300 nm"}));
  for (const double reflected : outcome.column("spectrum", "R"))
    EXPECT_NEAR(reflected, 1, 1e-4);
  EXPECT_GT(largest(outcome.column("orders", "R_-1")), 0.05);
}

TEST(ElementPlane, ASlitInAScreenIsTheGapBetweenBars)
{
  const Settings light = wave("p", "20 deg") + band("600 nm", "900 nm", 4) + accuracy(1e-4);
  const Settings screen =
    host("vacuum, conductor, vacuum", {"Thicknesses=100 nm"}) +
    body("Rectangle slit", "vacuum", {"Size=100 nm, 50 nm", "Centres=50 nm, 0 nm"});
  const Settings bars =
    host("vacuum") + body("Rectangle bar", "conductor", {"Size=100 nm, 250 nm"});
  const Settings row = {"Geometry/Bodies/Period=300 nm"};
  EXPECT_LT(solve(screen + row + light)
              .tables.at("spectrum")
              .difference(solve(bars + row + light).tables.at("spectrum"), false),
            2e-4);
  EXPECT_LT(imbalance(solve(screen + light)), 1e-4);
}

TEST(ElementPlane, IsReciprocal)
{
  const Settings scene =
    host("vacuum, Au, glass", {"Thicknesses=20 nm"}) + Settings{"Spectrum/At=700 nm"} +
    accuracy(1e-5) + body("Rectangle a", "glass", {"Size=50 nm, 80 nm", "Centres=-25 nm, 0 nm"});
  const std::string inside = "-20 nm, 15 nm";
  const std::string behind = "45 nm, -70 nm";
  const Complex forth =
    probed(solve(scene + dipole(inside, "1, 0, 0") + Settings{"Probes/Points=" + behind}), "Ey_0");
  const Complex back =
    probed(solve(scene + dipole(behind, "0, 1, 0") + Settings{"Probes/Points=" + inside}), "Ex_0");
  EXPECT_LT(std::abs(forth / back - 1.), 3e-4);
}

TEST(ElementPlane, ADipoleAmongClearBodiesRadiatesAllThatItGives)
{
  for (const std::string position : {"-20 nm, 10 nm", "-70 nm, 10 nm"})
    {
      const Outcome outcome =
        solve(host("vacuum, glass") + visible + dipole(position, "1, 1, 1") + accuracy(1e-4) +
              body("Cylinder a", "magnetic", {"Radii=50 nm", "Centres=-10 nm, 0 nm"}));
      for (const std::vector<double> &row : outcome.tables.at("spectrum").rows)
        EXPECT_NEAR(row[3] / row[2], 1, 2e-4);
    }
}

TEST(ElementPlane, KeepsTangentialEAndNormalDAcrossAFace)
{
  const Outcome outcome = solve(
    host("vacuum") + body("Cylinder a", "glass", {"Radii=50 nm"}) + accuracy(1e-5) +
    wave("p", "20 deg") +
    Settings{"Spectrum/At=500 nm", "Probes/Points=29.9999 nm, 39.9999 nm; 30.0001 nm, 40.0001 nm"});
  const auto along = [&](const std::string &probe, const double x, const double y) {
    return x * probed(outcome, "Ex_" + probe) + y * probed(outcome, "Ey_" + probe);
  };
  EXPECT_LT(std::abs(along("0", -0.8, 0.6) / along("1", -0.8, 0.6) - 1.), 1e-4);
  EXPECT_LT(std::abs(2.25 * along("0", 0.6, 0.8) / along("1", 0.6, 0.8) - 1.), 1e-3);
}

TEST(ElementPlane, AMirrorChangesNothing)
{
  const Settings scene = host("vacuum, glass", {"Period=300 nm"}) + strip +
                         band("650 nm", "900 nm", 6) + accuracy(1e-4) +
                         Settings{"Probes/Points=-40 nm, -380 nm"};
  const Outcome half = solve(scene);
  const Outcome whole = solve(scene + Settings{"Scheme/Symmetry=none"});
  EXPECT_LT(half.figures.at("nodes"), 0.8 * whole.figures.at("nodes"));
  EXPECT_LT(half.distance_to(whole), 2e-4);
  EXPECT_LT(half.distance_to(whole, "probe-spectra"), 2e-3);
}

TEST(ElementPlane, WarnsOfPlacesThatHaveNoLimit)
{
  const Settings square = host("vacuum") + body("Rectangle a", "silver", {"Size=30 nm, 30 nm"}) +
                          band("330 nm", "420 nm", 4);
  const Outcome sharp = solve(square);
  EXPECT_TRUE(sharp.warns_of("15 nm) has no limit") && sharp.warns_of("Corner radius"));
  EXPECT_TRUE(
    solve(square + Settings{"Geometry/Bodies/Rectangle a/Corner radius=5 nm"}).warnings.empty());
  EXPECT_TRUE(solve(square + wave("s")).warnings.empty());
  EXPECT_TRUE(solve(host("vacuum, Au") +
                    body("Cylinder a", "Au", {"Radii=30 nm", "Centres=-30 nm, 0 nm"}) +
                    Settings{"Spectrum/At=700 nm"})
                .warns_of("tangent contact of metals at (0 nm, 0 nm)"));
}

TEST(ElementPlane, RefusesWithTheCause)
{
  EXPECT_TRUE(
    mentions(refusal(host("vacuum, Au") + visible + dipole("0 nm, 0 nm", "0, 1, 0")), "on a face"));
  EXPECT_TRUE(
    mentions(refusal(host("vacuum, Au") + visible + dipole("9 nm, 0 nm", "0, 1, 0")), "absorbs"));
  EXPECT_TRUE(
    mentions(refusal(host("vacuum") + visible + body("Cylinder a", "glass", {"Radii=0.1 m"})),
             "too many wavelengths"));
  EXPECT_TRUE(mentions(
    refusal(host("vacuum") + visible +
            body("Polygon a", "Au", {"Points=0 nm, 0 nm; 9 nm, 9 nm; 9 nm, 0 nm; 0 nm, 9 nm"})),
    "crosses itself"));
}
} // namespace
} // namespace Polariton::Testing
