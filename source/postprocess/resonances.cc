#include "postprocess/resonances.h"

#include "base/text.h"
#include "input/quantities.h"
#include "light/diffraction.h"
#include "numerics/rational.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
constexpr double fit_tolerance = 1e-9;

/// A pole persists if it moves by less than this share of its half-width.
constexpr double most_drift = 0.05;

/// A sharp one may move by these shares of its frequency and of the way to the next pole, as long
/// as its width has this relative error.
constexpr double most_shift = 3e-3;
constexpr double most_shift_over_distance = 0.1;
constexpr double most_width_error = 0.02;

/// A fit draws a branch cut as a chain of poles, and a rough fit uses fewer, each with more weight.
constexpr double rough_tolerance = 1e-5;
constexpr double most_rough_change = 0.12;

/// Of the height of its peak over the usual size of the signals.
constexpr double least_strength = 1e-4;
constexpr double least_quality = 1;

/// An unsettled pole is reported from this Q on, if the fits agree this well on its residue, and
/// if it adds this share to the nearest samples. Broader ones are lost in their background.
constexpr double least_doubted_quality = 20;
constexpr double most_doubted_change = 0.5;
constexpr double least_doubted_trace = 1e-4;

/// A stretch of the band is split if its rough fit needs more poles, unless it has too few samples.
constexpr std::size_t most_rough_poles = 22;
constexpr std::size_t least_samples_to_split = 100;

struct Sample
{
  double omega;
  std::vector<Complex> values;
};

/// In ascending order.
std::vector<Sample>
samples_of(const Table &signals)
{
  std::vector<Sample> samples;
  for (const std::vector<double> &row : signals.rows)
    {
      samples.push_back({2 * pi / row[0], {}});
      for (std::size_t j = 2; j + 1 < row.size(); j += 2)
        samples.back().values.emplace_back(row[j], row[j + 1]);
    }
  std::sort(samples.begin(), samples.end(),
            [](const Sample &a, const Sample &b) { return a.omega < b.omega; });
  return samples;
}

std::vector<Sample>
within(const std::vector<Sample> &all, const Band &band)
{
  std::vector<Sample> some;
  std::copy_if(all.begin(), all.end(), std::back_inserter(some),
               [&](const Sample &sample) { return band.holds(sample.omega); });
  return some;
}

double
length_of(const std::vector<Complex> &values)
{
  double sum = 0;
  for (const Complex value : values)
    sum += std::norm(value);
  return std::sqrt(sum);
}

struct FittedPole
{
  double
  half_width() const
  {
    return -place.imag();
  }

  bool
  has_weight_of(const FittedPole &other, const double tolerance) const
  {
    return std::abs(weight - other.weight) < tolerance * weight;
  }

  Complex place = std::numeric_limits<double>::infinity();

  /// Of each signal, and their length over the usual size of the signals.
  std::vector<Complex> residues = {};
  double weight = 0;
};

/// The poles that matter in every @p stride th sample.
class PoleFit
{
public:
  PoleFit(const std::vector<Sample> &samples,
          const std::size_t first,
          const std::size_t stride,
          const double tolerance = fit_tolerance)
  {
    // A sample that hits a sharp peak must not hide the rest.
    constexpr double usual_rank = 0.9;
    std::vector<double> sizes;
    sizes.reserve(samples.size());
    for (const Sample &sample : samples)
      sizes.push_back(length_of(sample.values));
    std::sort(sizes.begin(), sizes.end());
    const double usual = sizes[static_cast<std::size_t>(usual_rank * sizes.size())];
    if (!(usual > 0))
      return;

    std::vector<double> frequencies;
    std::vector<std::vector<Complex>> values;
    for (std::size_t i = first; i < samples.size(); i += stride)
      {
        frequencies.push_back(samples[i].omega);
        values.push_back(samples[i].values);
      }
    const Barycentric fit = Barycentric::fit(frequencies, values, tolerance * usual / sizes.back());
    order = fit.points.size() - 1;
    for (const Complex pole : fit.poles())
      {
        const std::vector<Complex> shares = fit.residue_shares(pole);
        std::vector<Complex> residues(values[0].size());
        for (std::size_t s = 0; s < residues.size(); ++s)
          for (std::size_t j = 0; j < shares.size(); ++j)
            residues[s] += shares[j] * values[fit.numbers[j]][s];
        if (const double weight = length_of(residues) / usual;
            weight > least_strength * std::abs(pole.imag()))
          poles.push_back({pole, residues, weight});
      }
  }

  /// But for the pole itself. It is infinitely far if there is none.
  FittedPole
  nearest_to(const FittedPole &pole) const
  {
    FittedPole nearest;
    for (const FittedPole &other : poles)
      if (&other != &pole &&
          std::abs(other.place - pole.place) < std::abs(nearest.place - pole.place))
        nearest = other;
    return nearest;
  }

  /// The sum of the residues close to a pole.
  std::vector<Complex>
  residues_near(const FittedPole &pole) const
  {
    std::vector<Complex> sums(pole.residues.size());
    for (const FittedPole &other : poles)
      if (std::abs(other.place - pole.place) < most_rough_change * pole.half_width())
        std::transform(sums.begin(), sums.end(), other.residues.begin(), sums.begin(),
                       std::plus<>());
    return sums;
  }

  std::vector<FittedPole> poles;
  std::size_t order = 0;
};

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

/// Fits the band in stretches, and sorts their poles into the trusted and the doubted.
class Search
{
public:
  Search(const Problem &problem,
         const Table &signals,
         const Table &coarser_signals,
         const double error_over_change)
    : problem(problem)
    , samples(samples_of(signals))
    , coarser_samples(samples_of(coarser_signals))
    , error_over_change(error_over_change)
  {
    search(*problem.band);
  }

  std::vector<Resonance> trusted;
  std::vector<Resonance> doubted;

  /// Where there are more poles than the samples can tell apart.
  std::vector<Band> crowded;
  std::vector<double> wanted;

private:
  void
  search(const Band &stretch)
  {
    const double margin = (stretch.highest - stretch.lowest) / 8;
    const Band wider = {stretch.lowest - margin, stretch.highest + margin};
    const std::vector<Sample> own = within(samples, wider);
    const PoleFit rough(own, 0, 1, rough_tolerance);
    const std::vector<Sample> coarser = within(coarser_samples, wider);
    if (rough.order > most_rough_poles && own.size() >= least_samples_to_split &&
        coarser.size() >= least_samples_to_split / 2)
      {
        const double middle = (stretch.lowest + stretch.highest) / 2;
        search({stretch.lowest, middle});
        search({middle, stretch.highest});
        return;
      }
    if (rough.order > 3 * most_rough_poles / 2)
      {
        crowded.push_back(stretch);
        for (std::size_t i = 1; i < own.size(); ++i)
          if (const double omega = (own[i - 1].omega + own[i].omega) / 2; stretch.holds(omega))
            wanted.push_back(omega);
      }

    const Fits fits = {{own, 0, 1}, {own, 0, 2}, {own, 1, 2}, {coarser, 0, 1}, rough};
    const double spacing =
      (own.back().omega - own.front().omega) / static_cast<double>(own.size() - 1);
    for (const FittedPole &pole : fits.whole.poles)
      if (stretch.holds(pole.place.real()) &&
          pole.place.real() > 2 * least_quality * std::abs(pole.half_width()))
        judge(pole, fits, spacing);
  }

  struct Fits
  {
    PoleFit whole;
    PoleFit even;
    PoleFit odd;
    PoleFit coarser;
    PoleFit rough;
  };

  void
  judge(const FittedPole &pole, const Fits &fits, const double spacing)
  {
    const double omega = pole.place.real();
    const double half_width = pole.half_width();
    const auto distance = [&](const FittedPole &other) {
      return std::abs(other.place - pole.place);
    };
    const FittedPole even = fits.even.nearest_to(pole);
    const FittedPole odd = fits.odd.nearest_to(pole);
    const FittedPole before = fits.coarser.nearest_to(pole);
    const double by_fit = std::max(distance(even), distance(odd));
    const double error = by_fit + error_over_change * distance(before);

    const bool is_same_mode =
      distance(before) < std::min(most_shift * omega,
                                  most_shift_over_distance * distance(fits.whole.nearest_to(pole)));
    const bool keeps_width =
      is_same_mode && pole.has_weight_of(before, most_rough_change) &&
      by_fit + error_over_change * std::abs(before.half_width() - half_width) <
        most_width_error * half_width;

    std::vector<Complex> change = fits.whole.residues_near(pole);
    const double weight = length_of(change);
    std::transform(change.begin(), change.end(), fits.rough.residues_near(pole).begin(),
                   change.begin(), std::minus<>());
    const bool is_sharp = half_width < most_drift * spacing;
    const bool keeps_weight =
      is_sharp ? pole.has_weight_of(fits.rough.nearest_to(pole), most_rough_change) ||
                   pole.weight < rough_tolerance * spacing
               : length_of(change) < most_rough_change * weight;
    const bool is_of_cut = lies_on_branch_cut(pole);
    if ((error < most_drift * half_width || keeps_width) && keeps_weight &&
        !(is_sharp && is_of_cut))
      return trusted.push_back({pole.place, error});

    const double reach = std::max(std::abs(half_width), spacing);
    const auto sees = [&](const FittedPole &other) {
      return distance(other) < most_rough_change * reach &&
             pole.has_weight_of(other, most_doubted_change);
    };
    if (is_of_cut || omega < 2 * least_doubted_quality * std::abs(half_width) ||
        pole.weight < least_doubted_trace * reach || !(sees(even) || sees(odd)) ||
        !sees(fits.rough.nearest_to(pole)))
      return;
    doubted.push_back({pole.place, error});
    constexpr double closest_share = 1e-3;
    for (double step = std::max(std::abs(half_width), closest_share * spacing); step < spacing;
         step *= 2)
      for (const double near : {omega - step, omega + step})
        if (problem.band->holds(near))
          wanted.push_back(near);
  }

  /// A fit draws the cut of a Rayleigh anomaly straight down from it.
  bool
  lies_on_branch_cut(const FittedPole &pole) const
  {
    const Scene &scene = problem.scene;
    if (!problem.wave() || scene.bodies.empty() || scene.has_lone_bodies())
      return false;
    const double reach = 3 * std::abs(pole.half_width()) + 1e-6 * pole.place.real();
    const auto n_orders = [&](const double omega) {
      std::size_t n = 0;
      for (const Side side : {Side::front, Side::back})
        n += travelling_orders(scene, *problem.wave(), side, omega).size();
      return n;
    };
    return n_orders(std::max(pole.place.real() - reach, reach)) !=
           n_orders(pole.place.real() + reach);
  }

  const Problem &problem;
  std::vector<Sample> samples;
  std::vector<Sample> coarser_samples;
  double error_over_change;
};

std::string
describe_doubts(const Problem &problem, const Search &search)
{
  constexpr std::size_t most_named = 8;
  const auto format = [&](const double omega) {
    return format_quantity(omega, Quantity::frequency, problem.is_dimensionless, 6);
  };
  std::vector<std::string> places;
  for (const auto &[pole, error] : search.doubted)
    places.push_back("near " + format(pole.real()) +
                     (-pole.imag() > error
                        ? " with a Q of about " + rounded(pole.real() / (-2 * pole.imag()), 2)
                        : ""));
  for (const Band &band : search.crowded)
    places.push_back("many from " + format(band.highest) + " to " + format(band.lowest));
  if (places.size() > most_named)
    {
      places[most_named] = "and " + std::to_string(places.size() - most_named) + " more";
      places.resize(most_named + 1);
    }
  return places.empty()
           ? ""
           : "resonances.csv leaves out poles that were seen but did not settle: " +
               join(places, "; ") + ". Narrow the band around them, or lower Scheme/Accuracy.";
}
} // namespace

Resonances::Resonances(const Problem &problem,
                       const Table &signals,
                       const Table &coarser,
                       const double error_over_change)
  : table{{"energy_eV", "width_eV", "wavelength_nm", "Q", "error_eV"}, {}}
{
  Search search(problem, signals, coarser, error_over_change);
  std::vector<Resonance> &found = search.trusted;
  std::sort(found.begin(), found.end(),
            [](const auto &a, const auto &b) { return a.pole.real() < b.pole.real(); });
  const double unit = problem.is_dimensionless ? 1 : Units::eV;
  for (const Resonance &each : found)
    if (std::none_of(found.begin(), found.end(),
                     [&](const Resonance &other) { return each.is_echo_of(other); }))
      {
        const double width = -2 * each.pole.imag();
        table.rows.push_back({each.pole.real() / unit, width / unit, 2 * pi / each.pole.real(),
                              each.pole.real() / width, each.error / unit});
      }
  doubts = describe_doubts(problem, search);
  wanted = std::move(search.wanted);
}
} // namespace Polariton::internal
