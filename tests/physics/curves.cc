#include "support/testing.h"

#include <numeric>

namespace Polariton::Testing
{
namespace
{
const Settings violet = band("330 nm", "500 nm", 18);
const Settings green = band("480 nm", "640 nm", 9);

TEST(Wires, SilverMatchesTheMieSeries)
{
  const Outcome outcome =
    solve(wire("silver") + violet + with_closed_form + Settings{"Scheme/Spacing=2 nm"});
  EXPECT_LT(outcome.figures.at("spectrum_error"), 1e-3);
  EXPECT_TRUE(outcome.warnings.empty());

  const Table &pattern = outcome.tables.at("far-field");
  const std::vector<double> power = pattern.column(pattern.columns[1]);
  EXPECT_NEAR(std::accumulate(power.begin(), power.end(), 0.) * Units::deg /
                largest(outcome.column("spectrum", "scattering_nm")),
              1, 1e-4);
}

TEST(Wires, OtherCoresMatchTheMieSeries)
{
  for (const char *const core : {"conductor", "dye"})
    for (const std::string polarization : {"p", "s"})
      {
        const Settings problem = wire(core) + green + with_closed_form +
                                 Settings{"Scheme/Spacing=2.5 nm", "Geometry/Cylinder/Host=glass",
                                          "Source/Plane wave/Angle=25 deg",
                                          "Source/Plane wave/Polarization=" + polarization};
        EXPECT_LT(solve(problem).figures.at("spectrum_error"), 2e-3)
          << core << ", " << polarization;
      }
}

TEST(Wires, ThinAndThickShellsMatchTheMieSeries)
{
  for (const char *const radii : {"30 nm, 42 nm", "25 nm, 75 nm"})
    EXPECT_LT(
      solve(wire("glass, Au", radii) + green + with_closed_form).figures.at("spectrum_error"), 1e-3)
      << radii;
}

TEST(Wires, ShiftingAgainstTheGridChangesLessThanTheError)
{
  const Outcome centred = solve(wire("silver") + violet + with_closed_form);
  const Outcome shifted =
    solve(wire("silver") + violet + Settings{"Geometry/Cylinder/Centres=1.1 nm, 0.7 nm"});
  EXPECT_GT(shifted.distance_to(centred), 0);
  EXPECT_LT(shifted.distance_to(centred), centred.figures.at("spectrum_error"));
}

TEST(Wires, PredictedRingDownEqualsTheRealOne)
{
  const Settings problem =
    wire("silver") + violet +
    Settings{"Time/Tolerance=1e-5", "Material silver/Drude terms=8.9 eV, 0.1 eV"};
  const Outcome predicted = solve(problem);
  const Outcome waited = solve(problem + Settings{"Spectrum/Predict ring-down=false"});
  EXPECT_LT(predicted.distance_to(waited), 3e-5);
  EXPECT_LT(predicted.figures.at("steps"), waited.figures.at("steps") / 2);
}

/// Light is slow near 310 nm, where the permittivity vanishes, but its wave is far wider than a
/// wire.
TEST(Wires, TheRunDoesNotWaitForEchoesThatHaveNoRoom)
{
  const Outcome outcome = solve(wire("silver") + band("300 nm", "500 nm", 21) + with_closed_form +
                                Settings{"Scheme/Spacing=2.5 nm", "Time/End time=35 fs"});
  EXPECT_FALSE(outcome.warns_of("cut short"));
  EXPECT_LT(outcome.figures.at("spectrum_error"), 2e-3);
}

TEST(Wires, FarBelowTheWavelengthTheErrorIsKnown)
{
  for (const Settings &problem :
       {band("1500 nm", "1500 nm", 1), band("2500 nm", "2500 nm", 1),
        band("600 nm", "600 nm", 1) + Settings{"Scheme/Order=2", "Scheme/Spacing=1.5 nm"}})
    {
      const Outcome outcome = solve(wire("glass") + with_closed_form + problem);
      const double error = outcome.column("spectrum", "scattering_nm")[0] /
                             outcome.column("spectrum-analytic", "scattering_nm")[0] -
                           1;
      EXPECT_NEAR(outcome.figures.at("far_field_uncertainty") / std::abs(error), 1, 0.2);
      EXPECT_TRUE(outcome.warns_of("set Scheme/Spacing to"));
    }
}

TEST(Wires, MapIntegratesToTheAbsorption)
{
  const Outcome outcome = solve(wire("Au") + green + Settings{"Maps/Wavelengths=520 nm"});
  EXPECT_NEAR(outcome.column("maps", "absorbed")[0] /
                outcome.column("spectrum", "absorption_nm")[2],
              1, 3e-3);
}

TEST(Shapes, FormulasAndPointsGiveTheSameEllipse)
{
  std::string points = "x;y\n";
  for (int i = 0; i < 120; ++i)
    points +=
      exactly(36 * std::cos(-pi * i / 60)) + ";" + exactly(29 * std::sin(-pi * i / 60)) + "\n";
  const Settings curve =
    green + Settings{"Geometry/Model name=curve", "Geometry/Curve/Materials=dye",
                     "Geometry/Curve/Scale=1 nm", "Scheme/Spacing=3 nm"};
  const Outcome expected = solve(ellipse("dye") + green);
  EXPECT_LT(solve(curve + Settings{"Geometry/Curve/Formulas=29 * cos(t); 36 * sin(t)",
                                   "Geometry/Curve/Rotation=90 deg"})
              .distance_to(expected),
            1e-4);
  EXPECT_LT(
    solve(curve + Settings{"Geometry/Curve/Points file=" + scratch_file("outline.csv", points)})
      .distance_to(expected),
    1e-4);
}

TEST(Shapes, LosslessRectangleAbsorbsNothing)
{
  const Outcome outcome =
    solve(green + Settings{"Geometry/Model name=rectangle", "Geometry/Rectangle/Materials=glass",
                           "Geometry/Rectangle/Size=120 nm, 80 nm",
                           "Geometry/Rectangle/Corner radius=30 nm", "Scheme/Spacing=3 nm"});
  for (const double absorbed : outcome.column("spectrum", "absorption_nm"))
    EXPECT_NEAR(absorbed / largest(outcome.column("spectrum", "scattering_nm")), 0, 2e-3);
}

TEST(Shapes, UnlikeBodiesExtinguishAlikeFromOppositeSides)
{
  const Settings pair = green + Settings{"Geometry/Model name=bodies",
                                         "Scheme/Spacing=3 nm",
                                         "Geometry/Bodies/Cylinder a/Materials=dye",
                                         "Geometry/Bodies/Cylinder a/Radii=25 nm",
                                         "Geometry/Bodies/Cylinder a/Centres=-40 nm, 10 nm",
                                         "Geometry/Bodies/Ellipse b/Materials=silver",
                                         "Geometry/Bodies/Ellipse b/Semi-axes=30 nm, 34 nm",
                                         "Geometry/Bodies/Ellipse b/Centres=41 nm, 0 nm"};
  const Outcome there = solve(pair + Settings{"Source/Plane wave/Angle=30 deg"});
  const Outcome back = solve(pair + Settings{"Source/Plane wave/Angle=210 deg"});
  for (int i = 0; i < 9; ++i)
    EXPECT_NEAR(there.column("spectrum", "extinction_nm")[i] /
                  back.column("spectrum", "extinction_nm")[i],
                1, 1e-3);
}

/// The max norm is over probes on both sides of the surface, after a smooth pulse has passed.
double
order_by_self_convergence(const Settings &bodies, const std::string &probes)
{
  const std::string bump = " / 25 * exp(-((x + 150)^2 + y^2) / 625)";
  return solve(
           bodies +
           Settings{"Initial data/Model name=function",
                    "Initial data/Function/Electric field=-y" + bump + "; (x + 150)" + bump + "; 0",
                    "Probes/Points=" + probes, "Time/End time=0.75 fs", "Convergence/Levels=3"})
    .order();
}

TEST(Shapes, EllipseConvergesAtFourthOrder)
{
  EXPECT_GT(
    order_by_self_convergence(
      ellipse("silver") +
        Settings{"Geometry/Ellipse/Padding=230 nm", "Geometry/Ellipse/Boundaries=conductor"},
      "-37 nm, 2 nm; -35 nm, 2 nm; -3 nm, 30 nm; -3 nm, 28 nm; -20 nm, -10 nm; 20 nm, -35 nm"),
    3.6);
}

TEST(Shapes, DimerConvergesAtFourthOrder)
{
  EXPECT_GT(order_by_self_convergence(
              wire("silver") + Settings{"Geometry/Cylinder/Centres=0 nm, -38 nm; 0 nm, 38 nm",
                                        "Geometry/Cylinder/Padding=230 nm",
                                        "Geometry/Cylinder/Boundaries=conductor"},
              "0 nm, 0 nm; 1 nm, 12 nm; 1 nm, 14 nm; -26 nm, 38 nm; -24 nm, 38 nm; 20 nm, -15 nm"),
            3.6);
}

TEST(Gratings, MatchRayleighsExpansion)
{
  for (const char *const substrate : {"silver", "glass"})
    for (const Settings &light : {Settings(), Settings{"Source/Plane wave/Polarization=s"},
                                  Settings{"Source/Plane wave/Tangential wavenumber=2 rad/um"}})
      EXPECT_LT(solve(grating(std::string("vacuum, ") + substrate) + band("600 nm", "750 nm") +
                      with_closed_form + light)
                  .figures.at("spectrum_error"),
                3e-4)
        << substrate << join(light, "");
}

TEST(Gratings, OrdersShareAllPowerWithoutLoss)
{
  const Outcome outcome =
    solve(grating("vacuum, magnetic, glass") + band("360 nm", "360 nm", 1) +
          Settings{"Geometry/Grating/Thicknesses=35 nm", "Material magnetic/Permittivity=1",
                   "Material magnetic/Permeability=1.4",
                   "Geometry/Grating/Profile=cos(u) + 0.2 * sin(2 * u)",
                   "Source/Plane wave/Angle=30 deg", "Scheme/Spacing=8 nm"});
  EXPECT_NEAR(outcome.column("spectrum", "A")[0], 0, 3e-4);
  EXPECT_EQ(join(outcome.tables.at("orders").columns, " "),
            "wavelength_nm energy_eV R_-1 R_0 T_-1 T_0");
  EXPECT_GT(outcome.column("orders", "T_-1")[0], 1e-3);
}
} // namespace
} // namespace Polariton::Testing
