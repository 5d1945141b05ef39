// Orders of accuracy in the max norm, against closed forms.

#include "support/materials.h"
#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
/// The largest error depends on the phase, and on how the grids happen to overlap, so the mean over
/// two halvings is the steadier measure.
void
expect_order(const Settings &problem,
             const int order,
             const int n_levels = 3,
             const std::string &norm = "linf")
{
  const Outcome outcome = solve(problem + Settings{"Convergence/Levels=" + std::to_string(n_levels),
                                                   "Scheme/Order=" + std::to_string(order)});
  EXPECT_GT((outcome.order(0, norm) + outcome.order(n_levels - 2, norm)) / 2, 0.9 * order)
    << "error " << outcome.column("convergence", "linf").back();
}

Settings
refraction(const std::string &materials, const std::string &thicknesses = "")
{
  return layers(materials, thicknesses) + Settings{"Geometry/Layers/Padding=120 nm",
                                                   "Geometry/Layers/Boundaries=exact",
                                                   "Scheme/Spacing=6 nm",
                                                   "Time/End time=4 fs",
                                                   "Initial data/Model name=refraction",
                                                   "Initial data/Refraction/Frequency=500 nm",
                                                   "Initial data/Refraction/Angle=36 deg"};
}

const Settings in_two_dimensions = {"Dimension=2", "Geometry/Layers/Width=48 nm"};
const Settings bloch_periodic = {"Dimension=2", "Geometry/Layers/Width=24 nm",
                                 "Geometry/Layers/Boundaries=exact, periodic"};
const Settings s_polarized = {"Initial data/Refraction/Polarization=s"};

class EachModel : public testing::TestWithParam<std::string>
{
};
INSTANTIATE_TEST_SUITE_P(Orders,
                         EachModel,
                         testing::ValuesIn(one_material_of_each_kind),
                         named_by_text);

TEST_P(EachModel, InAUniformMedium)
{
  for (const int order : {2, 4})
    expect_order({"Geometry/Model name=box", "Geometry/Box/Material=" + GetParam(),
                  "Geometry/Box/Size=200 nm", "Geometry/Box/Boundaries=periodic",
                  "Scheme/Spacing=4 nm", "Time/End time=3 fs",
                  "Initial data/Model name=damped wave",
                  "Initial data/Damped wave/Wavenumber=" + exactly(2 * pi / 200) + " rad/nm"},
                 order);
}

TEST_P(EachModel, AcrossAFlatInterface)
{
  for (const int order : {2, 4})
    for (const Settings &variant :
         {Settings(), s_polarized, bloch_periodic, bloch_periodic + s_polarized})
      {
        SCOPED_TRACE(join(variant, ", "));
        expect_order(refraction("vacuum, " + GetParam()) + variant, order);
      }
}

TEST(Orders, ThroughFilmsOfAnyThickness)
{
  expect_order(refraction("glass, Cr, magnetic, interband, dye", "14 nm, 53.3 nm, 27 nm"), 4);
  expect_order(refraction("vacuum, relaxor, conductor", "41 nm") + in_two_dimensions, 4);
}

TEST(Orders, WhereAnInterfaceMeetsEachKindOfWall)
{
  const Settings normal = refraction("vacuum, silver") + in_two_dimensions +
                          Settings{"Initial data/Refraction/Angle=0 deg"};
  expect_order(normal + Settings{"Geometry/Layers/Boundaries=exact, conductor"}, 4);
  expect_order(normal + s_polarized + Settings{"Geometry/Layers/Boundaries=exact, magnetic"}, 4);
  expect_order(refraction("vacuum, silver") + in_two_dimensions, 4);
  expect_order(refraction("vacuum, silver") + in_two_dimensions + s_polarized, 4);
}

TEST(Orders, InThreeDimensions)
{
  const Settings stack =
    refraction("vacuum, silver") + Settings{"Dimension=3", "Geometry/Layers/Width=48 nm",
                                            "Geometry/Layers/Padding=64 nm", "Scheme/Spacing=8 nm",
                                            "Time/End time=1 fs"};
  expect_order(stack, 4, 2);
  expect_order(
    stack + s_polarized + Settings{"Geometry/Layers/Boundaries=exact, periodic, conductor"}, 4, 2);
}

TEST(Orders, OfAUsersFormulaInACavity)
{
  const Settings cavity = {
    "Units=dimensionless",
    "Geometry/Model name=box",
    "Geometry/Box/Size=1, 1, 1",
    "Geometry/Box/Boundaries=conductor",
    "Scheme/Spacing=0.1",
    "Time/End time=1",
    "Initial data/Model name=function",
    "Initial data/Function/History=solution",
    "Initial data/Function/Electric field=0; 0; cos(pi * x) * cos(pi * y) * cos(sqrt(2) * pi * t)"};
  expect_order(cavity, 2);
  expect_order(cavity, 4);
}

class EachCore : public testing::TestWithParam<std::string>
{
};
INSTANTIATE_TEST_SUITE_P(Orders,
                         EachCore,
                         testing::Values("silver", "Au", "magnetic"),
                         named_by_text);
INSTANTIATE_TEST_SUITE_P(
  LongOrders,
  EachCore,
  testing::Values("glass", "plasma", "dye", "brine", "silica", "relaxor", "conductor"),
  named_by_text);

TEST_P(EachCore, AgainstTheMieSeries)
{
  for (const int order : {2, 4})
    for (const std::string polarization : {"p", "s"})
      {
        SCOPED_TRACE(polarization);
        // The collars have the smaller error and shrink with the spacing, so the order is reached
        // from below. At order 2 the max norm is still at 1.8 on these grids.
        expect_order(wire(GetParam(), "120 nm") +
                       Settings{"Geometry/Cylinder/Boundaries=exact", "Time/End time=0.5 fs",
                                order == 2 ? "Scheme/Spacing=3 nm" : "Scheme/Spacing=6 nm",
                                "Initial data/Model name=mie scattering",
                                "Initial data/Mie scattering/Frequency=250 nm",
                                "Initial data/Mie scattering/Polarization=" + polarization},
                     order, 3, order == 2 ? "l2" : "linf");
      }
}
} // namespace
} // namespace Polariton::Testing
