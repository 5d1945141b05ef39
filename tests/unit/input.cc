#include "base/files.h"
#include "input/quantities.h"
#include "input/settings.h"
#include "support/testing.h"

#include <boost/algorithm/string.hpp>

#include <random>

namespace Polariton::Testing
{
namespace
{
std::string
meaning_of(const std::string &bytes)
{
  std::string meaning;
  for (const Setting &setting : parse_settings(decode(bytes), "test.prm"))
    meaning += folded(join(setting.path, "/") + "=" + setting.value) + "\n";
  return meaning;
}

std::string
parse_error(const std::string &text)
{
  return input_error([&] { meaning_of(text); });
}

TEST(Units, HaveTheirPhysicalValues)
{
  const auto frequency = [](const std::string &text) {
    return parse_quantity(text, Quantity::frequency, false);
  };
  EXPECT_NEAR(frequency("1 eV") / frequency("1239.84198 nm"), 1, 1e-8);
  EXPECT_NEAR(frequency("299.792458 THz") / frequency("1 um"), 1, 1e-14);
  EXPECT_NEAR(frequency("1 PHz") / frequency("1 1/fs"), 2 * pi, 1e-13);
  EXPECT_NEAR(frequency("1e15 rad/s") / frequency("1 1/fs"), 1, 1e-14);
  EXPECT_NEAR(parse_quantity("1 S/m", Quantity::conductivity, false) * 1e9, 376.7303, 1e-3);
  for (const char *const text : {"40nm", "40 NM", "+4e1 nm", "0.04 µm", "4e-8m"})
    EXPECT_NEAR(parse_quantity(text, Quantity::length, false), 40, 1e-12) << text;
}

TEST(Units, RoundTrip)
{
  std::mt19937 engine(1);
  for (int i = 0; i < 2000; ++i)
    for (const Quantity kind : {Quantity::length, Quantity::time, Quantity::frequency,
                                Quantity::angle, Quantity::wavenumber, Quantity::conductivity})
      {
        const double value = std::pow(10., static_cast<double>(engine() % 30000) / 1000 - 15);
        const std::string text = format_quantity(value, kind, i % 2 == 0, 17);
        ASSERT_NEAR(parse_quantity(text, kind, i % 2 == 0) / value, 1, 1e-14) << text;
      }
}

TEST(Units, AreNeverGuessed)
{
  const auto error = [](const std::string &text, const Quantity kind) {
    return input_error([&] { parse_quantity(text, kind, false); });
  };
  EXPECT_TRUE(mentions(error("40", Quantity::length), "needs a unit. Use one of nm"));
  EXPECT_TRUE(mentions(error("40 fs", Quantity::length), "wrong unit"));
  EXPECT_TRUE(mentions(error("2,5 nm", Quantity::length), "decimals with a point"));
  EXPECT_TRUE(mentions(error("1 MeV", Quantity::frequency), "wrong unit"));
  EXPECT_TRUE(mentions(error("nan nm", Quantity::length), "finite"));
  EXPECT_TRUE(mentions(error("1e300 m", Quantity::length), "too large"));
}

TEST(Files, ReadAsPeopleSaveThem)
{
  const std::string clean = "subsection Scheme\n  set Spacing = 2 µm\nend\n";
  const std::string windows = boost::replace_all_copy(clean, "µ", "\xB5");
  std::string little_endian;
  std::string big_endian;
  for (const char c : windows)
    {
      little_endian += {c, '\0'};
      big_endian += {'\0', c};
    }
  for (const std::string &variant :
       {"\xEF\xBB\xBF" + clean, windows, little_endian, "\xFF\xFE" + little_endian,
        "\xFE\xFF" + big_endian, boost::replace_all_copy(clean, "\n", "\r\n"),
        boost::replace_all_copy(clean, "\n", "\r"), boost::replace_all_copy(clean, " ", "\u00A0"),
        boost::replace_all_copy(clean, " ", "\t"), boost::replace_all_copy(clean, "µ", "\u03BC"),
        boost::replace_all_copy(clean, "= ", "= \\\n"),
        boost::replace_all_copy(clean, "2 µm", "\"2 µm\" # a comment"),
        boost::to_upper_copy(clean)})
    EXPECT_EQ(meaning_of(variant), meaning_of(clean)) << variant;
  EXPECT_TRUE(mentions(parse_error("PK\x03\x04"), "not a text file"));
}

TEST(Files, MistakesNameTheirLine)
{
  EXPECT_TRUE(
    mentions(parse_error("set A = 1\n\nset a = 2"), "test.prm:3: 'a' is repeated: line 1"));
  EXPECT_TRUE(
    mentions(parse_error("\nsubsection A\n"), "test.prm:2: subsection 'A' is never closed"));
  EXPECT_TRUE(mentions(parse_error("end"), "test.prm:1: this 'end' closes no subsection"));
  EXPECT_TRUE(mentions(parse_error("A = 1"), "test.prm:1: cannot read"));
  EXPECT_TRUE(
    mentions(parse_error("include nowhere.prm"), "test.prm:1: nowhere.prm: cannot be read"));
}

TEST(Files, IncludesAreRelativeAndCannotLoop)
{
  scratch_file("inner.prm", "set A = 1");
  EXPECT_EQ(meaning_of("include " + scratch_file("outer.prm", "include inner.prm")), "a=1\n");
  scratch_file("inner.prm", "include outer.prm");
  EXPECT_TRUE(mentions(parse_error("include " + scratch_file("outer.prm", "include inner.prm")),
                       "inner.prm:1: the includes form a loop"));
}

TEST(Files, LimitsAreStated)
{
  const auto repeated = [](const std::string &text, const int n) {
    return join(std::vector<std::string>(n, text), "");
  };
  EXPECT_TRUE(mentions(parse_error(repeated("subsection A\n", 17)), "limit of 16"));
  EXPECT_TRUE(mentions(parse_error(repeated("subsection A\nend\n", 10001)), "limit of 10000"));
  EXPECT_TRUE(
    mentions(input_error([] { read_text(scratch_file("large", std::string(17 << 20, ' '))); }),
             "limit of 16 MiB"));
  const Settings film = layers("vacuum, many") + band("400 nm", "500 nm");
  EXPECT_TRUE(
    mentions(refusal(film + Settings{"Material many/Debye terms=" + repeated("1, 1 fs;", 101)}),
             "limit of 100"));
  EXPECT_TRUE(mentions(refusal(layers("vacuum, glass") + band("400 nm", "500 nm", 100001)),
                       "from 1 to 100000"));
}

TEST(Files, NamesStayText)
{
  EXPECT_EQ(file_name_part("../a'b"), "..%2Fa%27b");
  Table table;
  table.add({{"a,\"b\"", 0.1}});
  EXPECT_EQ(table.csv(), "\"a,\"\"b\"\"\"\n0.1\n");
}
} // namespace
} // namespace Polariton::Testing
