#include "material/optical_data.h"

#include "base/files.h"
#include "material/metals.h"
#include "material/poles.h"
#include "support/materials.h"
#include "support/testing.h"

#include <random>

namespace Polariton::Testing
{
namespace
{
Complex
index_at(const double wavelength, const std::string &content, const std::string &columns = "")
{
  const OpticalData data = read_optical_data(scratch_file("data", content), columns);
  const double omega = 2 * pi / wavelength;
  data.samples({omega, omega});
  const Complex value(data.real.value(omega),
                      data.imaginary.value ? data.imaginary.value(omega) : 0);
  return data.is_permittivity ? std::sqrt(value) : value;
}

std::string
table_error(const std::string &content, const std::string &columns = "")
{
  return input_error([&] { index_at(500, content, columns); });
}

TEST(OpticalData, TablesReadAsPeopleSaveThem)
{
  for (const char *const table :
       {"wavelength (nm),n,k\n400,1,2\n500,1.5,2.5\n600,2,3\n",
        "wl,n\n0.4,1\n0.5,1.5\n0.6,2\n\nwl,k\n0.4,2\n0.5,2.5\n0.6,3\n",
        "Gold, second sample\n\nWavelength [µm];N;K\n0,6;2;3\n;;\n0,5;1,5;2,5\n0,4;1;2\n",
        "\xEF\xBB\xBF\"Wavelength, "
        "nm\",\"k\",\"n\",\r\n\"400\",2,1,\r\n500,2.5,1.5,\r\n600,3,2,\r\n",
        "# lambda (nm) n k\n 400 1 2\n 500  1.5  2.5 # the middle\n 6e2 2 3\n",
        "Wavelength\tn\tk\nnm\t\t\n400\t1\t2\n500\t1,5\t2,5\n600\t2\t3\nMeasured in 2020\n",
        "Energy (eV),eps1,eps2\n2,1,1\n2.479683968664,\u22124,7.5\n3,1,1\n",
        "DATA:\n  - type: tabulated nk\n    data: |\n      0.4 1 2\n      0.5 1.5 2.5\n      0.6 2 "
        "3\n",
        "DATA:\n  - type: tabulated n\n    data: |\n      0.4 1\n      0.5 1.5\n  - type: "
        "tabulated k\n    data: |\n      0.5 2.5\n      0.6 3\n"})
    EXPECT_NEAR(std::abs(index_at(500, table) - Complex(1.5, 2.5)), 0, 1e-9) << table;
  EXPECT_EQ(index_at(500, "400 7 1 2\n500 7 1.5 2.5\n", "nm, -, n, k"), Complex(1.5, 2.5));
}

TEST(OpticalData, AmbiguousTablesAreRefused)
{
  EXPECT_TRUE(mentions(table_error("400,1,2\n500,1.5,2.5\n"), "data:1: no header"));
  EXPECT_TRUE(mentions(table_error("wavelength,n,k\n400,1,2\n"), "does not give the unit"));
  EXPECT_TRUE(mentions(table_error("wavenumber (cm),n,k\n400,1,2\n"), "Data columns"));
  EXPECT_TRUE(mentions(table_error("nm,n,k\n400,1,5,2,5\n"), "decimal commas"));
  EXPECT_TRUE(mentions(table_error("nm;n;k\n1.400;1,5;2\n"), "ambiguous"));
  EXPECT_TRUE(mentions(table_error("nm,n,k\n400,1,\n"), "data:2: column 3 is empty"));
  EXPECT_TRUE(mentions(table_error("nm,n,alpha\n400,1,2\n"), "'alpha' is not understood"));
  EXPECT_TRUE(mentions(table_error("nm,n,k\n400,1,2\n", "um, n, k"), "the header says nm"));
  EXPECT_TRUE(mentions(table_error("DATA:\n  - type: formula 12\n"), "formula 1 to 9"));
}

TEST(OpticalData, EveryQuantityAndUnitGivesTheSameIndex)
{
  // n = 1.5 + 2.5i at 500 nm, which is epsilon = -4 + 7.5i and alpha = 4 pi k / wavelength.
  for (const char *const table :
       {"nm,eps',eps\"\n500,-4,7.5\n", "nm,ε′,ε″\n500,-4,7.5\n",
        "nm,\"eps'\",\"eps\"\"\"\n500,-4,7.5\n", "nm,eps_r,tan δ\n500,-4,-1.875\n",
        "nm eps1 tan delta\n500 -4 -1.875\n",
        "wavelength (nm),n,alpha (/cm)\n500,1.5,628318.5307179586\n",
        "lambda (nm) n α [cm⁻¹]\n500 1.5 628318.5307179586\n",
        "Wavelength (nm),Absorption depth (um),n\n500,0.01591549430918953,1.5\n",
        "Wavenumber (cm-1),n,k\n20000,1.5,2.5\n", "wavenumber (1/cm),n,k\n20000,1.5,2.5\n",
        "Wavelength (Å)\tn\tk\n5000\t1.5\t2.5\n",
        "omega (rad/s),Re(index),Im(index)\n3.767303134618e15,1.5,2.5\n",
        "Index,Wavelength (nm),n,k\n1,500,1.5,2.5\n", "nm,eV,n,k\n500,2.48,1.5,2.5\n",
        "wl (nm),n,wl (nm),k\n400,1,450,2\n500,1.5,500,2.5\n,,550,3\n",
        "Gold film 50 nm annealed 300 C\n2020 5\nwavelength (nm),n,k\n500,1.5,2.5\n",
        "VERSION*1*\nFORMAT*1*\nPOINTS*1*\nDATA1*1*500*1.5*2.5*\nEOF*\n",
        "Gold\nnm\nnk\n500 1.5 2.5\n"})
    EXPECT_NEAR(std::abs(index_at(500, table) - Complex(1.5, 2.5)), 0, 1e-9) << table;
  EXPECT_EQ(index_at(500, "Film 50 nm at 300 C\n500 1.5 2.5\n", "nm, n, k"), Complex(1.5, 2.5));
}

TEST(OpticalData, SkippedColumnsAreNamed)
{
  const std::string format =
    read_optical_data(scratch_file("data", "Index,nm,n,k,eps1,R\n1,500,1.5,2.5,-4,0.5\n"), "")
      .format;
  EXPECT_TRUE(mentions(format, "skipped 'Index', 'R', 'eps1'"));
}

TEST(OpticalData, ContradictionsAreRefused)
{
  EXPECT_TRUE(mentions(table_error("nm,n,n\n500,1,2\n"), "hold the same quantity"));
  EXPECT_TRUE(mentions(table_error("nm,n,eps2\n500,1,2\n"), "does not go with"));
  EXPECT_TRUE(
    mentions(table_error("nm,n\n500,1.6\n600,1.6\n\nnm,n\n500,1.4\n"), "lines 2 and 6 disagree"));
  EXPECT_TRUE(mentions(table_error("nm,n\n400,1.6\n600,1.6\nnm,n\n410,1.4\n610,1.4\n"), "twice"));
  EXPECT_TRUE(
    mentions(table_error("nm,eps1,eps2\n500,2.25,0\n", "nm, n, k"), "'eps1' for column 2"));
  EXPECT_EQ(table_error("nm,n\n400,1.6\n500,1.6\n600,1.6\n900,1\n900,2\n"), "");

  const std::string negative = scratch_file("negative.csv", "nm,n,k\n400,2,-0.008\n600,2,-0.008\n");
  EXPECT_TRUE(
    mentions(input_error([&] { material_called("x", {"Material x/Data file=" + negative}); }),
             "gain medium"));
}

TEST(OpticalData, SamplesAreAtTheRowsOfBothParts)
{
  const OpticalData data = read_optical_data(
    scratch_file("data", "wl,n\n0.4,1.5\n0.8,1.5\nwl,k\n0.4,0\n0.55,0.05\n0.8,0\n"), "");
  const std::vector<OpticalSample> samples = data.samples(data.range());
  ASSERT_EQ(samples.size(), 3U);
  EXPECT_NEAR(samples[1].epsilon.imag(), 2 * 1.5 * 0.05, 1e-12);
}

TEST(OpticalData, PathsStayAsTyped)
{
  const std::string file = scratch_file("400\u2013800 \u03BCm.csv", "nm,n\n400,1.5\n800,1.5\n");
  for (const std::string &typed : {file, "\"" + file + "\"", "\u201C" + file + "\u201D\u00A0"})
    EXPECT_NEAR(material_called("x", {"Material x/Data file=" + typed}).permittivity, 2.25, 1e-6);
  setenv("HOME", "/home/somebody", 1);
  EXPECT_EQ(as_path(" ~/results"), "/home/somebody/results");
}

TEST(Materials, EnglishNamesYieldToTheUsersOwn)
{
  EXPECT_EQ(material_called("air").epsilon(0.01), Complex(1));
  EXPECT_EQ(material_called("Gold").epsilon(0.01), material_called("Au").epsilon(0.01));
  EXPECT_EQ(material_called("silver").permittivity, 5);
}

TEST(OpticalData, AllNineFormulas)
{
  // At 2 µm, worked out from the database's sheet of formulas.
  const std::vector<std::pair<std::string, double>> cases = {
    {"0.5 1.5 1", std::sqrt(1.5 + 1.5 * 4 / 3)},
    {"0.5 1.5 2", std::sqrt(1.5 + 1.5 * 4 / 2)},
    {"1 0.25 2 4 -2", std::sqrt(3.)},
    {"1 0.5 2 1 2 3 0 0.5 1 0.125 3", std::sqrt(1 + 2. / 3 + 3 / 3.5 + 1)},
    {"1.4 0.4 -2", 1.5},
    {"0.1 0.75 4", 1.3},
    {"1 0.3972 0 0.01 0.001 0.0001", 1.1 + 0.04 + 0.016 + 0.0064},
    {"0.1 0.15 1 0.025", std::sqrt(1.8 / 0.6)},
    {"2 3 1 0.5 1 1", std::sqrt(3.25)}};
  for (std::size_t i = 0; i < cases.size(); ++i)
    EXPECT_NEAR(index_at(2000, "DATA:\n  - type: formula " + std::to_string(i + 1) +
                                 "\n    wavelength_range: 1.9 2.1\n    coefficients: " +
                                 cases[i].first + "\n")
                  .real(),
                cases[i].second, 1e-12)
      << "formula " << i + 1;
}

TEST(Materials, BuiltInMetalsArePassiveMetals)
{
  ASSERT_EQ(built_in_materials().size(), 12U);
  for (const Material &material : built_in_materials())
    if (material.name != "vacuum")
      {
        EXPECT_FALSE(find_gain(material)) << material.name;
        EXPECT_LT(material.epsilon(0.2 * Units::eV).real(), -10) << material.name;
        EXPECT_TRUE(mentions(material.citation, "Appl. Opt. 37"));
      }
}

TEST(Materials, TermsFollowTheirFormulas)
{
  const Complex i = imaginary_unit;
  const double w = 2; // in eV
  const double tau = 0.3 / 0.6582119569;
  const auto critical_point = [&](const double a, const double resonance, const double width,
                                  const double degrees) {
    const Complex phase = std::polar(1., degrees * Units::deg);
    return a * resonance *
           (phase / (resonance - w - i * width) + std::conj(phase) / (resonance + w + i * width));
  };
  const Complex expected = 1.5 - 8.6 * 8.6 / (w * w + i * 0.08 * w) +
                           critical_point(0.9, 2.65, 0.5, -30) +
                           critical_point(1.3, 3.75, 1.3, -20) + 2.5 / (1. - i * w * tau);
  EXPECT_NEAR(std::abs(material_called("interband").epsilon(w * Units::eV) - expected), 0, 1e-8);
  EXPECT_NEAR(std::abs(material_called("dye").epsilon(w * Units::eV) -
                       (2. + 0.8 * 6.76 / (6.76 - w * w - i * 0.3 * w))),
              0, 1e-12);
}

TEST(Materials, RandomTablesGivePassiveFitsThatPasteBack)
{
  std::mt19937 engine(7);
  const auto draw = [&](const double low, const double high) {
    return low + (high - low) * static_cast<double>(engine() % 1000) / 1000;
  };
  for (int trial = 0; trial < 5; ++trial)
    {
      // Gaussian bumps are not even causal.
      std::string table = "eV, n, k\n";
      const double centre = draw(1.5, 3);
      const double height = draw(0.1, 3);
      for (int row = 0; row < 25; ++row)
        {
          const double energy = 1.2 + 0.08 * row;
          table += exactly(energy) + "," + exactly(draw(1.5, 1.55)) + "," +
                   exactly(height * std::exp(-square(energy - centre))) + "\n";
        }
      const Material fitted =
        material_called("x", {"Material x/Data file=" + scratch_file("random.csv", table),
                              "Material x/Fit terms=3"});
      for (int i = 0; i < 3000; ++i)
        ASSERT_GE(fitted.epsilon(std::pow(10., i / 300. - 5) * Units::eV).imag(), 0);

      Settings pasted;
      for (const Setting &setting : parse_settings(material_block(fitted), "pasted"))
        if (!setting.path.back().empty())
          pasted.push_back(join(setting.path, "/") + "=" + setting.value);
      EXPECT_NEAR(std::abs(material_called("x", pasted).epsilon(0.01) / fitted.epsilon(0.01) - 1.),
                  0, 1e-12);
    }
}
} // namespace
} // namespace Polariton::Testing
