#include "base/limits.h"
#include "base/quantities.h"
#include "base/text.h"
#include "material/optical_data.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/erase.hpp>

#include <algorithm>
#include <array>
#include <optional>

namespace Polariton::internal
{
namespace
{
/// The cells of a line, without quotes and without the empty ones at its end.
std::vector<std::string>
cells_of(const std::string &line)
{
  char separator = ',';
  if (contains(line, ";") || contains(line, "\t"))
    separator = contains(line, ";") ? ';' : '\t';
  else if (const std::vector<std::string> parts = words(line);
           !contains(line, ",") ||
           (parts.size() > 1 && std::all_of(parts.begin(), parts.end(), [](const std::string &p) {
              return p.find_first_not_of("0123456789,+-eE") == std::string::npos &&
                     std::count(p.begin(), p.end(), ',') <= 1 && p.front() != ',' &&
                     p.back() != ',';
            })))
    separator = ' ';

  std::vector<std::string> cells(1);
  bool in_text = false;
  for (const char c : line)
    if (c == '"')
      in_text = !in_text;
    else if (c != separator || in_text)
      cells.back() += c;
    else if (separator != ' ' || !cells.back().empty())
      cells.emplace_back();
  for (std::string &cell : cells)
    cell = trim(cell);
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

/// The unit of frequency or wavelength that a heading such as `Energy (eV)` ends with.
std::string
unit_in(std::string heading)
{
  std::replace_if(
    heading.begin(), heading.end(), [](char c) { return contains("()[]_/,", {c}); }, ' ');
  const std::vector<std::string> parts = words(heading);
  if (parts.empty())
    return "";
  const std::string unit = folded(parts.back()).rfind("micro", 0) == 0 ? "um" : parts.back();
  // A wavenumber in 1/cm must not pass for a length.
  if (contains(folded(heading), "wavenumber") || (parts.size() > 1 && parts.end()[-2] == "1"))
    return "";
  try
    {
      parse_quantity("1 " + unit, Quantity::frequency, false);
      return std::isalpha(unit[0]) != 0 || unit[0] < 0 ? unit : "";
    }
  catch (const InputError &)
    {
      return "";
    }
}

enum Role
{
  index,
  extinction,
  real_epsilon,
  imaginary_epsilon,
  abscissa,
  other
};

Role
role_of(const std::string &heading)
{
  std::string name = folded(heading);
  for (const char *ignored : {" ", "_", "(", ")", "[", "]", ",", "-"})
    boost::erase_all(name, ignored);
  const auto is_one_of = [&](const std::string &names) {
    return !name.empty() && contains(" " + names + " ", " " + name + " ");
  };
  if (is_one_of("n index refractiveindex refractiveindexn ren nreal"))
    return index;
  if (is_one_of("k κ kappa extinction extinctioncoefficient extinctioncoefficientk imn nimag"))
    return extinction;
  if (is_one_of("eps eps1 e1 ε1 eps' ε' epsilon1 epsreal epsre reeps reε epsilonreal reepsilon"))
    return real_epsilon;
  if (is_one_of("eps2 e2 ε2 eps'' ε'' epsilon2 epsimag epsim imeps imε epsilonimag imepsilon"))
    return imaginary_epsilon;
  if (is_one_of("wl wavelength lambda λ energy photonenergy e frequency f") ||
      !unit_in(heading).empty())
    return abscissa;
  return other;
}

/// Which column holds what.
struct Header
{
  std::array<std::optional<std::size_t>, other> columns;
  std::string unit;
  std::size_t width = 0;
  std::string unknown;
};

std::optional<Header>
header_from(const std::vector<std::string> &cells, const bool between_blanks)
{
  // Blanks separate the columns of `wavelength (nm) n k`, but not a unit from its name.
  std::vector<std::string> headings;
  for (const std::string &cell : cells)
    if (!headings.empty() && (between_blanks || role_of(cell) == abscissa) &&
        role_of(headings.back()) == abscissa && unit_in(headings.back()).empty() &&
        !unit_in(cell).empty() && words(cell).size() == 1)
      headings.back() += " " + cell;
    else
      headings.push_back(cell);

  Header header;
  header.width = headings.size();
  for (std::size_t i = 0; i < headings.size(); ++i)
    if (const Role role = role_of(headings[i]); role == other)
      header.unknown = headings[i].empty() || headings[i] == "-" ? header.unknown : headings[i];
    else if (!header.columns[role] || (role == abscissa && header.unit.empty()))
      {
        header.columns[role] = i;
        header.unit = role == abscissa ? unit_in(headings[i]) : header.unit;
      }
  const auto is_named = [](const auto &column) { return column.has_value(); };
  if (!header.columns[abscissa] ||
      std::none_of(header.columns.begin(), header.columns.begin() + abscissa, is_named))
    return std::nullopt;
  return header;
}

class TableReader
{
public:
  TableReader(std::string file, const std::string &columns)
    : file(std::move(file))
    , given(header_from(split(columns, ','), false))
    , header(given)
  {
    if (!columns.empty() && (!given || given->unit.empty() || !given->unknown.empty()))
      throw InputError("'Data columns' must name a unit and optical constants, such as 'nm, n, k' "
                       "or 'eV, eps1, eps2', with '-' for a column to skip.");
  }

  void
  read(const std::string &line)
  {
    ++line_number;
    const std::size_t start = std::min(line.find_first_not_of("#%! "), line.size());
    const bool is_comment = line.find_first_of("#%!") < start;
    const std::string content = line.substr(start);
    const std::vector<std::string> cells = cells_of(content.substr(0, content.find('#')));
    const auto is_number = [](const std::string &cell) {
      return to_number(boost::erase_all_copy(cell, ",")).has_value();
    };
    if (cells.empty())
      return;
    const auto n_numbers = std::count_if(cells.begin(), cells.end(), is_number);
    const bool is_short_row =
      n_rows > 0 && n_numbers == 1 && (is_number(cells[0]) || cells[0].empty());
    if (!is_comment && (n_numbers >= 2 || is_short_row))
      read_row(cells);
    else if (!read_header(cells, content) && !is_comment && n_rows > 0)
      interruption = line_number;
  }

  OpticalData
  result() const
  {
    OpticalData data;
    data.is_permittivity = values[index].empty();
    const auto &real = values[data.is_permittivity ? real_epsilon : index];
    const auto &imaginary = values[data.is_permittivity ? imaginary_epsilon : extinction];
    if (real.empty())
      throw InputError(file + ": found no rows of n or of the real part of epsilon. " + mend);
    if (imaginary.empty() && !unread_column.empty())
      throw InputError(file + ": the column " + in_quotes(unread_column) +
                       " is not understood, and without it there is no loss. " + mend);
    data.real = OpticalCurve::from_table(real);
    if (!imaginary.empty())
      data.imaginary = OpticalCurve::from_table(imaginary);
    data.format = std::string(data.is_permittivity ? "epsilon" : "n") +
                  (imaginary.empty()      ? " without loss"
                   : data.is_permittivity ? ""
                                          : " and k") +
                  " against " + header->unit;
    return data;
  }

private:
  [[noreturn]] void
  refuse(const std::string &cause) const
  {
    throw InputError(file + ":" + std::to_string(line_number) + ": " + cause);
  }

  bool
  read_header(const std::vector<std::string> &cells, const std::string &line)
  {
    std::optional<Header> found =
      header_from(cells, line.find_first_of(",;\t") == std::string::npos);
    if (!found)
      {
        // The units may have a row of their own.
        if (header && header->unit.empty() && *header->columns[abscissa] < cells.size())
          header->unit = unit_in(cells[*header->columns[abscissa]]);
        return false;
      }

    if (given && !found->unit.empty() &&
        parse_quantity("2 " + found->unit, Quantity::frequency, false) !=
          parse_quantity("2 " + given->unit, Quantity::frequency, false))
      refuse("the header says " + found->unit + " but 'Data columns' says " + given->unit + ".");
    // refractiveindex.info exports `wl,n` and then `wl,k`, always in micrometres.
    if (cells.size() == 2 && folded(cells[0]) == "wl" && !given)
      found->unit = "um (as refractiveindex.info exports it)";
    if (given && n_rows > 0)
      found->unit = given->unit;
    if (!given || n_rows > 0)
      header = found;
    interruption = 0;
    return true;
  }

  double
  number(std::string cell)
  {
    (contains(cell, ",") ? has_decimal_comma : has_decimal_point) |=
      contains(cell, ",") || contains(cell, ".");
    if ((has_decimal_comma && has_decimal_point) || (contains(cell, ",") && contains(cell, ".")))
      refuse(in_quotes(cell) + " is ambiguous, since the table has both commas and points in its "
                               "numbers. Use one decimal mark and no thousands separator.");
    std::replace(cell.begin(), cell.end(), ',', '.');
    const auto value = to_number(cell);
    if (!value)
      refuse(in_quotes(cell) + " is not a number. Correct it, or remove the row.");
    return *value;
  }

  void
  read_row(const std::vector<std::string> &cells)
  {
    if (!header)
      refuse("no header says what these numbers are. " + mend);
    if (header->unit.empty())
      refuse("the header does not give the unit of the wavelength or energy. " + mend);
    if (interruption != 0)
      refuse("the table goes on after the text in line " + std::to_string(interruption) +
             ". Remove that line or start it with '#'.");
    if (cells.size() > header->width)
      refuse("this row has " + std::to_string(cells.size()) + " values for " +
             std::to_string(header->width) +
             " columns. With decimal commas, separate the columns by semicolons.");
    if (++n_rows > Limits::table_rows)
      refuse("more rows than the limit of " + std::to_string(Limits::table_rows) + ".");

    const auto value_of = [&](const int role) {
      const std::size_t column = *header->columns[role];
      if (column >= cells.size() || cells[column].empty())
        refuse("column " + std::to_string(column + 1) + " is empty. Fill it or remove the row.");
      return number(cells[column]);
    };
    const double position = value_of(abscissa);
    if (position < 1e-20 || position > 1e20)
      refuse("the wavelength or energy must be positive and of a sensible size.");
    const double omega =
      parse_quantity(exactly(position) + " " + words(header->unit)[0], Quantity::frequency, false);
    for (int role = 0; role < abscissa; ++role)
      if (header->columns[role])
        values[role].emplace_back(omega, value_of(role));
    unread_column = header->unknown;
  }

  const std::string mend = "Start the table with a line such as 'wavelength (nm), n, k', or add "
                           "'set Data columns = nm, n, k' to the material.";
  std::string file;
  std::optional<Header> given;
  std::optional<Header> header;
  std::array<std::vector<std::pair<double, double>>, abscissa> values;
  std::string unread_column;
  std::size_t line_number = 0;
  std::size_t n_rows = 0;
  std::size_t interruption = 0;
  bool has_decimal_comma = false;
  bool has_decimal_point = false;
};
} // namespace

OpticalData
parse_optical_table(const std::string &text, const std::string &file, const std::string &columns)
{
  TableReader reader(file, columns);
  for (const std::string &line : split(text, '\n'))
    reader.read(line);
  return reader.result();
}
} // namespace Polariton::internal
