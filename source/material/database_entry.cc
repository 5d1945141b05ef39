#include "base/limits.h"
#include "base/numbers.h"
#include "base/text.h"
#include "material/optical_data.h"

#include <polariton/exceptions.h>

#include <yaml-cpp/yaml.h>

namespace Polariton::internal
{
namespace
{
/// The nine dispersion formulas of refractiveindex.info. The wavelength is in µm.
double
index_from_formula(const int formula, const std::vector<double> &coefficients, const double l)
{
  const auto c = [&](const std::size_t i) {
    return i <= coefficients.size() ? coefficients[i - 1] : 0;
  };
  // A term whose strength is zero or missing may have a singular denominator.
  const auto times = [&](const std::size_t i, const double factor) {
    return c(i) == 0 ? 0 : c(i) * factor;
  };
  const auto pairs = [&](const std::size_t first, const auto &factor) {
    double sum = 0;
    for (std::size_t i = first; i <= coefficients.size(); i += 2)
      sum += times(i, factor(c(i + 1)));
    return sum;
  };
  const auto power = [l](const double exponent) { return std::pow(l, exponent); };
  const double l2 = l * l;

  switch (formula)
    {
      case 1: // Sellmeier
        return std::sqrt(1 + c(1) + pairs(2, [l2](double b) { return l2 / (l2 - b * b); }));
      case 2: // Sellmeier with squared wavelengths
        return std::sqrt(1 + c(1) + pairs(2, [l2](double b) { return l2 / (l2 - b); }));
      case 3: // polynomial
        return std::sqrt(c(1) + pairs(2, power));
      case 4: // the site's own
        return std::sqrt(c(1) + times(2, power(c(3)) / (l2 - std::pow(c(4), c(5)))) +
                         times(6, power(c(7)) / (l2 - std::pow(c(8), c(9)))) + pairs(10, power));
      case 5: // Cauchy
        return c(1) + pairs(2, power);
      case 6: // gases
        return 1 + c(1) + pairs(2, [l2](double b) { return 1 / (b - 1 / l2); });
      case 7: // Herzberger
        return c(1) + c(2) / (l2 - 0.028) + c(3) / square(l2 - 0.028) + c(4) * l2 +
               c(5) * power(4) + c(6) * power(6);
      case 8: // retro
        {
          const double ratio = c(1) + times(2, l2 / (l2 - c(3))) + c(4) * l2;
          return std::sqrt((1 + 2 * ratio) / (1 - ratio));
        }
      default: // exotic
        return std::sqrt(c(1) + times(2, 1 / (l2 - c(3))) +
                         times(4, (l - c(5)) / (square(l - c(5)) + c(6))));
    }
}

/// Turns a wavelength in µm into an angular frequency, and back.
double
reciprocal(const double value)
{
  return 2 * pi / (value * Units::um);
}

std::string
without_tags(const std::string &html)
{
  std::string text;
  bool in_tag = false;
  for (const char c : html)
    {
      if (!in_tag && c != '<')
        text += c;
      in_tag = (in_tag || c == '<') && c != '>';
    }
  return join(words(text), " ");
}

/// An undefined node if the map lacks the key in any letter case.
YAML::Node
child(const YAML::Node &map, const std::string &key)
{
  if (map.IsMap())
    for (const auto &entry : map)
      if (entry.first.IsScalar() && folded(entry.first.Scalar()) == key)
        return entry.second;
  return YAML::Node(YAML::NodeType::Undefined);
}

/// One item of the list DATA.
class Item
{
public:
  Item(const YAML::Node &node, const std::string &file)
    : node(node)
    , file(file)
  {
  }

  void
  add_to(OpticalData &data) const
  {
    const std::string type = folded(text("type"));
    if ((data.real.value && type != "tabulated k") || (data.imaginary.value && contains(type, "k")))
      refuse(node.Mark().line, "this item gives n or k a second time. Keep one of the two.");
    if (type == "tabulated n" || type == "tabulated nk")
      data.real = column(1, type == "tabulated nk" ? 3 : 2);
    if (type == "tabulated k" || type == "tabulated nk")
      data.imaginary = type == "tabulated nk" ? column(2, 3) : column(1, 2);
    if (type.size() == 9 && type.rfind("formula ", 0) == 0 && type[8] >= '1' && type[8] <= '9')
      data.real = formula(type[8] - '0');
    else if (type != "tabulated n" && type != "tabulated k" && type != "tabulated nk")
      refuse(node.Mark().line, "the type " + in_quotes(type) +
                                 " is not one of tabulated n, k or nk, or formula 1 to 9.");
  }

private:
  [[noreturn]] void
  refuse(const int line, const std::string &cause) const
  {
    throw InputError(file + ":" + std::to_string(line + 1) + ": " + cause);
  }

  std::string
  text(const std::string &key) const
  {
    const YAML::Node value = child(node, key);
    if (!value.IsDefined() || !value.IsScalar())
      refuse(node.Mark().line, "this item lacks its " + in_quotes(key) + ".");
    return value.Scalar();
  }

  std::vector<double>
  numbers(const std::string &row, const int line) const
  {
    std::vector<double> values;
    for (const std::string &word : words(row))
      if (const auto value = to_number(word))
        values.push_back(*value);
      else
        refuse(line, in_quotes(word) + " is not a number. Write decimals with a point.");
    return values;
  }

  OpticalCurve
  column(const std::size_t position, const std::size_t n_columns) const
  {
    std::vector<OpticalRow> rows;
    const std::string table = text("data");
    int line = child(node, "data").Mark().line;
    for (const std::string &row : split(table, '\n'))
      if (const std::vector<double> values = numbers(row, ++line); !values.empty())
        {
          if (values.size() != n_columns || values[0] <= 0)
            refuse(line, in_quotes(row) + " must be " + std::to_string(n_columns) +
                           " numbers, of which the first is a positive wavelength.");
          if (rows.size() == Limits::table_rows)
            refuse(line, "more rows than the limit of " + std::to_string(Limits::table_rows) + ".");
          rows.push_back(
            {reciprocal(values[0]), values[position], static_cast<std::size_t>(line + 1), 0});
        }
    if (rows.empty())
      refuse(line, "the table is empty.");
    return OpticalCurve::from_table(rows, file);
  }

  OpticalCurve
  formula(const int number) const
  {
    const int line = node.Mark().line;
    const std::vector<double> coefficients = numbers(text("coefficients"), line);
    const std::vector<double> range =
      numbers(text(child(node, "range").IsDefined() ? "range" : "wavelength_range"), line);
    if (range.size() != 2 || range[0] <= 0 || range[1] <= range[0])
      refuse(line, "wavelength_range must be two positive, ascending wavelengths.");
    if (coefficients.empty() || coefficients.size() > Limits::material_terms)
      refuse(line,
             "a formula has 1 to " + std::to_string(Limits::material_terms) + " coefficients.");
    const auto value = [=](const double omega) {
      return index_from_formula(number, coefficients, reciprocal(omega));
    };
    return {value, {reciprocal(range[1]), reciprocal(range[0])}, {}, {}};
  }

  YAML::Node node;
  std::string file;
};
} // namespace

OpticalData
parse_database_entry(const std::string &text, const std::string &file)
{
  YAML::Node root;
  try
    {
      root = YAML::Load(text);
    }
  catch (const YAML::Exception &error)
    {
      throw InputError(file + ":" + std::to_string(error.mark.line + 1) + ": not valid YAML (" +
                       error.msg + "). Download the file again.");
    }

  OpticalData data;
  data.format = "refractiveindex.info database entry";
  if (const YAML::Node references = child(root, "references"); references.IsScalar())
    data.citation = without_tags(references.Scalar());
  if (const YAML::Node items = child(root, "data"); items.IsSequence())
    for (const YAML::Node &item : items)
      Item(item, file).add_to(data);
  if (!data.real.value)
    throw InputError(file + ": DATA gives no refractive index n. Choose an entry that has it.");
  return data;
}
} // namespace Polariton::internal
