// Noise excites every mode of the grid. The suites whose names start with Long have the ctest label
// `long`.

#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
/// The largest field in the last quarter of a run, over that in the second.
double
late_growth(const Settings &problem, const long n_steps)
{
  const Outcome outcome = solve(
    problem + Settings{"Initial data/Model name=noise", "Time/Steps=" + std::to_string(n_steps)});
  const std::vector<double> size = outcome.column("history", "max_E");
  const auto quarter = static_cast<long>(size.size() / 4);
  const double growth =
    largest({size.end() - quarter, size.end()}) /
    std::max(1e-100, largest({size.begin() + quarter, size.begin() + 2 * quarter}));
  std::cout << "late growth " << growth << ", largest " << largest(size) << ", last " << size.back()
            << '\n';
  return growth;
}

/// The parameter is `SHAPE MATERIAL WALLS`.
class Curves : public testing::TestWithParam<std::string>
{
protected:
  static Settings
  problem()
  {
    const std::vector<std::string> parts = words(GetParam());
    const Settings shape = parts[0] == "cylinder"  ? wire(parts[1])
                           : parts[0] == "ellipse" ? ellipse(parts[1])
                                                   : grating("vacuum, " + parts[1]);
    return shape + Settings{"Geometry/" + parts[0] + "/Boundaries=" + parts[2]};
  }
};

class ShortCurves : public Curves
{
};

class LongCurves : public Curves
{
};

std::vector<std::string>
all_curves()
{
  std::vector<std::string> cases;
  for (const char *const shape : {"cylinder", "ellipse", "grating"})
    for (const char *const material : {"silver", "Au", "glass"})
      for (const char *const walls : {"conductor", "absorbing"})
        cases.push_back(join({shape, material, walls}, " "));
  return cases;
}

INSTANTIATE_TEST_SUITE_P(Stability,
                         ShortCurves,
                         testing::Values("cylinder silver conductor",
                                         "cylinder glass absorbing",
                                         "cylinder conductor conductor",
                                         "cylinder silica conductor",
                                         "ellipse Au conductor",
                                         "ellipse glass conductor",
                                         "grating silver absorbing",
                                         "grating glass conductor"),
                         named_by_text);
INSTANTIATE_TEST_SUITE_P(LongStability, LongCurves, testing::ValuesIn(all_curves()), named_by_text);

TEST_P(ShortCurves, DoNotGrow)
{
  EXPECT_LT(late_growth(problem(), 16000), 1.3);
}

TEST_P(LongCurves, DoNotGrow)
{
  EXPECT_LT(late_growth(problem(), 100000), 1.3);
}

TEST(Stability, CollarsThatOverlapInAGap)
{
  for (const std::string centres :
       {"36.27 nm, 28.04 nm; -31.39 nm, -23.1 nm", "42.53 nm, 1.47 nm; -38.55 nm, 1.35 nm"})
    EXPECT_LT(
      late_growth(wire("glass", "27.72 nm") + Settings{"Geometry/Cylinder/Boundaries=conductor",
                                                       "Geometry/Cylinder/Centres=" + centres},
                  12000),
      1.3);
}

TEST(Stability, ThinnestShell)
{
  EXPECT_LT(late_growth(
              wire("silver, vacuum", "25 nm, 29.5 nm") +
                Settings{"Geometry/Cylinder/Host=glass", "Geometry/Cylinder/Boundaries=conductor"},
              20000),
            1.3);
}

TEST(Stability, FilmsInACavity)
{
  const Settings cavity = {"Geometry/Layers/Padding=24 nm", "Geometry/Layers/Width=32 nm",
                           "Geometry/Layers/Boundaries=conductor", "Scheme/Spacing=4 nm"};
  EXPECT_LT(
    late_growth(cavity + layers("vacuum, Au, silica", "11 nm") + Settings{"Dimension=2"}, 40000),
    1.3);
  EXPECT_LT(
    late_growth(cavity + layers("vacuum, silver, glass", "24 nm") + Settings{"Dimension=3"}, 4000),
    1.3);
}

class Absorbers : public testing::TestWithParam<std::string>
{
};
INSTANTIATE_TEST_SUITE_P(Stability,
                         Absorbers,
                         testing::Values("vacuum", "silver", "dye", "relaxor", "brine", "silica"),
                         named_by_text);

TEST_P(Absorbers, DoNotGrowInAMillionSteps)
{
  const Settings line = {"Geometry/Model name=box", "Geometry/Box/Material=" + GetParam(),
                         "Geometry/Box/Size=200 nm", "Scheme/Spacing=5 nm",
                         "Initial data/Noise/Tangential wavenumber=0.005 rad/nm"};
  EXPECT_LT(late_growth(line, 1000000), 1.3);
}

TEST(LongStability, AbsorbingCornersInAMillionSteps)
{
  for (const std::string material : {"vacuum", "silver"})
    EXPECT_LT(late_growth({"Geometry/Model name=box", "Geometry/Box/Material=" + material,
                           "Geometry/Box/Size=60 nm, 60 nm", "Scheme/Spacing=5 nm"},
                          1000000),
              1.3);
}

TEST(Stability, AFieldThatBlowsUpStopsTheRun)
{
  // The paper's RC2 does grow, slowly.
  const Settings rc2 = {"Units=dimensionless",
                        "Material x/Drude terms=3, 10",
                        "Geometry/Model name=box",
                        "Geometry/Box/Material=x",
                        "Geometry/Box/Size=6",
                        "Geometry/Box/Boundaries=periodic",
                        "Scheme/Convolution=jenkinson-banks",
                        "Scheme/Order=2",
                        "Scheme/Spacing=0.06",
                        "Initial data/Model name=noise",
                        "Time/End time=2000"};
  try
    {
      solve(rc2);
      FAIL();
    }
  catch (const RunError &error)
    {
      EXPECT_TRUE(mentions(error.what(), "blew up: by step "));
      EXPECT_TRUE(mentions(error.what(), " at ("));
    }
}
} // namespace
} // namespace Polariton::Testing
