#include "material/fit_basis.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace Polariton::internal::Fitting
{
namespace
{
/// No resonance or damping rate exceeds this multiple of the highest sample frequency.
constexpr double fastest_rate = 10;

/// Below this fraction of the lowest sample frequency, a pole acts like one at zero.
constexpr double slowest_rate = 0.01;

/// An undamped resonance stays this factor away from the band.
constexpr double clearance = 1.1;

/// A line in the band is at least this many gaps between samples wide at half its height.
constexpr double gaps_per_line = 1.5;

/// The width is linear in relative dampings below this, so that it can reach zero.
constexpr double linear_width = 0.01;

/// Points from @p first to @p last with a constant ratio, which is at most @p ratio if @p most
/// intervals allow it.
std::vector<double>
geometric_grid(const double first, const double last, const double ratio, const int most)
{
  const int n =
    std::clamp(static_cast<int>(std::ceil(std::log(last / first) / std::log(ratio))), 1, most);
  std::vector<double> grid(n + 1);
  for (int i = 0; i <= n; ++i)
    grid[i] = first * std::pow(last / first, static_cast<double>(i) / n);
  return grid;
}

/// Several times faster than complex division, whose guards against overflow are not needed here.
std::complex<double>
reciprocal(const double real, const double imaginary)
{
  return std::complex<double>(real, -imaginary) / (real * real + imaginary * imaginary);
}
} // namespace

unsigned int
Term::n_strengths() const
{
  return kind == Kind::critical_point ? 2 : 1;
}

std::array<std::complex<double>, 2>
Shape::operator()(const double omega) const
{
  const double square = resonance * resonance;
  switch (kind)
    {
      case Kind::conductivity:
        return {{{0, 1 / omega}, 0}};
      case Kind::debye:
        return {{damping * reciprocal(damping, -omega), 0}};
      case Kind::drude:
        return {{reciprocal(-omega * omega, -damping * omega), 0}};
      case Kind::lorentz:
        return {{square * reciprocal(square - omega * omega, -damping * omega), 0}};
      case Kind::critical_point:
        break;
    }
  // The strengths are A cos(phase) and A sin(phase).
  const std::complex<double> common =
    2 * resonance * reciprocal(square + damping * damping / 4 - omega * omega, -damping * omega);
  return {{resonance * common, std::complex<double>(-damping / 2, omega) * common}};
}

Basis::Basis(std::vector<double> frequencies, const bool lossless)
  : frequencies(std::move(frequencies))
  , lossless(lossless)
{
}

double
Basis::least_damping(const Kind kind, const double resonance) const
{
  if (lossless)
    return 0;

  // Interpolate between the samples and fade outside them, to be continuous in the resonance.
  const std::size_t last = frequencies.size() - 1;
  const auto at_sample = [&](const std::size_t i) {
    return gaps_per_line * std::max(frequencies[std::min(i + 1, last)] - frequencies[i],
                                    frequencies[i] - frequencies[i > 0 ? i - 1 : 0]);
  };
  const auto fade = [](const double ratio) {
    return std::max(0., (clearance - ratio) / (clearance - 1));
  };

  // An undamped critical point has gain on one side of its resonance, whatever is added to it.
  const double least = kind == Kind::critical_point ? 0.002 * resonance : 0;
  if (resonance <= frequencies.front())
    return std::max(least, at_sample(0) * fade(frequencies.front() / resonance));
  if (resonance >= frequencies.back())
    return std::max(least, at_sample(last) * fade(resonance / frequencies.back()));

  const std::size_t i =
    std::upper_bound(frequencies.begin(), frequencies.end(), resonance) - frequencies.begin();
  const double share = (resonance - frequencies[i - 1]) / (frequencies[i] - frequencies[i - 1]);
  return std::max(least, (1 - share) * at_sample(i - 1) + share * at_sample(i));
}

Shape
Basis::shape(const Term &term) const
{
  const double rate = std::exp(term.coordinates[position]);
  const double excess = linear_width * std::sinh(term.coordinates[width]);
  switch (term.kind)
    {
      case Kind::conductivity:
        return {term.kind, 0, 0};
      case Kind::debye:
        return {term.kind, 0, rate};
      case Kind::drude:
        return {term.kind, 0, excess * frequencies.front()};
      default:
        return {term.kind, rate,
                std::min(fastest_rate, least_damping(term.kind, rate) + excess * rate)};
    }
}

std::vector<Coordinate>
Basis::free_coordinates(const Kind kind) const
{
  std::vector<Coordinate> free;
  if (kind != Kind::conductivity && kind != Kind::drude)
    free.push_back(position);
  if (kind != Kind::conductivity && kind != Kind::debye && !lossless)
    free.push_back(width);
  return free;
}

std::array<double, 2>
Basis::bounds(const Term &term, const Coordinate coordinate) const
{
  const double lowest = frequencies.front();
  if (coordinate == width)
    {
      const double scale = term.kind == Kind::drude ? lowest : std::exp(term.coordinates[position]);
      return {{0, lossless ? 0 : std::asinh(fastest_rate / (linear_width * scale))}};
    }

  // Far below the band, a resonance imitates a Drude term with a huge strength, and rings.
  if (term.kind == Kind::critical_point)
    return {{std::log(lowest / 3), std::log(fastest_rate)}};
  if (term.kind == Kind::lorentz && !lossless)
    return {{std::log(lowest / 10), std::log(fastest_rate)}};
  if (term.kind == Kind::debye)
    return {{std::log(slowest_rate * lowest), std::log(fastest_rate)}};

  // An undamped resonance stays on its side of the band.
  if (term.coordinates[position] > std::log(lowest) / 2)
    return {{std::log(clearance), std::log(fastest_rate)}};
  return {{std::log(slowest_rate * lowest), std::log(lowest / clearance)}};
}

Term
Basis::nearest_term(const Shape &target) const
{
  Term term{target.kind, {}, {}};
  const auto place = [&](const Coordinate coordinate, const double value) {
    term.coordinates[coordinate] = value;
    const auto [least, greatest] = bounds(term, coordinate);
    term.coordinates[coordinate] = std::clamp(value, least, greatest);
  };

  if (target.kind == Kind::debye)
    place(position, std::log(target.damping));
  else if (target.kind == Kind::drude)
    place(width, std::asinh(target.damping / (linear_width * frequencies.front())));
  else if (target.kind != Kind::conductivity)
    {
      place(position, std::log(target.resonance));
      const Shape narrowest = shape(term);
      place(width, std::asinh((target.damping - narrowest.damping) /
                              (linear_width * narrowest.resonance)));
    }
  return term;
}

std::vector<Term>
Basis::seeds(const double focus) const
{
  const double lowest = frequencies.front();
  std::vector<Shape> shapes = {{Kind::drude, 0, 0.03 * lowest}};
  for (const double resonance : {lowest / 4, lowest / 1.3, 1.2, 1.8, 4.})
    shapes.push_back({Kind::lorentz, resonance, 0});

  if (!lossless)
    {
      shapes.push_back({Kind::conductivity, 0, 0});
      shapes.push_back({Kind::drude, 0, lowest});
      for (const double rate : geometric_grid(lowest / 2, 3, 3, 12))
        shapes.push_back({Kind::debye, 0, rate});
      for (const Kind kind : {Kind::lorentz, Kind::critical_point})
        {
          for (const double resonance : geometric_grid(lowest / 1.5, 1.6, 1.2, 12))
            for (const double breadth : {0.1, 0.6})
              shapes.push_back({kind, resonance, breadth * resonance});
          for (const double breadth : {0.01, 0.05, 0.2})
            shapes.push_back({kind, focus, breadth * focus});

          // An edge at an end of the band is the flank of a line beyond it.
          for (const double distance : {0.003, 0.01, 0.03, 0.1})
            {
              const double resonance =
                focus * focus > lowest ? 1 + distance : lowest / (1 + distance);
              shapes.push_back({kind, resonance, distance * resonance});
            }
        }
    }

  std::vector<Term> terms(shapes.size());
  std::transform(shapes.begin(), shapes.end(), terms.begin(),
                 [this](const Shape &target) { return nearest_term(target); });
  return terms;
}

std::vector<Term>
Basis::substitutes(const Term &term) const
{
  const auto [kind, resonance, damping] = shape(term);
  const double lowest = frequencies.front();

  std::vector<Term> terms;
  const auto offer = [&](const Shape &target) {
    if (target.kind != term.kind && (!lossless || target.kind == Kind::drude))
      terms.push_back(nearest_term(target));
  };
  if (resonance < lowest)
    {
      offer({Kind::drude, 0, damping});
      offer({Kind::conductivity, 0, 0});
    }
  if (resonance > 0)
    {
      offer({Kind::lorentz, resonance, damping});
      offer({Kind::critical_point, resonance, damping});
    }
  // An overdamped oscillator relaxes at the rate resonance^2 / damping.
  if (resonance > 0 && damping > resonance)
    offer({Kind::debye, 0, kind == Kind::lorentz ? resonance * resonance / damping : damping / 2});
  if (kind == Kind::debye)
    offer({Kind::critical_point, damping, 2 * damping});
  return terms;
}

std::vector<double>
Basis::loss_grid(const std::vector<Term> &terms) const
{
  const double lowest = frequencies.front();
  std::vector<double> grid = geometric_grid(lowest / 3, 3, 1.08, 80);
  for (const double factor : {4., 5., 7., 10., 14., 20., 40., 100., 1e3, 1e5})
    grid.insert(grid.end(), {lowest / factor, factor});

  for (const Term &term : terms)
    if (const auto [kind, resonance, damping] = shape(term); kind == Kind::critical_point)
      for (const double offset : {0.1, 0.3, 0.55, 0.9, 1.5, 2.5, 4., 8., 16., 40.})
        for (const double omega : {resonance - offset * damping, resonance + offset * damping})
          if (omega > 0)
            grid.push_back(omega);
  std::sort(grid.begin(), grid.end());
  return grid;
}

void
Basis::add_to(Material &material, const Term &term, const double unit) const
{
  const auto [kind, resonance, damping] = shape(term);
  const auto [first, second] = term.strengths;
  switch (kind)
    {
      case Kind::conductivity:
        material.conductivity += first * unit;
        break;
      case Kind::debye:
        material.debye_terms.push_back({first, 1 / (damping * unit)});
        break;
      case Kind::drude:
        material.drude_terms.push_back({std::sqrt(first) * unit, damping * unit});
        break;
      case Kind::lorentz:
        material.lorentz_terms.push_back({first, resonance * unit, damping * unit});
        break;
      case Kind::critical_point:
        material.critical_point_terms.push_back({std::hypot(first, second), resonance * unit,
                                                 damping / 2 * unit, std::atan2(second, first)});
        break;
    }
}
} // namespace Polariton::internal::Fitting
