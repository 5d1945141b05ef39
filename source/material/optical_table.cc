#include "base/limits.h"
#include "base/text.h"
#include "input/cells.h"
#include "input/quantities.h"
#include "material/optical_data.h"
#include "material/table_header.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace Polariton::internal
{
namespace
{
using Header = std::vector<Heading>;

const std::string mend = "Start the table with a line such as 'wavelength (nm), n, k', or add "
                         "'set Data columns = nm, n, k' to the material.";

/// A line of the file, cut into cells.
struct Line : TableLine
{
  explicit Line(const std::string &text)
    : TableLine(text)
  {
    cells = cells_of(content);
    n_numbers = std::count_if(cells.begin(), cells.end(), is_number);
    if (n_numbers < 2)
      header = header_from(cells, content.find_first_of(",;\t") == std::string::npos);
  }

  static bool
  is_number(const std::string &cell)
  {
    return to_number(boost::erase_all_copy(cell, ",")).has_value();
  }

  std::vector<std::string> cells;
  std::size_t n_numbers;
  std::optional<Header> header;
};

/// The lines of a file, with those of TFCalc's and Woollam's formats turned into a table's.
std::vector<std::string>
as_table(std::vector<std::string> lines)
{
  for (std::size_t i = 0; i < lines.size(); ++i)
    if (const std::vector<std::string> parts = split(lines[i], '*');
        parts.size() >= 5 && parts[0] == "DATA1")
      lines[i] = parts[2] + ";" + parts[3] + ";" + parts[4];
    else if (boost::starts_with(lines[i], "POINTS*"))
      lines[i] = "nm;n;k";
    else if (const std::string name = folded(lines[i]);
             i > 0 && i < 5 && (name == "nk" || name == "e1e2"))
      lines[i] = std::exchange(lines[i - 1], "") + (name == "nk" ? ";n;k" : ";e1;e2");
  return lines;
}

/// The abscissa of a column: the first of the group before it or, with none, the first of all.
std::size_t
abscissa_of(const Header &header, const std::size_t column)
{
  std::optional<std::size_t> found;
  bool starts_group = true;
  for (std::size_t i = 0; i < header.size() && (i < column || !found); ++i)
    if (header[i].role == Role::abscissa)
      {
        if (std::exchange(starts_group, false) || header[*found].unit.empty())
          found = i;
      }
    else if (header[i].role != Role::other)
      starts_group = true;
  return found.value();
}

class TableReader
{
public:
  /// @p names are the `Data columns` of this file. Those of several files add up.
  void
  read_file(const std::string &name, const std::string &text, const std::string &names)
  {
    file = name;
    header = given = header_from(split(names, ','), false);
    line_number = n_rows = interruption = 0;
    is_checked = has_decimal_comma = has_decimal_point = false;
    ++block;
    const auto is_unclear = [](const Heading &heading) {
      return heading.role == Role::abscissa ? heading.unit.empty()
                                            : heading.role == Role::other && heading.text != "-";
    };
    if (!names.empty() && (!given || std::any_of(given->begin(), given->end(), is_unclear)))
      throw InputError("'Data columns' must name a unit and optical constants, such as 'nm, n, k' "
                       "or 'eV, eps1, eps2', with '-' for a column to skip.");
    read(as_table(split(text, '\n')));
    if (n_rows == 0 && !columns.empty())
      throw InputError(file + ": found no rows of optical constants. " + mend);
  }

  void
  read(const std::vector<std::string> &texts)
  {
    const std::vector<Line> lines(texts.begin(), texts.end());
    const auto is_header = [](const Line &line) { return line.header.has_value(); };
    const std::size_t first_header =
      std::find_if(lines.begin(), lines.end(), is_header) - lines.begin();
    constexpr int most_numeric_titles = 3;
    int n_numeric_titles = 0;
    for (const Line &line : lines)
      {
        const bool precedes_header = line_number++ < first_header && first_header < lines.size();
        if (line.header)
          read_header(*line.header);
        else if (!line.is_comment && is_row(line, precedes_header))
          {
            if (!precedes_header || (given && line.cells.size() == given->size()) ||
                ++n_numeric_titles > most_numeric_titles)
              read_row(line.cells);
            else
              skipped.insert("line " + std::to_string(line_number));
          }
        else if (!line.cells.empty())
          read_text_line(line);
      }
  }

  OpticalData
  result()
  {
    OpticalData data;
    data.is_permittivity = columns.count(Role::index) == 0;
    const Role real = data.is_permittivity ? Role::real_epsilon : Role::index;
    if (columns.count(real) == 0)
      throw InputError(file + ": found no rows of n or of the real part of epsilon. " + mend);
    data.real = OpticalCurve::from_table(columns[real].rows, columns[real].file);
    data.format = in_quotes(columns[real].title) + (data.is_permittivity ? " as epsilon"
                                                    : has_decrement      ? " as 1 - n"
                                                                         : " as n");
    columns.erase(real);

    for (const Role role :
         data.is_permittivity
           ? std::vector{Role::imaginary_epsilon, Role::loss_tangent}
           : std::vector{Role::extinction, Role::absorption_coefficient, Role::absorption_depth})
      if (!data.imaginary.value && columns.count(role) != 0)
        {
          std::vector<OpticalRow> &rows = columns[role].rows;
          for (OpticalRow &row : rows)
            row.value *= role == Role::loss_tangent ? data.real.value(row.omega) : 1;
          data.imaginary = OpticalCurve::from_table(rows, columns[role].file);
          data.format += " and " + in_quotes(columns[role].title) + " as its loss";
          columns.erase(role);
        }

    for (const auto &[role, column] : columns)
      {
        skipped.insert(in_quotes(column.title));
        if (!data.imaginary.value && role != Role::real_epsilon)
          throw InputError(file + ": the column " + in_quotes(column.title) +
                           " does not go with the real part. Give n with k or α, or the real part "
                           "of ε with its imaginary part or tan δ.");
      }
    if (!data.imaginary.value && !unknown.empty())
      throw InputError(file + ": the column " + in_quotes(unknown) +
                       " is not understood, and without it there is no loss. " + mend);
    data.format +=
      (data.imaginary.value ? " against " : " without loss, against ") + abscissa_unit +
      (skipped.empty() ? "" : "; skipped " + join({skipped.begin(), skipped.end()}, ", "));
    return data;
  }

private:
  struct Column
  {
    std::string title;
    std::string file;
    std::vector<OpticalRow> rows;
  };

  [[noreturn]] void
  refuse(const std::string &cause) const
  {
    throw InputError(file + ":" + std::to_string(line_number) + ": " + cause);
  }

  /// Until the rows begin, a line with words is a title unless it has the form of a row.
  bool
  is_row(const Line &line, const bool precedes_header) const
  {
    if (line.n_numbers == 0)
      return false;
    const bool starts_like_row = Line::is_number(line.cells[0]) || line.cells[0].empty();
    if (n_rows > 0)
      return starts_like_row || (line.n_numbers >= 2 && line.cells.size() == header->size());
    return line.n_numbers >= 2 &&
           (line.n_numbers == line.cells.size() ||
            (!precedes_header && header && line.cells.size() <= header->size()));
  }

  void
  read_text_line(const Line &line)
  {
    // The units may have a row of their own.
    for (std::size_t i = 0;
         header && n_rows == 0 && i < std::min(header->size(), line.cells.size()); ++i)
      if (Heading &heading = (*header)[i]; heading.unit.empty() && heading.text != "-")
        if (const Heading whole(heading.text + " (" + line.cells[i] + ")");
            !whole.unit.empty() && !whole.is_doubtful)
          heading = whole;
    if (!line.is_comment && n_rows > 0)
      interruption = line_number;
  }

  void
  compare_with_given(const Header &found) const
  {
    const auto frequency = [](const std::string &unit) {
      return parse_quantity("2 " + unit, Quantity::frequency, false);
    };
    for (std::size_t i = 0; i < std::min(found.size(), given->size()); ++i)
      {
        const Heading &theirs = found[i];
        const Heading &ours = (*given)[i];
        if (theirs.role == Role::other || ours.role == Role::other || theirs.is_doubtful)
          continue;
        if (theirs.role != ours.role)
          refuse("the header says " + in_quotes(theirs.text) + " for column " +
                 std::to_string(i + 1) + " but 'Data columns' says " + in_quotes(ours.text) +
                 ". Correct or remove one.");
        if (!theirs.unit.empty() && frequency(theirs.unit) != frequency(ours.unit))
          refuse("the header says " + theirs.unit + " but 'Data columns' says " + ours.unit + ".");
      }
  }

  void
  read_header(Header found)
  {
    interruption = 0;
    if (given && n_rows == 0)
      return compare_with_given(found);
    for (Heading &heading : found)
      if (heading.role == Role::abscissa && heading.unit.empty())
        {
          if (given)
            heading.unit = (*given)[abscissa_of(*given, 0)].unit;
          // refractiveindex.info exports `wl,n` and then `wl,k`, always in micrometres.
          else if (found.size() == 2 && folded(heading.text) == "wl")
            heading.unit = "um";
        }
    header = found;
    ++block;
    is_checked = false;
  }

  /// Every column has one role, or is named as skipped.
  void
  check_header()
  {
    std::map<Role, std::string> titles;
    std::set<std::size_t> abscissas;
    for (std::size_t i = 0; i < header->size(); ++i)
      if (const Heading &heading = (*header)[i]; heading.role < Role::abscissa)
        {
          if (const auto [first, is_new] = titles.emplace(heading.role, heading.text); !is_new)
            refuse(
              "the columns " + in_quotes(first->second) + " and " + in_quotes(heading.text) +
              " hold the same quantity. Choose one by 'Data columns', with '-' for the other.");
          const std::size_t abscissa = abscissa_of(*header, i);
          abscissas.insert(abscissa);
          abscissa_unit = (*header)[abscissa].unit;
          if (abscissa_unit.empty())
            refuse("the header does not give the unit of " + in_quotes((*header)[abscissa].text) +
                   ", or one that is known. " + mend);
        }
    has_own_abscissas = abscissas.size() > 1;
    for (std::size_t i = 0; i < header->size(); ++i)
      if (const Heading &heading = (*header)[i];
          heading.role >= Role::abscissa && abscissas.count(i) == 0)
        {
          const bool is_unnamed = heading.text.empty() || heading.text == "-";
          skipped.insert(is_unnamed ? "column " + std::to_string(i + 1) : in_quotes(heading.text));
          if (heading.role == Role::abscissa && !heading.is_doubtful &&
              i > abscissa_of(*header, 0) + 1 && (*header)[0].role < Role::abscissa)
            refuse("it is not clear which columns belong to " + in_quotes(heading.text) +
                   ". Put each wavelength before its values.");
          if (heading.role == Role::other && !is_unnamed && folded(heading.text) != "index")
            unknown = heading.text;
        }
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
      refuse("no header that is understood says what these numbers are. " + mend);
    if (!std::exchange(is_checked, true))
      check_header();
    if (interruption != 0)
      refuse("the table goes on after the text in line " + std::to_string(interruption) +
             ". Remove that line or start it with '#'.");
    if (cells.size() > header->size())
      refuse("this row has " + std::to_string(cells.size()) + " values for " +
             std::to_string(header->size()) +
             " columns. With decimal commas, separate the columns by semicolons.");
    if (++n_rows > Limits::table_rows)
      refuse("more rows than the limit of " + std::to_string(Limits::table_rows) + ".");

    const auto is_empty = [&](const std::size_t i) {
      return i >= cells.size() || cells[i].empty();
    };
    const auto value_in = [&](const std::size_t i) {
      if (is_empty(i))
        refuse("column " + std::to_string(i + 1) + " is empty. Fill it or remove the row.");
      return number(cells[i]);
    };
    for (std::size_t i = 0; i < header->size(); ++i)
      {
        const Heading &heading = (*header)[i];
        const std::size_t abscissa = abscissa_of(*header, i);
        // Columns with wavelengths of their own can differ in length.
        if (heading.role >= Role::abscissa ||
            (has_own_abscissas && is_empty(i) && is_empty(abscissa)))
          continue;
        const double position = value_in(abscissa);
        if (position < 1e-20 || position > 1e20)
          refuse("the wavelength or energy must be positive and of a sensible size.");
        const double omega = parse_quantity(exactly(position) + " " + (*header)[abscissa].unit,
                                            Quantity::frequency, false);

        // Intensity falls as exp(-α x), with α = 2 k ω.
        double value = value_in(i);
        if (heading.role == Role::absorption_coefficient || heading.role == Role::absorption_depth)
          {
            const double length = parse_quantity("1 " + heading.unit, Quantity::length, false);
            value =
              (heading.role == Role::absorption_depth ? 1 / value : value) / (2 * omega * length);
          }
        const bool is_decrement = heading.role == Role::index_decrement;
        has_decrement = has_decrement || is_decrement;
        Column &column = columns[is_decrement ? Role::index : heading.role];
        if (!column.rows.empty() && column.file != file)
          refuse(in_quotes(heading.text) + " is in " + column.file +
                 " too. Of two files, one gives the real part and the other the loss.");
        column.title = heading.text;
        column.file = file;
        column.rows.push_back({omega, is_decrement ? 1 - value : value, line_number, block});
      }
  }

  std::string file;
  std::optional<Header> given;
  std::optional<Header> header;
  bool is_checked = false;
  bool has_own_abscissas = false;
  bool has_decrement = false;
  std::map<Role, Column> columns;
  std::set<std::string> skipped;
  std::string unknown;
  std::string abscissa_unit;
  std::size_t line_number = 0;
  std::size_t block = 0;
  std::size_t n_rows = 0;
  std::size_t interruption = 0;
  bool has_decimal_comma = false;
  bool has_decimal_point = false;
};
} // namespace

OpticalData
parse_optical_table(const std::string &text, const std::string &file, const std::string &columns)
{
  return parse_optical_tables({{file, text}}, {columns});
}

OpticalData
parse_optical_tables(const std::vector<std::pair<std::string, std::string>> &files_and_texts,
                     const std::vector<std::string> &columns)
{
  TableReader reader;
  for (std::size_t i = 0; i < files_and_texts.size(); ++i)
    reader.read_file(files_and_texts[i].first, files_and_texts[i].second, columns.at(i));
  return reader.result();
}
} // namespace Polariton::internal
