#include "postprocess/transients.h"

#include <numeric>

namespace Polariton::internal
{
namespace
{
/// The pulse is a Gaussian, which has fallen this many deviations at the ends of the band.
constexpr double deviations = 4;
constexpr long n_history_rows = 200;
constexpr double most_terms = 2e8;

struct Synthesis
{
  explicit Synthesis(const std::vector<double> &frequencies)
    : frequencies(frequencies)
    , weights(frequencies.size(), 1)
    , duration(8 * pi / frequencies[0])
  {
    std::vector<std::size_t> order(frequencies.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](const auto a, const auto b) { return frequencies[a] < frequencies[b]; });
    const double lowest = frequencies[order.front()];
    const double half = (frequencies[order.back()] - lowest) / 2;
    double widest = 0;
    for (std::size_t i = 0; i < order.size() && half > 0; ++i)
      {
        const double width = (frequencies[order[std::min(i + 1, order.size() - 1)]] -
                              frequencies[order[i > 0 ? i - 1 : 0]]) /
                             2;
        weights[order[i]] =
          width *
          std::exp(-square(deviations * (frequencies[order[i]] - lowest - half) / half) / 2);
        widest = std::max(widest, width);
      }
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.);
    for (double &weight : weights)
      weight /= sum;
    if (half > 0)
      {
        duration = std::min(pi / widest, 16 * square(deviations) / half);
        delay = std::min(square(deviations) / half, duration / 2);
      }
  }

  /// Ex, Ey and Ez at each of the first points.
  std::vector<double>
  at(const double time,
     const std::vector<std::vector<Amplitude>> &fields,
     const std::size_t n_points) const
  {
    std::vector<double> values(3 * n_points);
    for (std::size_t f = 0; f < frequencies.size(); ++f)
      {
        const Complex factor = std::polar(weights[f], frequencies[f] * (delay - time));
        for (std::size_t i = 0; i < values.size(); ++i)
          values[i] += dot(std::conj(factor), fields[f][i / 3][i % 3]);
      }
    return values;
  }

  const std::vector<double> &frequencies;
  std::vector<double> weights;
  double duration;
  double delay = 0;
};
} // namespace

void
add_transients(const Problem &problem,
               const std::vector<std::vector<Amplitude>> &fields,
               Results &results)
{
  const Synthesis pulse(problem.frequencies);
  const double time_unit = problem.is_dimensionless ? 1 : Units::fs;
  const auto time_of = [&](const long row, const long n_rows) {
    return pulse.duration * static_cast<double>(row) / static_cast<double>(n_rows);
  };
  for (long row = 0; row <= n_history_rows; ++row)
    {
      const std::vector<double> values =
        pulse.at(time_of(row, n_history_rows), fields, fields[0].size());
      double largest = 0;
      for (std::size_t i = 0; i < values.size(); i += 3)
        largest = std::max(largest, std::hypot(values[i], values[i + 1], values[i + 2]));
      results.tables[Tables::history].add(
        {{"t", time_of(row, n_history_rows) / time_unit}, {"max_E", largest}});
    }
  results.summary.end_time = pulse.duration / time_unit;
  if (problem.probes.empty())
    return;

  const auto affordable =
    static_cast<long>(most_terms / static_cast<double>(fields.size() * problem.probes.size()));
  const long n_rows = std::min(problem.root.subsection("Probes").integer("Rows", 2, 10000000),
                               std::max(affordable, n_history_rows));
  Table &table = results.tables[Tables::probes];
  table.columns = {"t"};
  for (std::size_t i = 0; i < 3 * problem.probes.size(); ++i)
    table.columns.push_back(std::string("E") + "xyz"[i % 3] + "_" + std::to_string(i / 3));
  for (long row = 0; row <= n_rows; ++row)
    {
      table.rows.push_back(pulse.at(time_of(row, n_rows), fields, problem.probes.size()));
      table.rows.back().insert(table.rows.back().begin(), time_of(row, n_rows) / time_unit);
    }
}
} // namespace Polariton::internal
