#include "material/optical_data.h"

#include "base/files.h"
#include "base/numbers.h"
#include "base/text.h"

#include <algorithm>

namespace Polariton::internal
{
OpticalCurve
OpticalCurve::from_table(std::vector<std::pair<double, double>> rows)
{
  std::sort(rows.begin(), rows.end());
  OpticalCurve curve;
  curve.range = {rows.front().first, rows.back().first};
  for (const auto &row : rows)
    curve.frequencies.push_back(row.first);
  curve.value = [rows](const double omega) {
    const auto is_below = [](const auto &row, const double x) { return row.first < x; };
    const auto above = std::lower_bound(rows.begin(), rows.end(), omega, is_below);
    if (above == rows.begin() || above == rows.end())
      return (above == rows.begin() ? rows.front() : rows.back()).second;
    const auto below = above - 1;
    const double share = (above->first - omega) / (above->first - below->first);
    return above->second + share * (below->second - above->second);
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

std::vector<OpticalSample>
OpticalData::samples(const Band &band) const
{
  const Band known = range();
  std::vector<double> frequencies;
  if (real.frequencies.empty())
    {
      const double lowest = std::max(known.lowest, band.lowest / 1.02);
      const double highest = std::min(known.highest, band.highest * 1.02);
      for (int i = 0; i <= 60; ++i)
        frequencies.push_back(lowest * std::pow(highest / lowest, i / 60.));
    }
  else
    {
      // Keep a measured point at or beyond each end, so that the model never extrapolates.
      const std::vector<double> &all = real.frequencies;
      auto first = std::upper_bound(all.begin(), all.end(), band.lowest * (1 + 1e-9));
      auto last = std::lower_bound(all.begin(), all.end(), band.highest * (1 - 1e-9));
      first -= first == all.begin() ? 0 : 1;
      last = std::max(first, last - (last == all.end() ? 1 : 0));
      const auto count = std::min<std::ptrdiff_t>(last - first, 400);
      for (std::ptrdiff_t i = 0; i <= count; ++i)
        frequencies.push_back(first[i * (last - first) / std::max<std::ptrdiff_t>(count, 1)]);
      frequencies.erase(std::unique(frequencies.begin(), frequencies.end()), frequencies.end());
    }

  std::vector<OpticalSample> result;
  for (const double omega : frequencies)
    {
      const Complex value(real.value(omega), imaginary.value ? imaginary.value(omega) : 0);
      result.push_back({omega, is_permittivity ? value : square(value)});
    }
  return result;
}

OpticalData
read_optical_data(const std::string &file, const std::string &columns)
{
  const std::string text = read_text(file);
  const std::vector<std::string> lines = split(text, '\n');
  const auto opens_data = [](const std::string &line) {
    return folded(line).rfind("- type:", 0) == 0;
  };
  return std::any_of(lines.begin(), lines.end(), opens_data)
           ? parse_database_entry(text, file)
           : parse_optical_table(text, file, columns);
}
} // namespace Polariton::internal
