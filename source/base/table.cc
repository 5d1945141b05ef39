#include "base/table.h"

#include "base/assertion.h"
#include "base/text.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace Polariton::internal
{
void
Table::add(const Row &row)
{
  rows.emplace_back(columns.size());
  for (std::size_t i = 0; i < row.size(); ++i)
    {
      const auto &[name, value] = row[i];
      const bool in_place = i < columns.size() && columns[i] == name;
      const std::size_t position =
        in_place ? i : std::find(columns.begin(), columns.end(), name) - columns.begin();
      if (position == columns.size())
        {
          columns.push_back(name);
          for (std::vector<double> &earlier : rows)
            earlier.push_back(0);
        }
      rows.back()[position] = value;
    }
}

void
Table::append(const Table &other)
{
  for (std::size_t i = 0; i < other.rows.size(); ++i)
    add(other.row(i));
}

Row
Table::row(const std::size_t number) const
{
  Row result;
  for (std::size_t j = 0; j < columns.size(); ++j)
    result.emplace_back(columns[j], rows.at(number)[j]);
  return result;
}

bool
Table::has(const std::string &name) const
{
  return std::find(columns.begin(), columns.end(), name) != columns.end();
}

std::vector<double>
Table::column(const std::string &name) const
{
  if (!has(name))
    throw std::out_of_range("there is no column " + in_quotes(name) + ". " +
                            suggest(name, columns));
  const auto position = std::find(columns.begin(), columns.end(), name) - columns.begin();
  std::vector<double> values;
  values.reserve(rows.size());
  for (const std::vector<double> &row : rows)
    values.push_back(row[position]);
  return values;
}

double
Table::at(const std::size_t row, const std::string &column) const
{
  return rows.at(row).at(std::find(columns.begin(), columns.end(), column) - columns.begin());
}

std::vector<double>
Table::values(const std::size_t row) const
{
  ASSERT(columns.size() >= 2 && is_frequency_column(columns[0]) && is_frequency_column(columns[1]));
  return {rows.at(row).begin() + 2, rows[row].end()};
}

bool
is_frequency_column(const std::string &name)
{
  return name == "wavelength_nm" || name == "energy_eV";
}

double
Table::difference(const Table &other, const bool relative) const
{
  std::vector<std::pair<double, double>> differences_and_peaks;
  double highest_peak = 0;
  if (rows.size() != other.rows.size())
    return std::numeric_limits<double>::infinity();
  for (std::size_t j = 0; j < columns.size(); ++j)
    if (other.has(columns[j]) && !is_frequency_column(columns[j]))
      {
        const std::vector<double> theirs = other.column(columns[j]);
        auto &[largest, peak] = differences_and_peaks.emplace_back(0, 0);
        for (std::size_t i = 0; i < rows.size(); ++i)
          {
            const double gap = std::abs(rows[i][j] - theirs.at(i));
            largest = std::max(largest, std::isfinite(gap) ? gap : 1e300);
            peak = std::max(peak, std::abs(theirs[i]));
          }
        highest_peak = std::max(highest_peak, peak);
      }

  double result = differences_and_peaks.empty() ? std::numeric_limits<double>::infinity() : 0;
  for (const auto &[largest, peak] : differences_and_peaks)
    if (largest > 0)
      {
        const double scale =
          peak < 1e-9 * highest_peak ? highest_peak : std::max({peak, highest_peak / 100, 1e-300});
        result = std::max(result, largest / (relative ? scale : 1));
      }
  return result;
}

std::string
Table::csv() const
{
  std::vector<std::string> header;
  header.reserve(columns.size());
  for (const std::string &name : columns)
    header.push_back(name.find_first_of(",\"\n") == std::string::npos
                       ? name
                       : '"' + boost::replace_all_copy(name, "\"", "\"\"") + '"');

  std::string text = join(header, ",") + '\n';
  for (const std::vector<double> &row : rows)
    for (std::size_t i = 0; i < row.size(); ++i)
      text += exactly(row[i]) + (i + 1 < row.size() ? ',' : '\n');
  return text;
}

} // namespace Polariton::internal
