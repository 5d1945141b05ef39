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

Arc::Foot
Arc::foot(const Complex point) const
{
  const auto kept = [&](const double t) { return is_closed ? t : std::clamp(t, 0., 1.); };
  double t = 0;
  if (is_straight())
    t = kept(dot(point - origin, arm) / std::norm(arm));
  else if (!general)
    t = kept(0.5 + std::arg((point - origin) * std::conj((*this)(0.5) - origin)) / turn);
  else
    {
      const auto is_nearer = [&](const Complex a, const Complex b) {
        return std::norm(a - point) < std::norm(b - point);
      };
      const double interval = 1. / static_cast<double>(samples.size() - 1);
      t =
        interval * static_cast<double>(std::min_element(samples.begin(), samples.end(), is_nearer) -
                                       samples.begin());

      // The secant method on the component of the way to the point along the arc.
      const auto slip = [&](const double s) { return dot(point - (*this)(s), tangent(s)); };
      double value = slip(t);
      double next = kept(t + std::clamp(value / std::norm(tangent(t)), -interval, interval));
      for (int iteration = 0; iteration < 8 && std::abs(next - t) > 1e-9; ++iteration)
        {
          const double new_value = slip(next);
          const double change =
            new_value == value ? 0 : new_value * (next - t) / (value - new_value);
          t = std::exchange(next, kept(next + std::clamp(change, -interval, interval)));
          value = new_value;
        }
      t = is_closed ? next - std::floor(next) : next;
    }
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
