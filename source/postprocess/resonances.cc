#include "postprocess/resonances.h"

#include "base/rational.h"

namespace Polariton::internal
{
namespace
{
constexpr double fit_tolerance = 1e-9;

/// A pole persists if it moves by less than this share of its half-width.
constexpr double most_drift = 0.05;

/// Of the height of its peak over the largest signal.
constexpr double least_strength = 1e-4;
constexpr double least_quality = 1;

struct Resonance
{
  /// A grid splits degenerate modes, and a fit may spend two poles on one.
  bool
  is_echo_of(const Resonance &other) const
  {
    return other.error < error && std::abs(pole - other.pole) < 2 * (error + other.error);
  }

  Complex pole;
  double error;
};

/// The poles that matter in every @p stride th row.
std::vector<Complex>
poles_in(const Table &signals, const std::size_t first, const std::size_t stride)
{
  std::vector<double> frequencies;
  std::vector<std::vector<Complex>> values;
  double largest = 0;
  for (std::size_t i = first; i < signals.rows.size(); i += stride)
    {
      const std::vector<double> &row = signals.rows[i];
      frequencies.push_back(2 * pi / row[0]);
      values.emplace_back();
      for (std::size_t j = 2; j + 1 < row.size(); j += 2)
        largest = std::max(largest, std::abs(values.back().emplace_back(row[j], row[j + 1])));
    }

  const Barycentric fit = Barycentric::fit(frequencies, values, fit_tolerance);
  std::vector<Complex> poles;
  for (const Complex pole : fit.poles())
    {
      const std::vector<Complex> shares = fit.residue_shares(pole);
      double strongest = 0;
      for (std::size_t s = 0; s < values[0].size(); ++s)
        {
          Complex residue = 0;
          for (std::size_t j = 0; j < shares.size(); ++j)
            residue += shares[j] * values[fit.numbers[j]][s];
          strongest = std::max(strongest, std::abs(residue));
        }
      if (pole.imag() < 0 && strongest > least_strength * largest * -pole.imag())
        poles.push_back(pole);
    }
  return poles;
}

double
distance_to_nearest(const Complex pole, const std::vector<Complex> &others)
{
  double least = std::numeric_limits<double>::infinity();
  for (const Complex other : others)
    least = std::min(least, std::abs(other - pole));
  return least;
}
} // namespace

Table
find_resonances(const Problem &problem,
                const Table &signals,
                const Table &coarser,
                const double error_over_change)
{
  std::vector<Complex> poles = poles_in(signals, 0, 1);
  std::sort(poles.begin(), poles.end(),
            [](const Complex a, const Complex b) { return a.real() < b.real(); });
  const std::vector<Complex> of_even = poles_in(signals, 0, 2);
  const std::vector<Complex> of_odd = poles_in(signals, 1, 2);
  const std::vector<Complex> of_coarser = poles_in(coarser, 0, 1);

  std::vector<Resonance> found;
  for (const Complex pole : poles)
    {
      const double width = -2 * pole.imag();
      const double by_fit =
        std::max(distance_to_nearest(pole, of_even), distance_to_nearest(pole, of_odd));
      const double by_level = error_over_change * distance_to_nearest(pole, of_coarser);
      if (problem.band->holds(pole.real()) && pole.real() > least_quality * width &&
          by_fit + by_level < most_drift * width / 2)
        found.push_back({pole, by_fit + by_level});
    }

  const double unit = problem.is_dimensionless ? 1 : Units::eV;
  Table table = {{"energy_eV", "width_eV", "wavelength_nm", "Q", "error_eV"}, {}};
  for (const Resonance &each : found)
    if (std::none_of(found.begin(), found.end(),
                     [&](const Resonance &other) { return each.is_echo_of(other); }))
      {
        const double width = -2 * each.pole.imag();
        table.rows.push_back({each.pole.real() / unit, width / unit, 2 * pi / each.pole.real(),
                              each.pole.real() / width, each.error / unit});
      }
  return table;
}
} // namespace Polariton::internal
