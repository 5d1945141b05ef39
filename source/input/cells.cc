#include "input/cells.h"

#include "base/text.h"

#include <algorithm>
#include <array>

namespace Polariton::internal
{
namespace
{
char
separator_of(const std::string &line)
{
  if (contains(line, ";") || contains(line, "\t"))
    return contains(line, ";") ? ';' : '\t';
  const auto has_decimal_comma = [](const std::string &word) {
    return word.find_first_not_of("0123456789,+-eE") == std::string::npos &&
           std::count(word.begin(), word.end(), ',') <= 1 && word.front() != ',' &&
           word.back() != ',';
  };
  const std::vector<std::string> parts = words(line);
  return !contains(line, ",") ||
             (parts.size() > 1 && std::all_of(parts.begin(), parts.end(), has_decimal_comma))
           ? ' '
           : ',';
}
} // namespace

std::vector<std::string>
cells_of(const std::string &line)
{
  const char separator = separator_of(line);
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i)
    // A quote opens a cell, closes it or is doubled. Any other is text, as in eps".
    if (is_quoted && line.compare(i, 2, "\"\"") == 0)
      cells.back() += line[++i];
    else if (line[i] == '"' && (is_quoted || trim(cells.back()).empty()))
      is_quoted = !is_quoted;
    else if (line[i] != separator || is_quoted)
      cells.back() += line[i];
    else if (separator != ' ' || !cells.back().empty())
      cells.emplace_back();
  for (std::string &cell : cells)
    cell = trim(cell);
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

TableLine::TableLine(const std::string &line)
{
  const auto is_error_of_spreadsheet = [&](const std::size_t place) {
    const std::array errors = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    return std::any_of(errors.begin(), errors.end(), [&](const std::string &error) {
      return line.compare(place, error.size(), error) == 0;
    });
  };
  const std::size_t first = std::min(line.find_first_not_of(' '), line.size());
  const std::size_t start =
    is_error_of_spreadsheet(first) ? first : std::min(line.find_first_not_of("#%! "), line.size());
  std::size_t end = line.find('#', start);
  while (end != std::string::npos && is_error_of_spreadsheet(end))
    end = line.find('#', end + 1);
  content = line.substr(start, end - start);
  is_comment = start > first;
}
} // namespace Polariton::internal
