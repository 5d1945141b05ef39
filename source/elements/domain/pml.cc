#include "elements/domain/pml.h"

#include <algorithm>
#include <map>

namespace Polariton::internal::Elements
{
namespace
{
constexpr int most_cells = 40;

/// The square of the size of the diagonal Padé approximant of exp(-z).
double
round_trip(const Complex z, const int degree)
{
  Complex even = 1;
  Complex odd = 0;
  Complex term = 1;
  for (int k = 1; k <= degree; ++k)
    {
      term *= z * ((degree - k + 1.) / (k * (2 * degree - k + 1)));
      (k % 2 == 0 ? even : odd) += term;
    }
  return std::norm(even - odd) / std::norm(even + odd);
}

/// The weightiest of each group of waves that a PML cannot tell apart, with the stretch in
/// its decay.
std::vector<OutgoingWave>
stretched(const std::vector<OutgoingWave> &waves, const CoordinateStretch &stretch)
{
  constexpr double groups_in_unit = 8;
  std::map<std::pair<long, long>, OutgoingWave> groups;
  for (OutgoingWave wave : waves)
    {
      wave.decay *= stretch({0, -wave.omega});
      const Complex place = groups_in_unit * std::log(wave.decay);
      OutgoingWave &kept =
        groups.emplace(std::pair(std::lround(place.real()), std::lround(place.imag())), wave)
          .first->second;
      kept = wave.weight > kept.weight ? wave : kept;
    }
  std::vector<OutgoingWave> result;
  result.reserve(groups.size());
  for (const auto &group : groups)
    result.push_back(group.second);
  return result;
}

/// @p ends are the logarithms of the first and the last width.
PerfectlyMatchedLayer
with_cells(const std::vector<OutgoingWave> &waves,
           const int degree,
           const int n_cells,
           const Complex ends,
           double radius)
{
  PerfectlyMatchedLayer pml;
  for (int cell = 0; cell < n_cells; ++cell)
    {
      // The outer cells see a weaker field, and may be bolder.
      const double widest = 0.7 * std::pow(1.25, cell) * radius;
      const double share = n_cells > 1 ? cell / (n_cells - 1.) : 0.5;
      radius += pml.widths.emplace_back(
        std::min(std::exp(ends.real() + share * (ends.imag() - ends.real())), widest));
    }
  for (const OutgoingWave &wave : waves)
    {
      double echo = wave.weight;
      for (const double width : pml.widths)
        echo *= round_trip(wave.decay * width, degree);
      pml.echo = std::max(pml.echo, echo);
    }
  return pml;
}
} // namespace

PerfectlyMatchedLayer::PerfectlyMatchedLayer(std::vector<OutgoingWave> waves,
                                             const CoordinateStretch &stretch,
                                             const int degree,
                                             const double tolerance,
                                             const double radius)
{
  waves = stretched(waves, stretch);
  *this = with_cells(waves, degree, 0, 0, radius);

  // A cell absorbs best where the decay across it is about 1.5 for each degree.
  Complex ends(std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity());
  for (const OutgoingWave &wave : waves)
    if (const double best = std::log(1.5 * degree / std::abs(wave.decay)); wave.weight > tolerance)
      ends = {std::min(ends.real(), best), std::max(ends.imag(), best)};

  for (int n_cells = 1; echo > tolerance && n_cells <= most_cells; ++n_cells)
    {
      Complex place = ends;
      *this = with_cells(waves, degree, n_cells, place, radius);
      for (double step = 0.8; step > 0.05;)
        {
          const Complex start = place;
          for (int direction = 0; direction < 8; ++direction)
            {
              const Complex trial = start + std::polar(step, direction * pi / 4);
              if (PerfectlyMatchedLayer other = with_cells(waves, degree, n_cells, trial, radius);
                  other.echo < 0.98 * echo)
                {
                  *this = std::move(other);
                  place = trial;
                }
            }
          step /= place == start ? 2 : 1;
        }
    }
  std::sort(widths.begin(), widths.end());
}

} // namespace Polariton::internal::Elements
