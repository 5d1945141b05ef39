#include "material/optical_data.h"

#include "base/files.h"
#include "base/numbers.h"
#include "base/text.h"

#include <polariton/exceptions.h>

#include <algorithm>
#include <map>

namespace Polariton::internal
{
namespace
{
/// Neighbouring rows whose wavelengths were rounded to the same may differ by this share.
constexpr double rounding_difference = 0.005;

constexpr std::ptrdiff_t most_samples = 400;

/// The rows within a band, and one at or beyond each end, so that a model never extrapolates.
std::vector<double>
rows_around(const std::vector<double> &all, const Band &band)
{
  if (all.empty())
    return {};
  auto first = std::upper_bound(all.begin(), all.end(), band.lowest * (1 + 1e-9));
  auto last = std::lower_bound(all.begin(), all.end(), band.highest * (1 - 1e-9));
  first -= first == all.begin() ? 0 : 1;
  last = std::max(first, last - (last == all.end() ? 1 : 0));
  return {first, last + 1};
}

/// Two blocks may continue each other, but two that overlap are two sets of data.
void
find_overlaps(const std::vector<OpticalRow> &sorted, const std::string &file, OpticalCurve &curve)
{
  std::map<std::size_t, std::pair<Band, std::size_t>> ranges_and_lines;
  for (const OpticalRow &row : sorted)
    ranges_and_lines.emplace(row.block, std::pair(Band{row.omega, row.omega}, row.line))
      .first->second.first.highest = row.omega;
  for (auto a = ranges_and_lines.begin(); a != ranges_and_lines.end(); ++a)
    for (auto b = std::next(a); b != ranges_and_lines.end(); ++b)
      if (const Band both = {std::max(a->second.first.lowest, b->second.first.lowest),
                             std::min(a->second.first.highest, b->second.first.highest)};
          both.lowest < both.highest)
        curve.conflicts.emplace_back(
          both, file + ": the tables with the lines " + std::to_string(a->second.second) + " and " +
                  std::to_string(b->second.second) +
                  " give one quantity twice over the same wavelengths. Keep one.");
}
} // namespace

OpticalCurve
OpticalCurve::from_table(std::vector<OpticalRow> rows, const std::string &file)
{
  std::stable_sort(rows.begin(), rows.end(),
                   [](const OpticalRow &a, const OpticalRow &b) { return a.omega < b.omega; });
  OpticalCurve curve;
  curve.range = {rows.front().omega, rows.back().omega};
  std::vector<double> values;

  for (std::size_t i = 0; i < rows.size(); ++i)
    {
      if (i == 0 || rows[i].omega != rows[i - 1].omega)
        {
          curve.frequencies.push_back(rows[i].omega);
          values.push_back(rows[i].value);
          continue;
        }
      const double allowed = rows[i].line == rows[i - 1].line + 1 ? rounding_difference : 1e-9;
      if (std::abs(rows[i].value - values.back()) > allowed * std::abs(values.back()))
        curve.conflicts.emplace_back(
          Band{rows[i].omega, rows[i].omega},
          file + ": lines " + std::to_string(rows[i - 1].line) + " and " +
            std::to_string(rows[i].line) + " disagree at one wavelength, with " +
            rounded(values.back()) + " and " + rounded(rows[i].value) +
            ". Keep one set of data in a file, and one row for each wavelength.");
    }
  if (const bool only_repeats = rows.size() >= 2 * values.size(); !only_repeats)
    find_overlaps(rows, file, curve);

  curve.value = [frequencies = curve.frequencies, values](const double omega) {
    const std::size_t above =
      std::lower_bound(frequencies.begin(), frequencies.end(), omega) - frequencies.begin();
    if (above == 0 || above == values.size())
      return above == 0 ? values.front() : values.back();
    const double share =
      (frequencies[above] - omega) / (frequencies[above] - frequencies[above - 1]);
    return values[above] + share * (values[above - 1] - values[above]);
  };
  return curve;
}

Band
OpticalData::range() const
{
  if (!imaginary.value)
    return real.range;
  return {std::max(real.range.lowest, imaginary.range.lowest),
          std::min(real.range.highest, imaginary.range.highest)};
}

Complex
OpticalData::epsilon(const double omega) const
{
  const Complex value(real.value(omega), imaginary.value ? imaginary.value(omega) : 0);
  return is_permittivity ? value : square(value);
}

std::vector<OpticalSample>
OpticalData::samples(const Band &band) const
{
  const Band known = range();
  std::vector<double> all = real.frequencies;
  if (all.empty())
    {
      const double lowest = std::max(known.lowest, band.lowest / 1.02);
      const double highest = std::min(known.highest, band.highest * 1.02);
      for (int i = 0; i <= 60; ++i)
        all.push_back(lowest * std::pow(highest / lowest, i / 60.));
    }
  std::copy_if(imaginary.frequencies.begin(), imaginary.frequencies.end(), std::back_inserter(all),
               [&](const double omega) { return real.range.holds(omega); });
  std::sort(all.begin(), all.end());
  const auto coincide = [](const double a, const double b) { return b < a * (1 + 1e-6); };
  all.erase(std::unique(all.begin(), all.end(), coincide), all.end());
  all = rows_around(all, band);

  for (const OpticalCurve *const curve : {&real, &imaginary})
    for (const auto &[where, message] : curve->conflicts)
      if (where.highest >= all.front() && where.lowest <= all.back())
        throw InputError(message);

  const auto n_intervals = static_cast<std::ptrdiff_t>(all.size()) - 1;
  const std::ptrdiff_t count = std::min(n_intervals, most_samples);
  std::vector<OpticalSample> result;
  for (std::ptrdiff_t i = 0; i <= count; ++i)
    {
      const double omega = all[i * n_intervals / std::max<std::ptrdiff_t>(count, 1)];
      result.push_back({omega, epsilon(omega)});
    }
  return result;
}

OpticalData
read_optical_data(const std::string &file, const std::string &columns)
{
  const std::string text = plain(read_text(file));
  const std::vector<std::string> lines = split(text, '\n');
  const auto opens_data = [](const std::string &line) {
    return folded(line).rfind("- type:", 0) == 0;
  };
  return std::any_of(lines.begin(), lines.end(), opens_data)
           ? parse_database_entry(text, file)
           : parse_optical_table(text, file, columns);
}

OpticalData
read_optical_data(const std::array<std::string, 2> &files, const std::string &columns)
{
  const std::vector<std::string> of_each =
    columns.empty() ? std::vector<std::string>(2) : split(columns, ';');
  if (of_each.size() != 2)
    throw InputError("with two files, 'Data columns' needs those of each, as in 'nm, n; nm, k'.");
  return parse_optical_tables(
    {{files[0], plain(read_text(files[0]))}, {files[1], plain(read_text(files[1]))}}, of_each);
}
} // namespace Polariton::internal
