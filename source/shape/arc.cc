#include "shape/arc.h"

#include <algorithm>
#include <utility>

namespace Polariton::internal
{
namespace
{
/// Steps in t for differences: the first derivative is good to 1e-9, and the second to 1e-4.
constexpr double small_step = 2e-6;
constexpr double large_step = 2e-4;

/// In radians, between two sides of the polygon that guides the search for a foot.
constexpr double greatest_knot_turn = 0.3;
constexpr int most_knot_halvings = 24;

/// How far along a side its nearest place to @p point lies, from 0 to 1.
double
nearest_share(const Complex point, const Complex from, const Complex side)
{
  return std::clamp(dot(point - from, side) / (std::norm(side) + 1e-300), 0., 1.);
}

double
distance_square(const Complex point, const Complex from, const Complex to)
{
  const Complex side = to - from;
  const double share = nearest_share(point, from, side);
  return std::norm(from + share * side - point);
}
} // namespace

void
Bounds::include(const Complex point)
{
  lower = {std::min(lower.real(), point.real()), std::min(lower.imag(), point.imag())};
  upper = {std::max(upper.real(), point.real()), std::max(upper.imag(), point.imag())};
}

void
Bounds::include(const Bounds &other)
{
  if (other.lower.real() > other.upper.real())
    return;
  include(other.lower);
  include(other.upper);
}

double
Bounds::distance(const Complex point) const
{
  const Complex below = lower - point;
  const Complex above = point - upper;
  return std::sqrt(square(std::max({below.real(), above.real(), 0.})) +
                   square(std::max({below.imag(), above.imag(), 0.})));
}

bool
Bounds::overlaps(const Bounds &other, const double margin) const
{
  const Complex a = other.lower - upper;
  const Complex b = lower - other.upper;
  return std::max({a.real(), a.imag(), b.real(), b.imag()}) <= margin;
}

Arc
Arc::line(const Complex from, const Complex to)
{
  Arc arc;
  arc.origin = from;
  arc.arm = to - from;
  arc.tabulate(1);
  return arc;
}

Arc
Arc::circle(const Complex centre, const Complex arm, const double turn)
{
  Arc arc;
  arc.origin = centre;
  arc.arm = arm;
  arc.turn = turn;
  arc.is_closed = std::abs(turn) > 2 * pi - 1e-12;
  arc.tabulate(4 * static_cast<int>(std::ceil(std::abs(turn) * 8 / pi)));
  arc.length = std::abs(arm * turn);
  return arc;
}

Arc::Arc(std::function<Complex(double)> point, const bool is_closed, const int n_samples)
  : is_closed(is_closed)
  , general(std::make_shared<const std::function<Complex(double)>>(std::move(point)))
{
  tabulate(n_samples);
  place_knots();
}

void
Arc::place_knots()
{
  for (std::size_t i = 0; i < samples.size(); ++i)
    knots.push_back({static_cast<double>(i) / static_cast<double>(samples.size() - 1), samples[i]});
  for (int halving = 0; halving < most_knot_halvings; ++halving)
    {
      const std::size_t n = knots.size() - 1;
      const auto side = [&](const std::size_t i) { return knots[i + 1].place - knots[i].place; };
      const auto is_sharp = [&](const std::size_t knot) {
        const Complex bend = side(knot % n) * std::conj(side((knot + n - 1) % n));
        return (is_closed || knot % n != 0) &&
               std::abs(bend.imag()) >= greatest_knot_turn * bend.real();
      };
      std::vector<Knot> finer;
      for (std::size_t i = 0; i <= n; ++i)
        {
          finer.push_back(knots[i]);
          if (i < n && std::abs(side(i)) > 1e-12 * length && (is_sharp(i) || is_sharp(i + 1)))
            {
              const double t = (knots[i].t + knots[i + 1].t) / 2;
              finer.push_back({t, (*this)(t)});
              bounds.include(finer.back().place);
            }
        }
      if (finer.size() == knots.size())
        return;
      knots = std::move(finer);
    }
}

void
Arc::tabulate(const int n_samples)
{
  for (int i = 0; i <= n_samples; ++i)
    {
      samples.push_back((*this)(1. * i / n_samples));
      bounds.include(samples.back());
      length += i > 0 ? std::abs(samples[i] - samples[i - 1]) : 0;
    }
}

Complex
Arc::operator()(const double t) const
{
  if (general)
    return (*general)(t);
  return origin + arm * (turn == 0 ? Complex(t) : std::polar(1., turn * t));
}

Complex
Arc::tangent(const double t) const
{
  if (!general)
    return turn == 0 ? arm : Complex(0, turn) * ((*this)(t)-origin);
  const double middle = is_closed ? t : std::clamp(t, small_step, 1 - small_step);
  return ((*this)(middle + small_step) - (*this)(middle - small_step)) / (2 * small_step);
}

Complex
Arc::normal(const double t) const
{
  const Complex along = tangent(t);
  return Complex(along.imag(), -along.real()) / std::max(std::sqrt(std::norm(along)), 1e-300);
}

double
Arc::curvature(const double t) const
{
  if (!general)
    return turn == 0 ? 0 : std::copysign(1 / std::abs(arm), turn);
  const double middle = is_closed ? t : std::clamp(t, large_step, 1 - large_step);
  const Complex before = (*this)(middle) - (*this)(middle - large_step);
  const Complex after = (*this)(middle + large_step) - (*this)(middle);
  return 2 * std::arg(after / before) / std::abs(before + after);
}

double
Arc::foot_between(const Complex point, double low, double high, double t) const
{
  // The slip is positive while the point is ahead. The secant method finds its zero, and a step
  // that would leave the bracket halves that instead.
  constexpr int most_steps = 40;
  const double resolution = 1e-8 * (high - low);
  const Complex along = tangent(t);
  double slip = dot(point - (*this)(t), along);
  double change = slip / std::norm(along);
  for (int step = 0; step < most_steps && slip != 0; ++step)
    {
      (slip > 0 ? low : high) = t;
      if (high - low < resolution)
        break;
      if (step > 0 && std::abs(change) < resolution)
        return std::clamp(t + change, low, high);
      const double next = t + change > low && t + change < high ? t + change : (low + high) / 2;
      const double new_slip = dot(point - (*this)(next), tangent(next));
      change = new_slip * (next - t) / (slip - new_slip);
      t = next;
      slip = new_slip;
    }
  return t;
}

double
Arc::general_foot(const Complex point) const
{
  // A thin body has a near side on each of its faces, so every local minimum gets its chance.
  const auto n = static_cast<int>(knots.size()) - 1;
  std::vector<double> distances(n);
  for (int i = 0; i < n; ++i)
    distances[i] = distance_square(point, knots[i].place, knots[i + 1].place);
  const double least = std::sqrt(*std::min_element(distances.begin(), distances.end()));
  const auto side_at = [&](const int i) {
    return is_closed ? (i + n) % n : std::clamp(i, 0, n - 1);
  };
  const auto t_at = [&](const int i) {
    return is_closed ? knots[(i + n) % n].t + std::floor(1. * i / n) : knots[std::clamp(i, 0, n)].t;
  };

  std::pair<double, double> best = {std::numeric_limits<double>::infinity(), 0};
  const auto offer = [&](const double t) {
    best = std::min(best, {std::norm(point - (*this)(t)), t});
  };
  for (int i = 0; i < n; ++i)
    if (distances[i] <= distances[side_at(i + 1)] && distances[i] <= distances[side_at(i - 1)])
      {
        const Complex side = knots[i + 1].place - knots[i].place;
        if (std::sqrt(distances[i]) > least + greatest_knot_turn * std::abs(side))
          continue;
        const double share = nearest_share(point, knots[i].place, side);
        const double t = foot_between(point, t_at(i - 1), t_at(i + 2),
                                      (1 - share) * t_at(i) + share * t_at(i + 1));
        offer(is_closed ? t - std::floor(t) : t);
      }
  return best.second;
}

Arc::Foot
Arc::foot(const Complex point) const
{
  const auto kept = [&](const double t) { return is_closed ? t : std::clamp(t, 0., 1.); };
  const double t =
    general ? general_foot(point)
    : is_straight()
      ? kept(dot(point - origin, arm) / std::norm(arm))
      : kept(0.5 + std::arg((point - origin) * std::conj((*this)(0.5) - origin)) / turn);
  const Complex away = point - (*this)(t);
  return {t, std::copysign(std::sqrt(std::norm(away)), cross(away, tangent(t)))};
}

Arc
Arc::part(const double from, const double to) const
{
  if (is_straight())
    return line((*this)(from), (*this)(to));
  if (!general)
    return circle(origin, (*this)(from)-origin, turn * (to - from));
  const int n_samples = static_cast<int>(std::abs(to - from) * static_cast<double>(samples.size()));
  return {[whole = general, from, to](const double t) { return (*whole)(from + (to - from) * t); },
          is_closed && std::abs(to - from) == 1, std::max(n_samples, 8)};
}

Arc
Arc::moved(const Complex rotation, const Complex shift) const
{
  if (is_straight())
    return line(rotation * origin + shift, rotation * (origin + arm) + shift);
  if (!general)
    return circle(rotation * origin + shift, rotation * arm, turn);
  return {[=, whole = general](const double t) { return rotation * (*whole)(t) + shift; },
          is_closed, static_cast<int>(samples.size()) - 1};
}

Arc
Arc::offset(const double distance) const
{
  if (is_straight())
    return moved(1, distance * normal(0));
  if (!general)
    return circle(origin, arm + distance * normal(0), turn);
  return {[distance, self = *this](const double t) { return self(t) + distance * self.normal(t); },
          is_closed, static_cast<int>(samples.size()) - 1};
}

Arc
ellipse(const double semi_axis_x, const double semi_axis_y)
{
  if (semi_axis_x == semi_axis_y)
    return Arc::circle(0, semi_axis_x, 2 * pi);
  return {[=](const double t) {
            return Complex(semi_axis_x * std::cos(2 * pi * t), semi_axis_y * std::sin(2 * pi * t));
          },
          true, 256};
}
} // namespace Polariton::internal
