// Studies by the method of differences: sweeps, resonances, phases, and sums of powers.

#include "base/files.h"
#include "support/scenes.h"

#include <polariton/observable.h>

#include <numeric>

namespace Polariton::Testing
{
namespace
{
const Settings by_differences = {"Scheme/Method=differences"};
const Settings face = layers("vacuum, glass") + by_differences + Settings{"Spectrum/At=500 nm"};
const Settings film =
  layers("vacuum, silver, glass", "40 nm") + by_differences + band("400 nm", "600 nm", 3);

Settings
sweep(const std::string &parameter, const std::string &values)
{
  return {"Sweep/Parameter=" + parameter, "Sweep/Values=" + values};
}

/// Fresnel's r from vacuum into glass, of E for s and of H for p.
double
fresnel(const double degrees, const bool is_p)
{
  const double front = std::cos(degrees * Units::deg);
  const double back = std::sqrt(2.25 - square(std::sin(degrees * Units::deg))) / (is_p ? 2.25 : 1);
  return (front - back) / (front + back);
}

Complex
amplitude(const Outcome &outcome, const std::string &letter, const std::size_t row = 0)
{
  return {outcome.column("amplitudes", letter + "_real").at(row),
          outcome.column("amplitudes", letter + "_imag").at(row)};
}

TEST(Sweeps, AnglesFollowFresnelOnAnyNumberOfThreads)
{
  const Settings angles =
    face + Settings{"Sweep/Parameter=Source/Plane wave/Angle", "Sweep/From=0 deg",
                    "Sweep/To=" + exactly(pi / 4) + " rad", "Sweep/Points=4"};
  const Outcome outcome = solve(angles);
  EXPECT_EQ(outcome.column("sweep", "value"), std::vector<double>({0, 15, 30, 45}));
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(outcome.column("sweep", "R")[i], square(fresnel(15 * i, true)), 1e-6);
  EXPECT_EQ(solve(angles, 2).tables.at("sweep").rows, outcome.tables.at("sweep").rows);
}

TEST(Sweeps, EachValueEqualsARunOfItsOwn)
{
  const Outcome swept = solve(film + sweep("Geometry/Layers/Thicknesses", "0.02 um; 40 nm"));
  const std::vector<double> all = swept.column("sweep", "T");
  EXPECT_EQ(std::vector<double>(all.begin() + 3, all.end()), solve(film).column("spectrum", "T"));
  EXPECT_GT(all[0], all[3]);
  EXPECT_NEAR(swept.column("sweep", "value").back(), 0.04, 1e-15);
}

TEST(Sweeps, MoveAPointAlongALine)
{
  const Settings scene =
    host("vacuum, conductor") + dipole("-60 nm, 0 nm", "1, 0, 0") + Settings{"Spectrum/At=600 nm"};
  const Outcome scan =
    solve(scene + within("Sweep", {"Parameter=Source/Dipole/Position", "From=-20 nm, 0 nm",
                                   "To=-0.1 um, 0 nm", "Points=3"}));
  EXPECT_EQ(scan.column("sweep", "value"), (std::vector<double>{-20, -60, -100}));
  EXPECT_NEAR(scan.column("sweep", "decay_rate")[1],
              solve(scene).column("spectrum", "decay_rate")[0], 1e-9);
}

TEST(Studies, AMetalFilmCannotBeIncoherent)
{
  const auto film = [](const std::string &thickness) {
    return layers("vacuum, Au, glass", thickness) +
           Settings{"Geometry/Layers/Incoherent=Au", "Spectrum/At=600 nm"};
  };
  EXPECT_NE(refusal(film("10 nm")).find("Powers do not add"), std::string::npos);
  EXPECT_EQ(refusal(film("1 um")), "");
}

TEST(Sweeps, AreRefusedBeforeAnyWork)
{
  for (const auto &[change, words] : std::vector<std::pair<Settings, std::string>>{
         {sweep("Source/Plane wave/Angel", "1 deg"), "Did you mean 'Angle'?"},
         {sweep("Geometry/Layers/Thicknesses", "40 nm; -3 nm"), "Sweep, at '-3 nm'"},
         {sweep("Scheme/Time step", "0.001 fs; 1 fs; 0.002 fs"), "above the stability bound"},
         {sweep("Geometry/Cylinder/Radii", "1 nm; 2 nm"), "every solve would be the same"},
         {sweep("Output directory", "a; b"), "describes the problem"},
         {{"Sweep/From=1 nm"}, "name the key to sweep"},
         {{"Source/Plane wave/Angle=40 deg, 41 deg"}, "use subsection Sweep"}})
    EXPECT_TRUE(mentions(refusal(film + change), words)) << change[0];
}

TEST(Studies, SingleWavelengthsKeepTheirOrder)
{
  const Outcome outcome =
    solve(film + with_closed_form + Settings{"Spectrum/At=633 nm, 3 eV, 532 nm"});
  const std::vector<double> wavelengths = outcome.column("spectrum", "wavelength_nm");
  ASSERT_EQ(wavelengths.size(), 3U);
  EXPECT_NEAR(wavelengths[0], 633, 1e-9);
  EXPECT_NEAR(wavelengths[1], 413.28066, 1e-5);
  EXPECT_LT(outcome.figures.at("spectrum_error"), 1e-6);
}

TEST(Studies, AmplitudesReferToTheOuterFaces)
{
  for (const bool is_p : {true, false})
    {
      const Outcome outcome = solve(
        face + layers("vacuum, glass, vacuum", "110 nm") +
        Settings{"Source/Plane wave/Angle=30 deg",
                 is_p ? "Source/Plane wave/Polarization=p" : "Source/Plane wave/Polarization=s"});
      // Airy's sum.
      const double r = fresnel(30, is_p);
      const Complex passage = std::polar(1., 2 * pi * 110 / 500 * std::sqrt(2.));
      const Complex echoes = 1. / (1. - r * r * passage * passage);
      EXPECT_LT(std::abs(amplitude(outcome, "r") - r * (1. - passage * passage) * echoes), 2e-6);
      EXPECT_LT(std::abs(amplitude(outcome, "t") - (1 - r * r) * passage * echoes), 2e-6);
    }
}

TEST(Studies, AFlatGratingHasTheAmplitudesOfAFace)
{
  const Outcome outcome = solve(grating("vacuum, glass") +
                                Settings{"Spectrum/At=500 nm", "Geometry/Grating/Depth=0.01 nm"});
  EXPECT_LT(std::abs(amplitude(outcome, "r") - fresnel(0, true)), 1e-4);
  EXPECT_LT(std::abs(amplitude(outcome, "t") - (1 + fresnel(0, true))), 1e-3);
}

TEST(Studies, UnpolarizedLightIsTheMeanOfBoth)
{
  const Outcome outcome = solve(face + Settings{"Source/Plane wave/Angle=50 deg",
                                                "Source/Plane wave/Polarization=unpolarized"});
  EXPECT_NEAR(outcome.column("spectrum", "R")[0],
              (square(fresnel(50, true)) + square(fresnel(50, false))) / 2, 1e-6);
  EXPECT_NEAR(outcome.column("amplitudes-s", "r_real")[0], fresnel(50, false), 2e-6);
}

TEST(Studies, IncoherentLayersAddPowers)
{
  const Settings incoherent = {"Geometry/Layers/Incoherent=glass"};
  const Outcome slides =
    solve(face + layers("vacuum, glass, vacuum", "1 mm") + incoherent + with_closed_form);
  EXPECT_NEAR(slides.column("spectrum", "T")[0], 0.96 / 1.04, 1e-6);
  EXPECT_TRUE(slides.warnings.empty());

  // The same as the mean over a fringe, here with a film on each side.
  const Settings coated = face + layers("vacuum, silver, glass, dye, vacuum", "15 nm, 1 mm, 60 nm");
  const Outcome added = solve(coated + incoherent);
  std::vector<std::string> thicknesses(16);
  for (int i = 0; i < 16; ++i)
    thicknesses[i] = "15 nm, " + exactly(100 + 500. / 3 * i / 16) + " nm, 60 nm";
  const Outcome fringe =
    solve(coated + sweep("Geometry/Layers/Thicknesses", join(thicknesses, ";")));
  for (const auto &[table, swept, column] : {std::tuple("spectrum", "sweep", "R"),
                                             {"spectrum", "sweep", "T"},
                                             {"layers", "sweep-layers", "A_1_silver"},
                                             {"layers", "sweep-layers", "A_3_dye"}})
    {
      const std::vector<double> values = fringe.column(swept, column);
      EXPECT_NEAR(added.column(table, column)[0],
                  std::accumulate(values.begin(), values.end(), 0.) / 16, 2e-6)
        << column;
    }
}

TEST(Studies, AccuracyIsMetAndItsEstimateHonest)
{
  for (const auto &[problem, accuracy] : {std::pair(film + Settings{"Scheme/Spacing=8 nm"}, 1e-6),
                                          {wire("Au") + band("480 nm", "640 nm", 5), 1e-3}})
    {
      const Outcome outcome =
        solve(problem + with_closed_form + Settings{"Scheme/Accuracy=" + exactly(accuracy)});
      EXPECT_LE(outcome.figures.at("error_estimate"), accuracy);
      EXPECT_LT(outcome.figures.at("spectrum_error"), 2 * outcome.figures.at("error_estimate"));
      EXPECT_EQ(outcome.tables.at("spectrum-error").columns, outcome.tables.at("spectrum").columns);
    }
}

TEST(Studies, AnAccuracyBelowRoundingIsNotClaimed)
{
  const Outcome outcome = solve(film + band("300 nm", "800 nm", 3) + with_closed_form +
                                Settings{"Scheme/Accuracy=1e-10"});
  EXPECT_TRUE(outcome.warns_of("was not reached"));
  EXPECT_LT(outcome.figures.at("spectrum_error"), 2 * outcome.figures.at("error_estimate"));
}

/// The distance from a pole in eV to the nearest listed one, and the error that that one states.
std::pair<double, double>
miss_and_error(const Outcome &outcome, const Complex pole)
{
  std::pair<double, double> nearest = {1e9, 0};
  for (const std::vector<double> &row : outcome.tables.at("resonances").rows)
    nearest = std::min(nearest, {std::abs(Complex(row[0], -row[1] / 2) - pole), row[4]});
  return nearest;
}

TEST(Resonances, OfASlabAreAllItsPolesAndNoOthers)
{
  const Outcome outcome =
    solve(layers("vacuum, x, vacuum", "400 nm") + band("420 nm", "900 nm") + by_differences +
          Settings{"Material x/Refractive index=3", "Spectrum/Resonances=true"});
  EXPECT_EQ(outcome.tables.at("resonances").rows.size(), 3U);
  for (const int m : {3, 4, 5})
    EXPECT_LT(miss_and_error(outcome, Complex(m * pi, std::log(0.5)) / (1200 * Units::eV)).first,
              1e-5);
}

TEST(Resonances, LeaveOutBranchCuts)
{
  const Settings wanted = {"Spectrum/Resonances=true", "Scheme/Method=elements"};
  EXPECT_TRUE(solve(layers("vacuum, Au") + band("300 nm", "900 nm", 41) + wanted)
                .tables.at("resonances")
                .rows.empty());

  // The first order grazes the glass at 600 nm.
  const Outcome strips =
    solve(host("vacuum, glass", {"Period=400 nm"}) +
          body("Rectangle a", "Au", {"Size=30 nm, 150 nm", "Centres=-15 nm, 0 nm"}) +
          band("570 nm", "750 nm", 41) + wanted);
  ASSERT_EQ(strips.tables.at("resonances").rows.size(), 1U);
  EXPECT_GT(strips.column("resonances", "wavelength_nm")[0], 650);
}

TEST(Resonances, OfASilverWireHaveTheirStatedErrors)
{
  const Outcome outcome = solve(wire("silver") + band("300 nm", "500 nm") +
                                Settings{"Spectrum/Resonances=true", "Scheme/Spacing=2 nm"});

  // Zeros of the denominators of Mie's series, for the dipole and the quadrupole.
  for (const Complex pole : {Complex(3.5670815, -0.1261410), Complex(3.6094263, -0.0217097)})
    {
      const auto [miss, error] = miss_and_error(outcome, pole);
      EXPECT_LT(miss, 1e-3);
      EXPECT_LT(miss, 2 * error);
    }
  const std::vector<double> qualities = outcome.column("resonances", "Q");
  EXPECT_EQ(
    std::count_if(qualities.begin(), qualities.end(), [](const double q) { return q < 50; }), 1);
}

/// The power that flows along x at one point.
class Flux : public Observable
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Place", "", "");
  }

  explicit Flux(const Section &section)
    : place(section.quantity("Place", Quantity::length))
  {
  }

  std::vector<Position>
  points() const override
  {
    return {{{place, 0, 0}}};
  }

  Columns
  evaluate(double /*omega*/, const std::vector<HarmonicField> &fields) const override
  {
    const HarmonicField &at = fields[0];
    return {{"S", std::real(at.electric[1] * std::conj(at.magnetic[2]) -
                            at.electric[2] * std::conj(at.magnetic[1]))}};
  }

private:
  double place;
};

TEST(Observables, SeeEAndHOnBothSidesOfAFilm)
{
  register_observable<Flux>("flux", "");
  EXPECT_FALSE(register_observable<Flux>("spectrum", ""));
  for (const std::string polarization : {"p", "s"})
    {
      const Outcome outcome =
        solve(film + sweep("Observables/Flux/Place", "-300 nm; 300 nm") +
              Settings{"Observables/Names=flux", "Source/Plane wave/Polarization=" + polarization});
      const std::vector<double> flux = outcome.column("sweep-flux", "S");
      EXPECT_NEAR(flux[1], 1 - outcome.column("sweep", "R")[1], 1e-5);
      EXPECT_NEAR(flux[4], outcome.column("sweep", "T")[4], 1e-5);
    }
}

TEST(Studies, ManyWiresAndARingGoToElements)
{
  std::string centres = "Centres=0 nm, 0 nm";
  for (int i = 1; i < 40; ++i)
    centres += "; 0 nm, " + std::to_string(55 * i) + " nm";
  const Settings automatic = host("vacuum") + Settings{"Scheme/Method=automatic"};
  EXPECT_EQ(solve(automatic + body("Cylinder a", "Ag", {"Radii=20 nm", centres}) +
                  Settings{"Spectrum/At=750 nm"})
              .method,
            "elements");
  EXPECT_EQ(solve(automatic + body("Cylinder a", "vacuum, si", {"Radii=1 um, 2 um"}) +
                  dipole("1.1 um, 0 um", "0, 0, 1") + band("4.6 um", "10 um", 3) +
                  Settings{"Material si/Refractive index=3.4"})
              .method,
            "elements");
}

TEST(Studies, XRaysMeetTheCriticalAngleOfTheirTable)
{
  const auto index = [](const double energy) {
    return Complex(1 - 3e3 / square(energy), 2e6 / std::pow(energy, 3));
  };
  std::string rows = " Au Density=19.32\n Energy(eV), Delta, Beta\n";
  for (int energy = 7000; energy <= 9000; energy += 100)
    rows += " " + exactly(energy) + "  " + exactly(1 - index(energy).real()) + "  " +
            exactly(index(energy).imag()) + "\n";
  const Outcome outcome =
    solve(layers("vacuum, metal") + band("7.2 keV", "8.8 keV", 5) + wave("s", "89.45 deg") +
          Settings{"Scheme/Method=elements",
                   "Material metal/Data file=" + scratch_file("xray.txt", rows)});
  for (const std::vector<double> &row : outcome.tables.at("spectrum").rows)
    {
      const double cosine = std::cos(89.45 * Units::deg);
      const Complex normal = std::sqrt(square(index(row[1])) - 1. + square(cosine));
      EXPECT_NEAR(row[2], std::norm((cosine - normal) / (cosine + normal)), 3e-3) << row[1];
    }
}

TEST(Studies, NAndKMayComeFromTwoFiles)
{
  const std::string n = scratch_file("n.csv", "wavelength (nm),n\n400,1.6\n600,1.6\n800,1.6\n");
  const std::string k = scratch_file("k.csv", "Extinction\nwl (um);k\n0,3;0,1\n0,9;0,1\n");
  const std::string bare = scratch_file("bare.txt", "1 0.1\n4 0.1\n");
  const Settings face =
    layers("vacuum, own") + Settings{"Spectrum/At=600 nm", "Scheme/Method=elements"};
  const double fresnel = std::norm(Complex(0.6, 0.1) / Complex(2.6, 0.1));
  for (const Settings &keys :
       {Settings{"Data file=" + n + "; " + k}, Settings{"Data file=" + k + ", " + n},
        Settings{"Data file=" + n + "; " + bare, "Data columns=nm, n; eV, k"}})
    EXPECT_NEAR(solve(face + within("Material own", keys)).column("spectrum", "R")[0], fresnel,
                3e-4);
  EXPECT_TRUE(mentions(refusal(face + Settings{"Material own/Data file=" + n + "; " +
                                               scratch_file("m.csv", read_text(n))}),
                       "one gives the real part"));
}
} // namespace
} // namespace Polariton::Testing
