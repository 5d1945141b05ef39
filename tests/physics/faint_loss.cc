// Half-spaces and hosts that absorb a little.

#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
/// k/n falls from 0.02 at 500 nm to 8e-4 at 1500 nm.
const Settings tinted = {"Material tinted/Permittivity=2.2",
                         "Material tinted/Lorentz terms=0.1, 3 eV, 0.3 eV"};
const Settings ends = {"Spectrum/At=500 nm, 1500 nm"};
const Settings far_end = {"Spectrum/At=1500 nm"};

void
expect_rows_are_independent(const Settings &scene, const std::string &column, const double least)
{
  const Outcome both = solve(scene + tinted + ends);
  const Outcome alone = solve(scene + tinted + far_end);
  const double value = alone.column("spectrum", column)[0];
  EXPECT_GT(value, least);
  EXPECT_NEAR(both.column("spectrum", column)[1], value, 2e-3 * value);
  EXPECT_TRUE(both.warns_of("absorbs too much to count as transparent at 500 nm"));
  EXPECT_TRUE(alone.warnings.empty());
}

TEST(FaintLoss, NoRowDependsOnTheOthers)
{
  const Settings strip =
    body("Rectangle a", "glass", {"Size=40 nm, 100 nm", "Centres=-20 nm, 0 nm"});
  expect_rows_are_independent(host("vacuum, tinted") + dipole("-20 nm, 0 nm, 0 nm", "1, 0, 0"),
                              "radiative_rate", 2);
  expect_rows_are_independent(host("vacuum, tinted", {"Period=300 nm"}) + strip, "T", 0.9);
  expect_rows_are_independent(host("vacuum, tinted") + strip, "extinction_nm", 0.05);
}

TEST(FaintLoss, AFlatGratingTransmitsWhatEntersItsFace)
{
  const Settings flat = grating("vacuum, tinted") + Settings{"Geometry/Grating/Depth=0.01 nm"} +
                        tinted + ends + wave("s");
  const double entering =
    solve(layers("vacuum, tinted") + tinted + far_end + Settings{"Scheme/Method=elements"})
      .column("spectrum", "T")[0];
  for (const std::string method : {"differences", "elements"})
    {
      const std::vector<double> found =
        solve(flat + Settings{"Scheme/Method=" + method}).column("spectrum", "T");
      EXPECT_EQ(found[0], 0) << method;
      EXPECT_NEAR(found[1], entering, 1e-4) << method;
    }
}

TEST(FaintLoss, LightArrivesThroughItWithAWarning)
{
  const Settings ball = body("Sphere a", "Au", {"Radii=30 nm", "Centres=200 nm, 0 nm, 0 nm"}) +
                        Settings{"Material water/Permittivity=1.7689", "Spectrum/At=1300 nm"};
  const Outcome clear = solve(host("water") + ball);
  for (const std::string angle : {"0 deg", "90 deg"})
    {
      const Outcome lossy = solve(host("water") + ball + wave("p", angle) +
                                  Settings{"Material water/Conductivity=3.41 S/m"});
      EXPECT_LT(lossy.distance_to(clear), 1e-3) << angle;
      EXPECT_TRUE(lossy.warns_of("k/n reaches 7.5e-05"));
    }
  EXPECT_TRUE(
    mentions(refusal(host("water") + ball + Settings{"Material water/Conductivity=341 S/m"}),
             "k/n below 0.004"));
}
} // namespace
} // namespace Polariton::Testing
