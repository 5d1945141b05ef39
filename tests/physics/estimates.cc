// The error estimate bounds the error: of the mesh, of the projection and of the geometry.

#include "base/hash.h"
#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
std::string
nm(const double length)
{
  return exactly(length) + " nm";
}

/// Over the last row, which is the only one of these runs.
double
relative_error(const Outcome &outcome, const std::string &column, const double right)
{
  return std::abs(outcome.column("spectrum", column).back() / right - 1);
}

TEST(Estimates, BoundTheErrorOfRandomWiresAndSpheres)
{
  std::uint64_t key = 2024;
  const auto between = [&](const double low, const double high) {
    return low * std::pow(high / low, (uniform_from(++key) + 1) / 2);
  };
  const auto one_of = [&](const std::vector<std::string> &names) {
    return names[scramble(++key) % names.size()];
  };
  for (int i = 0; i < 24; ++i)
    {
      const double wanted = between(2e-5, 1e-2);
      const double start = between(400, 800);
      Settings scene = host(one_of({"vacuum", "glass"}));
      scene =
        scene + body(i % 3 == 0 ? "Sphere a" : "Cylinder a",
                     one_of({"Au", "Ag", "Al", "high", "dye"}), {"Radii=" + nm(between(8, 120))});
      scene = scene + Settings{"Material high/Refractive index=" + exactly(between(2, 4))};
      scene = scene + wave(one_of({"p", "p", "s"}));
      const Outcome outcome = solve(scene + band(nm(start), nm(start * between(1.2, 2)), 21) +
                                    accuracy(wanted) + with_closed_form);
      EXPECT_LT(outcome.figures.at("spectrum_error"), outcome.figures.at("error_estimate"))
        << join(scene, "; ");
      EXPECT_LE(outcome.figures.at("error_estimate"), wanted) << i;
    }
}

// The right values of the next two are those of a Fourier modal method.
TEST(Estimates, SeeTheProjectionBetweenComplexSolves)
{
  const Outcome outcome = solve(
    host("vacuum, glass", {"Period=540 nm"}) + Settings{"Material high/Refractive index=3.5"} +
    body("Rectangle a", "high", {"Size=150 nm, 160 nm", "Centres=-75 nm, 0 nm"}) +
    wave("s", "5 deg") + band("500 nm", "1100 nm", 201) + accuracy(5e-4));
  ASSERT_NEAR(outcome.column("spectrum", "wavelength_nm")[89], 767, 1e-9);
  EXPECT_NEAR(outcome.column("spectrum", "T")[89], 0.82645, outcome.figures.at("error_estimate"));
  EXPECT_LE(outcome.figures.at("error_estimate"), 5e-4);
}

TEST(Estimates, SurviveLevelsThatAgreeByChance)
{
  const Outcome outcome =
    solve(host("vacuum, Au", {"Period=239 nm"}) + Settings{"Material high/Refractive index=4"} +
          body("Rectangle a", "high", {"Size=167 nm, 41 nm", "Centres=-83.5 nm, 0 nm"}) +
          wave("p", "36 deg") + Settings{"Spectrum/At=757 nm"} + accuracy(2e-4));
  EXPECT_NEAR(outcome.column("spectrum", "R")[0], 0.442262,
              outcome.figures.at("error_estimate") + 1e-6);
}

TEST(Estimates, BoundTheErrorOfAFlatDiscAsAPrism)
{
  const Settings disc = host("vacuum") +
                        body("Cylinder a", "Al", {"Radii=88 nm", "Extent=-18 nm, 0 nm"}) +
                        Settings{"Spectrum/At=700 nm"};
  const Outcome prism = solve(disc + Settings{"Scheme/Symmetry=mirrors"} + accuracy(2e-2));
  EXPECT_LT(prism.distance_to(solve(disc + accuracy(1e-4))), prism.figures.at("error_estimate"));
}

TEST(Estimates, IncludeTheDefaultSmoothingOfATable)
{
  const auto circle = [](const int n_points, const double wanted) {
    std::string rows = "x (nm),y (nm)\n";
    for (int i = 0; i < n_points; ++i)
      rows += exactly(30 * std::cos(2 * pi * i / n_points)) + "," +
              exactly(30 * std::sin(2 * pi * i / n_points)) + "\n";
    return solve(host("vacuum") +
                 body("Curve a", "Au", {"Points file=" + scratch_file("circle.csv", rows)}) +
                 Settings{"Spectrum/At=400 nm"} + accuracy(wanted));
  };
  constexpr double mie = 17.12347;
  const Outcome fine = circle(24, 1e-4);
  EXPECT_LT(relative_error(fine, "scattering_nm", mie), fine.figures.at("error_estimate"));
  EXPECT_LE(fine.figures.at("error_estimate"), 1e-4);

  const Outcome coarse = circle(12, 1e-5);
  EXPECT_LT(relative_error(coarse, "scattering_nm", mie), coarse.figures.at("error_estimate"));
  EXPECT_TRUE(coarse.warns_of("give more points"));
}

/// The static polarisability over the volume, for a depolarisation factor.
Complex
static_response(const double plasma, const double damping, const double energy, const double factor)
{
  const Complex contrast = -square(plasma) / (energy * Complex(energy, damping));
  return contrast / (1. + factor * contrast);
}

TEST(FlatBodies, AnEllipseHasItsStaticResponseInAnyPose)
{
  const double width =
    0.0049 * Units::eV * pi * 2.5 * static_response(0.1582, 2e-4, 0.0049, 0.05 / 50.05).imag();
  for (const std::string angle : {"0 deg", "33 deg"})
    {
      const Outcome outcome =
        solve(host("vacuum") +
              body("Ellipse a", "sheet", {"Semi-axes=0.05 nm, 50 nm", "Rotation=" + angle}) +
              wave("p", angle) +
              Settings{"Material sheet/Drude terms=0.1582 eV, 0.0002 eV", "Spectrum/At=0.0049 eV"});
      EXPECT_LT(relative_error(outcome, "absorption_nm", width), 3e-4) << angle;
      EXPECT_LT(imbalance(outcome), 1e-4) << angle;
    }
}

TEST(FlatBodies, ASpheroidHasItsStaticResponse)
{
  const double e = std::sqrt(1 - 1e-6);
  const double g = 1e-3 / e;
  const double factor = g / (2 * e * e) * (pi / 2 - std::atan(g)) - g * g / 2;
  const double area = 0.00594 * Units::eV * 4 * pi / 3 * 0.17 * 170 * 170 *
                      static_response(0.2142, 1.2e-4, 0.00594, factor).imag();
  const Outcome outcome =
    solve(host("vacuum") + body("Spheroid a", "sheet", {"Semi-axes=0.17 nm, 170 nm"}) +
          Settings{"Material sheet/Drude terms=0.2142 eV, 0.00012 eV", "Spectrum/At=0.00594 eV"});
  EXPECT_LT(relative_error(outcome, "absorption_nm2", area), 1.5e-3); // retardation adds 0.1%
}

TEST(FlatBodies, ALayerThatIsThinBesideTheDomainIsKeptOrRefused)
{
  // Both films have the same sheet resistance.
  const auto rate_over = [](const std::string &thickness, const std::string &conductivity) {
    return host("vacuum, film, vacuum", {"Thicknesses=" + thickness}) +
           dipole("-1 mm, 0 mm", "0, 0, 1") +
           Settings{"Material film/Conductivity=" + conductivity, "Spectrum/At=10 mm"};
  };
  const Outcome thin = solve(rate_over("0.2 nm", "5e7 S/m"));
  EXPECT_LT(thin.distance_to(solve(rate_over("100 nm", "1e5 S/m"))), 1e-3);
  EXPECT_GT(std::abs(thin.column("spectrum", "decay_rate")[0] - 1), 0.2);
  EXPECT_TRUE(mentions(refusal(rate_over("1e-4 nm", "5e7 S/m")), "lost to rounding"));
}

// The right value is that of a method of moments for a sheet without thickness.
TEST(LongFlatBodies, GraphenePatchesMatchASheet)
{
  const Outcome outcome = solve(
    host("vacuum", {"Period=8 um, 8 um"}) +
    body("Rectangle a", "graphene", {"Size=4 um, 4 um", "Extent=0 nm, 0.34 nm"}) +
    Settings{"Material graphene/Drude terms=2.60313345 eV, 3.7 meV"} + band("2 THz", "6 THz", 5));
  EXPECT_NEAR(outcome.column("spectrum", "T")[3], 0.599,
              outcome.figures.at("error_estimate") + 1e-3);
  EXPECT_LE(outcome.figures.at("error_estimate"), 1e-2);
}

TEST(Estimates, CoverTheEchoOfAGrazingOrder)
{
  // The first order in the glass grazes at 700.5 nm. A Fourier modal method gives R at 700.32 nm.
  const Outcome outcome =
    solve(host("vacuum, glass", {"Period=467 nm"}) + wave("s") + accuracy(6e-3) +
          body("Rectangle a", "high", {"Size=118 nm, 127 nm", "Centres=-59 nm, 0 nm"}) +
          band("687 nm", "1131 nm", 101) + Settings{"Material high/Refractive index=2.53"});
  const double error = std::abs(outcome.column("spectrum", "R")[3] - 0.909803);
  EXPECT_LT(error, outcome.figures.at("error_estimate"));
  EXPECT_LT(error, 6e-3);
}
} // namespace
} // namespace Polariton::Testing
