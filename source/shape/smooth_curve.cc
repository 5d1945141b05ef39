#include "shape/smooth_curve.h"

#include <gsl/gsl_fft_complex.h>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
constexpr int n_transformed = 8192;
constexpr int most_modes = 1500;

Complex
normal_to(const Complex tangent)
{
  return Complex(tangent.imag(), -tangent.real()) / std::sqrt(std::norm(tangent));
}

/// Points at nearly equal steps of arclength. An error in the steps leaves them on the curve.
std::vector<Complex>
equally_spaced(const std::function<Complex(double)> &point, double &length)
{
  constexpr int n_chords = 16 * n_transformed;
  std::vector<double> arclength = {0};
  Complex last = point(0);
  for (int i = 1; i <= n_chords; ++i)
    {
      const Complex next = point(1. * i / n_chords);
      arclength.push_back(arclength.back() + std::sqrt(std::norm(next - last)));
      last = next;
    }
  length = arclength.back();

  std::vector<Complex> points;
  for (int i = 0, chord = 0; i < n_transformed; ++i)
    {
      const double target = length * i / n_transformed;
      while (chord + 1 < n_chords && arclength[chord + 1] <= target)
        ++chord;
      const double part = (target - arclength[chord]) / (arclength[chord + 1] - arclength[chord]);
      points.push_back(point((chord + part) / n_chords));
    }
  return points;
}
} // namespace

Curve::Curve(const std::function<Complex(double)> &point,
             const Complex shift,
             const double smoothing)
  : shift(shift)
{
  double length = 0;
  std::vector<Complex> points = equally_spaced(point, length);
  double area = 0;
  double sharpest = 0;
  Complex sharpest_place = points[0];
  for (int i = 0; i < n_transformed; ++i)
    {
      const Complex before = i > 0 ? points[i - 1] : points.back() - shift;
      const Complex after = i + 1 < n_transformed ? points[i + 1] : points[0] + shift;
      area += dot(points[i] * imaginary_unit, after);
      if (const double bend = std::abs(before + after - 2. * points[i]); bend > sharpest)
        {
          sharpest = bend;
          sharpest_place = points[i];
        }
    }
  if (shift == 0. && area < 0)
    std::reverse(points.begin() + 1, points.end());

  for (int i = 0; i < n_transformed; ++i)
    points[i] -= shift * (1. * i / n_transformed);
  gsl_fft_complex_radix2_forward(reinterpret_cast<double *>(points.data()), 1, n_transformed);
  const auto coefficient = [&](const int k) {
    const double kept = std::exp(-std::pow(2 * pi * k * smoothing / length, 4));
    return points[(k + n_transformed) % n_transformed] * (kept / n_transformed);
  };

  int n_modes = n_transformed / 2 - 1;
  const double negligible = 1e-10 * length / (2 * pi);
  while (n_modes > 0 &&
         std::abs(coefficient(n_modes)) + std::abs(coefficient(-n_modes)) < negligible)
    --n_modes;
  if (n_modes > most_modes || !(length > 0))
    {
      corner = sharpest_place;
      return;
    }
  for (int k = -n_modes; k <= n_modes; ++k)
    coefficients.push_back(coefficient(k));
  tabulate();
}

Curve
Curve::placed(const double angle, const Complex centre) const
{
  Curve result = *this;
  for (Complex &coefficient : result.coefficients)
    coefficient *= std::polar(1., angle);
  result.coefficients[coefficients.size() / 2] += centre;
  result.tabulate();
  return result;
}

std::array<Complex, 3>
Curve::derivatives(const double t) const
{
  const std::size_t middle = coefficients.size() / 2;
  std::array<Complex, 3> sums = {{coefficients[middle] + shift * t, shift, 0.}};
  const Complex turn = std::polar(1., 2 * pi * t);
  Complex wave = 1;
  for (std::size_t k = 1; k <= middle; ++k)
    {
      wave *= turn;
      const double rate = 2 * pi * static_cast<double>(k);
      const Complex forward = coefficients[middle + k] * wave;
      const Complex backward = coefficients[middle - k] * std::conj(wave);
      sums[0] += forward + backward;
      sums[1] += Complex(0, rate) * (forward - backward);
      sums[2] -= rate * rate * (forward + backward);
    }
  return sums;
}

void
Curve::tabulate()
{
  const std::size_t n = std::max<std::size_t>(256, 4 * (coefficients.size() / 4 + 1));
  samples.clear();
  for (std::size_t i = 0; i < n; ++i)
    samples.push_back(derivatives(static_cast<double>(i) / static_cast<double>(n)));

  // The reach is the radius of the smallest circle that touches the curve and meets it again.
  reaches = {};
  for (const auto &[position, tangent, bend] : samples)
    {
      const Complex normal = normal_to(tangent);
      const auto offer = [&, place = position](const double radius) {
        Reach &reach = reaches[radius > 0 ? 1 : 0];
        if (std::abs(radius) < reach.distance)
          reach = {std::abs(radius), place};
      };
      offer(std::norm(tangent) / dot(bend, normal));
      for (const auto &other : samples)
        for (int period = shift == 0. ? 0 : -1; period <= (shift == 0. ? 0 : 1); ++period)
          if (const Complex chord = other[0] + shift * (1. * period) - position; chord != 0.)
            offer(std::norm(chord) / (2 * dot(chord, normal)));
    }
}

Complex
Curve::point(const double t, const double r) const
{
  const auto d = derivatives(t);
  return d[0] + r * normal_to(d[1]);
}

std::pair<double, double>
Curve::coordinates(const Complex point) const
{
  const double interval = 1. / static_cast<double>(samples.size());
  const int images = shift == 0. ? 0 : 1;
  const double own_period =
    images * (shift == 0. ? 0 : std::floor(((point - samples[0][0]) / shift).real()));
  double t = 0;
  double least = std::numeric_limits<double>::infinity();
  for (int image = -images; image <= images; ++image)
    {
      const Complex moved = point - (own_period + image) * shift;
      for (std::size_t i = 0; i < samples.size(); ++i)
        if (const double distance = square(moved.real() - samples[i][0].real()) +
                                    square(moved.imag() - samples[i][0].imag());
            distance < least)
          {
            least = distance;
            t = own_period + image + static_cast<double>(i) * interval;
          }
    }

  // Newton's method, kept from jumping where the nearest point is not unique.
  for (int iteration = 0;; ++iteration)
    {
      const auto [position, tangent, bend] = derivatives(t);
      const Complex away = point - position;
      const double slope =
        std::max(std::norm(tangent) - dot(away, bend), 0.01 * std::norm(tangent));
      const double change = std::clamp(dot(away, tangent) / slope, -interval, interval);
      if (std::abs(change) < 1e-14 || iteration == 8)
        return {t, std::copysign(std::abs(away), dot(away, normal_to(tangent)))};
      t += change;
    }
}

std::pair<double, double>
Curve::speed_range(const double r) const
{
  std::pair<double, double> range(std::numeric_limits<double>::infinity(), 0);
  for (const auto &[position, tangent, bend] : samples)
    {
      const double speed =
        std::abs(tangent) - r * dot(bend, normal_to(tangent)) / std::abs(tangent);
      range = {std::min(range.first, speed), std::max(range.second, speed)};
    }
  return range;
}

std::vector<Complex>
Curve::outline(const double r) const
{
  std::vector<Complex> points;
  points.reserve(samples.size());
  for (const auto &sample : samples)
    points.push_back(sample[0] + r * normal_to(sample[1]));
  return points;
}

const std::array<Curve::Reach, 2> &
Curve::reach() const
{
  return reaches;
}
} // namespace Polariton::internal
