// What cannot be solved is refused with its cause, and what is doubtful gets a warning.

#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
const Settings visible = band("400 nm", "600 nm");
const Settings film =
  layers("vacuum, silver, glass", "40 nm") + visible + Settings{"Scheme/Spacing=5 nm"};

void
expect_refusals(const Settings &problem, const std::vector<std::pair<Settings, std::string>> &cases)
{
  EXPECT_EQ(refusal(problem), "");
  for (const auto &[change, words] : cases)
    EXPECT_TRUE(mentions(refusal(problem + change), words)) << change[0];
}

TEST(Refusals, Misspellings)
{
  expect_refusals(film, {{{"Scheme/Spaceing=1 nm"}, "Did you mean 'Spacing'?"},
                         {{"Spacing=1 nm"}, "Did you mean 'Scheme/Spacing'?"},
                         {{"Spectum/Points=3"}, "Did you mean 'Spectrum'?"},
                         {{"Geometry/Model name=layer"}, "Did you mean 'layers'?"},
                         {layers("vacuum, sliver"), "Did you mean 'silver'?"},
                         {layers("vacuum, silver, glass"), "0 thicknesses"}});
}

TEST(Refusals, MaterialsThatCannotBeStepped)
{
  const std::string data =
    "Material x/Data file=" + scratch_file("narrow.csv", "nm,n,k\n450,1,1\n550,1,1\n");
  expect_refusals(film + Settings{"Material x/Permeability=1"} + layers("vacuum, x"),
                  {{{"Material x/Permittivity=-10"}, "write 'Drude terms'"},
                   {{"Material x/Refractive index=0.2+3i"}, "not causal"},
                   {{"Material x/Drude terms=9 eV, -0.1 eV"}, "gain medium"},
                   {{"Material x/Lorentz terms=-1, 2 eV, 0.1 eV"}, "gain medium"},
                   {{"Material x/Conductivity=-5 S/m"}, "gain medium"},
                   {{"Material x/Critical point terms=1, 2 eV, 0.5 eV, 80 deg"}, "gain medium"},
                   {{"Material x/Debye terms=1, 1 fs", "Scheme/Convolution=jenkinson-banks"},
                    "Set it to 'general'"},
                   {{data}, "cover 450 nm to 550 nm"}});
}

TEST(Refusals, RunsThatCannotWork)
{
  expect_refusals(
    film,
    {{{"Scheme/Time step=1 fs"}, "above the stability bound"},
     {{"Scheme/Safety factor=1.1"}, "at most 1"},
     {{"Source/Plane wave/Tangential wavenumber=0.012 rad/nm"}, "below cutoff"},
     {{"Source/Plane wave/Angle=89 deg"}, "cutoff"},
     {layers("silver, glass"), "light cannot arrive"},
     {{"Dimension=2", "Geometry/Layers/Boundaries=absorbing"}, "cannot enter an absorbing layer"},
     {{"Dimension=3", "Geometry/Layers/Width=1 mm"}, "of memory"},
     {{"Geometry/Layers/Padding=50 nm", "Probes/Points=1 um"}, "outside the domain"},
     {{"Maps/Wavelengths=700 nm"}, "must lie between"}});
}

TEST(Refusals, CurvesThatTheGridCannotResolve)
{
  const auto curve = [](const std::string &formulas) {
    return Settings{"Geometry/Model name=curve", "Geometry/Curve/Materials=silver",
                    "Geometry/Curve/Scale=30 nm", "Geometry/Curve/Formulas=" + formulas};
  };
  expect_refusals(
    wire("silver") + visible,
    {{{"Dimension=3"}, "give it an 'Extent'"},
     {{"Scheme/Spacing=6 nm"}, "radius 25 nm at ("},
     {wire("silver, glass", "25 nm, 27 nm"), "coating of 2 nm at (27 nm, 0 nm)"},
     {{"Geometry/Cylinder/Centres=0 nm, -27 nm; 0 nm, 27 nm"}, "gap of 4 nm at (0 nm, "},
     {{"Geometry/Cylinder/Centres=0 nm, -25 nm; 0 nm, 25 nm"}, "touch or cross"},
     {{"Geometry/Cylinder/Centres=0 nm, 0 nm; 0 nm, 5 nm"}, "touch or cross"},
     {{"Geometry/Model name=rectangle", "Geometry/Rectangle/Size=80 nm, 60 nm",
       "Geometry/Rectangle/Materials=silver"},
      "sharp corner (-40 nm, 30 nm)"},
     {curve("cos(t) / max(abs(cos(t)), abs(sin(t))); sin(t) / max(abs(cos(t)), abs(sin(t)))"),
      "corner"},
     {curve("cos(t); sin(2 * t)"), "near ("},
     {curve("cos(t); sin(t"), "cannot read the formula"}});
}

TEST(Refusals, NameASpacingThatWorks)
{
  for (const Settings &problem :
       {wire("silver", "9 nm"), wire("silver, glass", "25 nm, 28 nm"),
        ellipse("silver") + Settings{"Geometry/Ellipse/Semi-axes=50 nm, 20 nm"},
        wire("silver") + Settings{"Geometry/Cylinder/Centres=3 nm, -30 nm; 0 nm, 30 nm"},
        grating("vacuum, silver") + Settings{"Geometry/Grating/Depth=200 nm"}})
    {
      const std::string message = refusal(problem + visible);
      ASSERT_TRUE(mentions(message, "A spacing of "));
      const std::vector<std::string> advice = words(message.substr(message.find("A spacing of ")));
      EXPECT_EQ(refusal(problem + visible + Settings{"Scheme/Spacing=" + advice[3] + advice[4]}),
                "");
    }
}

TEST(Warnings, AFitThatMovesTheSpectrum)
{
  // A constant n beside a strong line in k contradicts Kramers and Kronig.
  const auto table = [](const double height) {
    std::string rows = "nm,n,k\n";
    for (int nm = 400; nm <= 600; nm += 10)
      rows +=
        std::to_string(nm) + ",1.5," + exactly(height * std::exp(-square(nm - 500.) / 900)) + "\n";
    return Settings{"Material x/Data file=" + scratch_file("line.csv", rows),
                    "Material x/Fit terms=2"};
  };
  const Settings dyed = film + layers("vacuum, x, glass", "200 nm");
  const Outcome outcome = solve(dyed + table(0.5));
  EXPECT_TRUE(outcome.warns_of("the fitted models move the spectrum"));
  EXPECT_NEAR(outcome.figures.at("fit_effect"),
              outcome.tables.at("spectrum").difference(outcome.tables.at("spectrum-data"), false),
              1e-4);
  EXPECT_TRUE(solve(dyed + table(0)).warnings.empty());
}

TEST(Warnings, ALosslessWireThatAbsorbs)
{
  EXPECT_TRUE(solve(wire("x", "500 nm") + band("1260 nm", "1300 nm", 101) +
                    Settings{"Material x/Refractive index=3.5", "Scheme/Spacing=40 nm",
                             "Time/Tolerance=0.03"})
                .warns_of("nothing in the scene absorbs"));
}

TEST(Warnings, AnArrayOfDipolesNamesItsPitch)
{
  EXPECT_TRUE(solve(film + Settings{"Dimension=2", "Source/Model name=dipole",
                                    "Source/Dipole/Position=-50 nm, 0 nm", "Time/Steps=1"})
                .warns_of("pitch of 20 nm along y"));
}

TEST(Warnings, AThickLayerPointsToIncoherent)
{
  EXPECT_TRUE(solve(film + layers("vacuum, glass, vacuum", "50 um") + Settings{"Time/Steps=1"})
                .warns_of("set 'Incoherent = glass'"));
}

TEST(Warnings, AreGivenWhenDueAndOnlyThen)
{
  EXPECT_TRUE(solve(film).warnings.empty());
  EXPECT_TRUE(solve(film + Settings{"Time/Steps=100"}).warns_of("ended before its pulse"));
  EXPECT_TRUE(solve(film + Settings{"Time/End time=26 fs", "Spectrum/Predict ring-down=false"})
                .warns_of("cut short"));
  EXPECT_TRUE(
    solve(film + Settings{"Geometry/Box/Size=1 um"}).warns_of("'Geometry/Box' is ignored"));
  EXPECT_TRUE(solve(film + layers("vacuum, Au") + band("200 nm", "400 nm"))
                .warns_of("the model of Au holds from"));
  EXPECT_TRUE(solve(film + layers("vacuum, silver") + Settings{"Scheme/Spacing=20 nm"})
                .warns_of("fewer than 10 nodes"));

  EXPECT_TRUE(solve(grating("vacuum, silver") + band("280 nm", "400 nm") + Settings{"Time/Steps=1"})
                .warns_of("Rayleigh anomaly"));
}

TEST(Refusals, WhatIsTooLargeIsRefusedBeforeItIsMeshed)
{
  const Settings light = {"Spectrum/At=700 nm"};
  EXPECT_TRUE(mentions(refusal(host("vacuum, glass", {"Period=3 mm, 3 mm"}) + light +
                               body("Cylinder a", "Au", {"Radii=60 nm", "Extent=-30 nm, 0 nm"})),
                       "The period is 4.29e+03 wavelengths"));
  EXPECT_TRUE(
    mentions(refusal(host("vacuum, glass, vacuum", {"Thicknesses=1 mm"}) + light +
                     body("Sphere a", "Au", {"Radii=40 nm", "Centres=-42 nm, 0 nm, 0 nm"})),
             "make it the last material"));
  EXPECT_TRUE(mentions(refusal(layers("vacuum, glass") + band("500 nm", "900 nm", 100000) +
                               within("Sweep", {"Parameter=Source/Plane wave/Angle", "From=0 deg",
                                                "To=80 deg", "Points=10000"})),
                       "split the sweep"));
}
} // namespace
} // namespace Polariton::Testing
