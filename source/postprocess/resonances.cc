#include "postprocess/resonances.h"

#include "base/rational.h"

namespace Polariton::internal
{
namespace
{
constexpr double fit_tolerance = 1e-9;

/// A pole persists if it moves by less than this share of its half-width.
constexpr double most_drift = 0.05;

/// A fit draws a branch cut as a chain of poles, and a rough fit uses fewer, each with more weight.
constexpr double rough_tolerance = 1e-5;
constexpr double most_rough_change = 0.12;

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

struct FittedPole
{
  Complex place;

  /// Of each signal.
  std::vector<Complex> residues;
};

/// The poles that matter in every @p stride th row.
std::vector<FittedPole>
poles_in(const Table &signals,
         const std::size_t first,
         const std::size_t stride,
         const double tolerance = fit_tolerance)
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

  const Barycentric fit = Barycentric::fit(frequencies, values, tolerance);
  std::vector<FittedPole> poles;
  for (const Complex pole : fit.poles())
    {
      const std::vector<Complex> shares = fit.residue_shares(pole);
      std::vector<Complex> residues(values[0].size());
      double strongest = 0;
      for (std::size_t s = 0; s < values[0].size(); ++s)
        {
          for (std::size_t j = 0; j < shares.size(); ++j)
            residues[s] += shares[j] * values[fit.numbers[j]][s];
          strongest = std::max(strongest, std::abs(residues[s]));
        }
      if (pole.imag() < 0 && strongest > least_strength * largest * -pole.imag())
        poles.push_back({pole, residues});
    }
  return poles;
}

double
distance_to_nearest(const Complex pole, const std::vector<FittedPole> &others)
{
  double least = std::numeric_limits<double>::infinity();
  for (const FittedPole &other : others)
    least = std::min(least, std::abs(other.place - pole));
  return least;
}

/// Whether two fits have about the same residues close to a pole.
bool
have_same_weight(const FittedPole &pole,
                 const std::vector<FittedPole> &fine,
                 const std::vector<FittedPole> &rough)
{
  const auto sum_of = [&](const std::vector<FittedPole> &poles, const std::size_t signal) {
    Complex sum = 0;
    for (const auto &[place, residues] : poles)
      sum += std::abs(place - pole.place) < most_rough_change * -pole.place.imag()
               ? residues[signal]
               : 0;
    return sum;
  };
  double size = 0;
  double change = 0;
  for (std::size_t signal = 0; signal < pole.residues.size(); ++signal)
    {
      size += std::norm(sum_of(fine, signal));
      change += std::norm(sum_of(fine, signal) - sum_of(rough, signal));
    }
  return change < square(most_rough_change) * size;
}
} // namespace

Table
find_resonances(const Problem &problem,
                const Table &signals,
                const Table &coarser,
                const double error_over_change)
{
  std::vector<FittedPole> poles = poles_in(signals, 0, 1);
  std::sort(poles.begin(), poles.end(),
            [](const auto &a, const auto &b) { return a.place.real() < b.place.real(); });
  const std::vector<FittedPole> of_even = poles_in(signals, 0, 2);
  const std::vector<FittedPole> of_odd = poles_in(signals, 1, 2);
  const std::vector<FittedPole> of_coarser = poles_in(coarser, 0, 1);
  const std::vector<FittedPole> of_rough = poles_in(signals, 0, 1, rough_tolerance);

  std::vector<Resonance> found;
  for (const FittedPole &fitted : poles)
    {
      const Complex pole = fitted.place;
      const double width = -2 * pole.imag();
      const double by_fit =
        std::max(distance_to_nearest(pole, of_even), distance_to_nearest(pole, of_odd));
      const double by_level = error_over_change * distance_to_nearest(pole, of_coarser);
      if (problem.band->holds(pole.real()) && pole.real() > least_quality * width &&
          by_fit + by_level < most_drift * width / 2 && have_same_weight(fitted, poles, of_rough))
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
