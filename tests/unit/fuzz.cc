// Seeded mutations of valid input. A parser may accept one or throw an InputError, and nothing
// else.

#include "base/files.h"
#include "input/quantities.h"
#include "input/settings.h"
#include "material/optical_data.h"
#include "support/testing.h"

#include <random>

namespace Polariton::Testing
{
namespace
{
std::string
mutated(std::string text, std::mt19937 &engine)
{
  static const std::vector<std::string> pieces = {
    "\n",    ",",     ";",           "\t",       " ",     "#", "\\",
    "\"",    "=",     "-",           "e",        "1e999", "0", "nan",
    "1e-30", "end\n", "subsection ", "\xFF\xFE", "\xC2",  "µ", std::string(1, '\0'),
    "[",     "&a ",   "*a",          ":",        "eV",    "k", "conductor"};
  for (std::size_t n = 1 + engine() % 3; n > 0; --n)
    {
      const std::size_t place = engine() % (text.size() + 1);
      const std::size_t kind = engine() % 3;
      const std::size_t length = engine() % 6;
      if (kind == 0)
        text.erase(place, length);
      else
        text.insert(place, kind == 1 ? pieces[engine() % pieces.size()]
                                     : text.substr(engine() % (text.size() + 1), 4 * length));
    }
  return text;
}

template <typename Parser>
void
fuzz(const std::string &valid, const int n_trials, const Parser &parse)
{
  ASSERT_NO_THROW(parse(valid));
  std::mt19937 engine(1);
  int n_refused = 0;
  for (int trial = 0; trial < n_trials; ++trial)
    {
      const std::string text = mutated(valid, engine);
      ASSERT_NO_THROW(n_refused += input_error([&] { parse(text); }).empty() ? 0 : 1) << text;
    }
  EXPECT_GT(n_refused, 0);
  EXPECT_LT(n_refused, n_trials);
}

TEST(Fuzz, ParameterFiles)
{
  fuzz("set A = 1 nm # c\nsubsection B\n set C = \"x\"; \\\n 2\n subsection D\n end\nend\n", 20000,
       [](const std::string &text) { parse_settings(decode(text), "fuzz.prm"); });
}

TEST(Fuzz, Quantities)
{
  fuzz("1.5e2 THz", 20000, [](const std::string &text) {
    EXPECT_TRUE(std::isfinite(parse_quantity(text, Quantity::frequency, false)));
  });
}

TEST(Fuzz, OpticalTables)
{
  for (const char *const table : {"Title\nwavelength (nm),n,k\n400,1,2\n500,1.5,2.5\n600,2,3\n",
                                  "wl;n\n0,4;1\n0,5;1,5\n\nwl;k\n0,4;2\n0,5;2\n"})
    fuzz(table, 10000, [](const std::string &text) {
      const OpticalData data = parse_optical_table(decode(text), "fuzz.csv", "");
      EXPECT_FALSE(data.samples(data.range()).empty());
    });
}

TEST(Fuzz, DatabaseEntries)
{
  fuzz("REFERENCES: \"<b>x</b>\"\nDATA:\n  - type: formula 2\n    wavelength_range: 0.3 2\n    "
       "coefficients: 0 1 0.01\n  - type: tabulated k\n    data: |\n      0.4 0.1\n      0.6 0.2\n",
       10000, [](const std::string &text) {
         const OpticalData data = parse_database_entry(decode(text), "fuzz.yml");
         EXPECT_FALSE(data.samples(data.range()).empty());
       });
}

TEST(Fuzz, WholeProblems)
{
  const Settings problem =
    layers("vacuum, x, glass", "40 nm") + band("400 nm", "600 nm") +
    Settings{"Material x/Lorentz terms=1, 2 eV, 0.1 eV", "Scheme/Spacing=5 nm",
             "Source/Plane wave/Angle=20 deg", "Probes/Points=10 nm"};
  std::mt19937 engine(1);
  int n_accepted = 0;
  for (int trial = 0; trial < 400; ++trial)
    {
      Settings changed = problem;
      std::string &setting = changed[engine() % changed.size()];
      const std::size_t value = setting.find('=') + 1;
      setting = setting.substr(0, value) + mutated(setting.substr(value), engine);
      ASSERT_NO_THROW(n_accepted += refusal(changed).empty() ? 1 : 0) << setting;
    }
  EXPECT_GT(n_accepted, 0);
}
} // namespace
} // namespace Polariton::Testing
