#include "shape/point_table.h"

#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "input/cells.h"
#include "input/quantities.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cstring>

namespace Polariton::internal
{
namespace
{
using Cells = std::vector<std::string>;

bool
is_one_of(const std::string &word, const std::string &list)
{
  return !word.empty() && contains(" " + list + " ", " " + word + " ");
}

/// The words of a heading in lower case: `Position_X [um]` and `PosX(um)` end in `x` and `um`.
std::vector<std::string>
words_of(const std::string &heading)
{
  std::string text;
  for (std::size_t i = 0; i < heading.size(); ++i)
    {
      const bool is_capital_axis = i > 0 && contains("XYZ", {heading[i]}) &&
                                   std::islower(static_cast<unsigned char>(heading[i - 1])) != 0;
      text += is_capital_axis ? " " : "";
      text += contains("()[]{}<>_/.,:-*'", {heading[i]}) ? ' ' : heading[i];
    }
  return words(folded(text));
}

/// In the spelling of a .prm file; empty if the word is no length.
std::string
length_unit(const std::string &word)
{
  for (const auto &[start, unit] : {std::pair("micro", "um"),
                                    {"nanomet", "nm"},
                                    {"millimet", "mm"},
                                    {"centimet", "cm"},
                                    {"angstr", "angstrom"},
                                    {"meter", "m"},
                                    {"metre", "m"}})
    if (boost::starts_with(word, start))
      return unit;
  return !word.empty() && std::isdigit(static_cast<unsigned char>(word[0])) == 0 &&
             is_wavelength("1 " + word)
           ? word
           : "";
}

struct Heading
{
  explicit Heading(const std::string &text)
    : text(text)
  {
    for (std::string word : words_of(text))
      {
        for (const char *const noun :
             {"position", "pos", "coordinates", "coordinate", "coords", "coord"})
          if (word.size() == std::strlen(noun) + 1)
            boost::erase_first(word, noun);
        if (word.size() == 2 && is_one_of(word.substr(1), "0 1"))
          word.pop_back();
        if (is_one_of(word, "x y z"))
          axis = axis < 0 ? word[0] - 'x' : not_a_coordinate;
        else if (is_one_of(word, "err error sigma std dev uncertainty normal tangent"))
          axis = not_a_coordinate;
        else if (!length_unit(word).empty())
          unit = length_unit(word);
        is_angle = is_angle || is_one_of(word, "theta phi angle deg rad θ φ");
        is_count = is_count || is_one_of(word, "index id no number point # i n");
      }
  }

  static constexpr int not_a_coordinate = 3;
  std::string text;
  int axis = -1;
  std::string unit;
  bool is_angle = false;
  bool is_count = false;
};

std::optional<double>
number_in(std::string cell)
{
  std::replace(cell.begin(), cell.end(), ',', '.');
  return to_number(cell);
}

struct Line : TableLine
{
  Line(const std::string &text, const std::size_t number)
    : TableLine(text)
    , number(number)
  {
    cells = cells_of(content);
    n_numbers = std::count_if(cells.begin(), cells.end(), number_in);
  }

  /// Blanks may have cut a heading such as `Position X (nm)` into pieces.
  std::vector<Heading>
  headings(const std::size_t n_columns) const
  {
    const bool is_cut = content.find_first_of(",;\t") == std::string::npos;
    std::vector<Heading> result;
    for (const std::string &cell : cells)
      {
        const Heading own(cell);
        const bool is_unit = own.axis < 0 && !own.unit.empty() && words_of(cell).size() == 1;
        const bool continues =
          !result.empty() && cells.size() > n_columns &&
          (is_unit ? result.back().unit.empty()
                   : is_cut && result.back().axis < 0 && !result.back().is_count);
        if (continues)
          result.back() = Heading(result.back().text + " " + cell);
        else
          result.emplace_back(cell);
      }
    return result;
  }

  std::size_t number;
  Cells cells;
  std::size_t n_numbers;
};

/// The columns of the two coordinates, if the headings name two axes once each. The order is that
/// of the alphabet, and x and y come before z.
std::optional<std::array<std::size_t, 2>>
named_columns(const std::vector<Heading> &headings)
{
  std::vector<std::size_t> columns;
  for (int axis = 0; axis < 3; ++axis)
    {
      const auto is_it = [&](const Heading &heading) { return heading.axis == axis; };
      if (std::count_if(headings.begin(), headings.end(), is_it) == 1)
        columns.push_back(std::find_if(headings.begin(), headings.end(), is_it) - headings.begin());
    }
  return columns.size() < 2 ? std::nullopt : std::optional(std::array{columns[0], columns[1]});
}

class Reader
{
public:
  Reader(const std::string &file, PointTable &table)
    : file(file)
    , table(table)
  {
    // Blank lines at the start count too.
    std::vector<std::string> texts;
    boost::split(texts, plain(read_text(file)), boost::is_any_of("\n"));
    for (std::size_t i = 0; i < texts.size(); ++i)
      if (Line line(texts[i], i + 1); !line.cells.empty())
        lines.push_back(std::move(line));
  }

  void
  read()
  {
    const auto is_row = [](const Line &line) { return !line.is_comment && line.n_numbers >= 2; };
    const auto last_row = std::find_if(lines.rbegin(), lines.rend(), is_row);
    if (last_row == lines.rend())
      throw InputError(file + ": found no rows with two numbers, x and y.");
    width = usual_width();

    // A title may hold numbers too, but it has words, or comes before the header.
    auto first = std::find_if(lines.begin(), lines.end(), [&](const Line &line) {
      return is_row(line) && line.cells.size() == width && line.n_numbers >= last_row->n_numbers;
    });
    first = first == lines.end() ? std::find_if(lines.begin(), lines.end(), is_row) : first;
    const auto header = find_header(first);
    if (header == lines.end() && width != 2)
      refuse(*first,
             "there are " + std::to_string(width) +
               " columns, and no header says which are x and y. Add one, such as 'index, x, y'. "
               "With decimal commas, separate the columns by semicolons.");

    auto line = header != lines.end() ? header + 1 : first;
    while (header == lines.end() && line != lines.begin() && is_broken_row(line[-1]))
      --line;
    for (; line != lines.end(); ++line)
      if (!line->is_comment && !(table.points.empty() && reads_units(*line)) &&
          (line >= first || line->n_numbers > 0 || is_broken_row(*line)))
        read_row(*line);
    describe();
  }

private:
  [[noreturn]] void
  refuse(const Line &line, const std::string &cause) const
  {
    throw InputError(file + ":" + std::to_string(line.number) + ": " + cause);
  }

  /// The median of the rows'.
  std::size_t
  usual_width() const
  {
    std::vector<std::size_t> widths;
    for (const Line &line : lines)
      if (!line.is_comment && line.n_numbers >= 2)
        widths.push_back(line.cells.size());
    std::sort(widths.begin(), widths.end());
    return widths[widths.size() / 2];
  }

  /// Whether a line before the first good row was meant as one, and not as a title or a count.
  bool
  is_broken_row(const Line &line) const
  {
    const auto is_gap = [](const std::string &cell) {
      return cell.empty() || is_one_of(folded(cell), "nan -nan inf -inf na n/a #n/a null none - ?");
    };
    const auto n_gaps =
      static_cast<std::size_t>(std::count_if(line.cells.begin(), line.cells.end(), is_gap));
    const bool is_count =
      line.cells.size() == 1 && line.content.find_first_not_of("0123456789 ") == std::string::npos;
    const bool is_labelled = contains(line.cells[0], ":") || contains(line.cells[0], "=");
    return !line.is_comment && !is_count && !is_labelled && line.cells.size() <= width &&
           (line.n_numbers > 0 || n_gaps == line.cells.size());
  }

  /// The last line before the rows that names the axes. Otherwise, the one just before them may
  /// still give units, or show that the columns are no coordinates.
  std::vector<Line>::iterator
  find_header(const std::vector<Line>::iterator first)
  {
    constexpr std::ptrdiff_t most_numeric_titles = 3;
    for (auto line = first + std::min(most_numeric_titles, lines.end() - first);
         line != lines.begin();)
      if (--line; line->n_numbers == 0 && (line < first || !line->is_comment))
        if (std::vector<Heading> own = line->headings(width);
            named_columns(own) &&
            (own.size() == width ||
             (own.size() > width && !line->is_comment && (*named_columns(own))[0] < width &&
              (*named_columns(own))[1] < width)))
          {
            columns = *named_columns(own);
            headings = std::move(own);
            return line;
          }

    const Line *const before = first != lines.begin() ? &first[-1] : nullptr;
    if (before == nullptr || before->n_numbers > 0 || before->headings(width).size() != width ||
        width != 2)
      return lines.end();
    headings = before->headings(width);
    if (headings[0].axis == 1 || headings[1].axis == 0)
      columns = {{1, 0}};
    if (!before->is_comment)
      {
        if (headings[0].is_angle || headings[1].is_angle)
          refuse(*before, "this header names an angle. Give x and y, and not polar coordinates.");
        if (headings[0].axis < 0 && headings[1].axis < 0 && headings[0].unit.empty())
          table.doubt = file + ":" + std::to_string(before->number) +
                        ": the header does not name x and y, so they are taken in that order.";
      }
    return lines.end();
  }

  /// The units may have a row of their own.
  bool
  reads_units(const Line &line)
  {
    if (headings.empty() || line.n_numbers > 0 ||
        line.cells.size() <= std::max(columns[0], columns[1]))
      return false;
    for (const std::size_t column : columns)
      if (headings[column].unit.empty())
        headings[column].unit = Heading(line.cells[column]).unit;
    return !headings[columns[0]].unit.empty() && !Heading(line.cells[columns[0]]).unit.empty();
  }

  double
  coordinate(const Line &line, const int axis)
  {
    const std::size_t column = columns[axis];
    const std::string name =
      std::string(axis == 0 ? "x" : "y") + " in column " + std::to_string(column + 1);
    if (column >= line.cells.size() || line.cells[column].empty())
      refuse(line,
             "expected two numbers, but there is no " + name + ". Fill it, or remove the row.");
    const std::string &cell = line.cells[column];
    has_decimal_comma = has_decimal_comma || contains(cell, ",");
    has_decimal_point = has_decimal_point || contains(cell, ".");
    if (has_decimal_comma && has_decimal_point)
      refuse(line, in_quotes(cell) +
                     " is ambiguous, since the table has both commas and points in its "
                     "numbers. Use one decimal mark and no thousands separator.");
    if (!number_in(cell))
      refuse(line, "expected two numbers, but the " + name + " is " + in_quotes(cell) +
                     ". Correct it, remove the row, or start it with '#'.");
    return *number_in(cell);
  }

  void
  read_row(const Line &line)
  {
    if (line.cells.size() > std::max(width, headings.size()))
      refuse(line, "expected two numbers, but this row has " + std::to_string(line.cells.size()) +
                     " values where the others have " + std::to_string(width) + ".");
    if (table.points.size() == Limits::table_rows)
      refuse(line, "more rows than the limit of " + std::to_string(Limits::table_rows) + ".");
    const double x = coordinate(line, 0);
    table.points.emplace_back(x, coordinate(line, 1));
  }

  void
  describe()
  {
    std::array<std::string, 2> names;
    std::array<std::string, 2> units;
    for (const int axis : {0, 1})
      {
        names[axis] = "column " + std::to_string(columns[axis] + 1);
        if (!headings.empty())
          {
            names[axis] += ", " + in_quotes(headings[columns[axis]].text) + ",";
            units[axis] = headings[columns[axis]].unit;
          }
      }
    table.unit = units[0].empty() ? units[1] : units[0];
    if (!units[0].empty() && !units[1].empty())
      {
        const double stretch = parse_quantity("1 " + units[1], Quantity::length, false) /
                               parse_quantity("1 " + units[0], Quantity::length, false);
        for (Complex &point : table.points)
          point.imag(stretch * point.imag());
      }
    table.format = std::to_string(table.points.size()) + " points, with " + names[0] +
                   " as the first coordinate and " + names[1] + " as the second";
  }

  const std::string &file;
  PointTable &table;
  std::vector<Line> lines;
  std::vector<Heading> headings;
  std::array<std::size_t, 2> columns = {{0, 1}};
  std::size_t width = 2;
  bool has_decimal_comma = false;
  bool has_decimal_point = false;
};
} // namespace

PointTable::PointTable(const std::string &file)
{
  Reader(file, *this).read();
}
} // namespace Polariton::internal
