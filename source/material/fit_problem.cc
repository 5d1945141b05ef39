#include "material/fit_problem.h"

#include "material/fit_loss.h"
#include "material/poles.h"

#include <cmath>

namespace Polariton::internal::Fitting
{
namespace
{
/// The misfit of the loss to reach, unless the tolerance is larger. A film's absorptance errs by
/// up to 0.4 times the relative error of the loss, whose peak is two or three times its mean.
constexpr double least_loss_tolerance = 0.01;

/// However small the tolerance is, the loss is not given up to reach it.
constexpr double least_loss_emphasis = 0.03;

/// Strong loss is part of the misfit already, and would otherwise count twice.
constexpr double greatest_loss_emphasis = 0.5;

/// A smaller share of the measured loss is loss only in name.
constexpr double token_loss = 0.01;

/// The share of the measured loss that a model is made to have if it would rather have none.
constexpr double demanded_loss = 0.5;

/// No sample may be missed by more tolerances than this, as a mean hides the end of a wide band.
constexpr double peak_tolerance = 3;

/// Under a ceiling, the loss is at most this multiple of the measured one, with the floor added.
constexpr double loss_ceiling = 4;

/// The penalty on the loss does not tell tangents below this share of the largest apart.
constexpr double loss_penalty_floor = 0.01;

/// Between two samples, the loss is uncertain by at least this share of the sum of their scales.
constexpr double least_loss_doubt = 0.05;

/// A gap between samples that is less than this share of the band needs no guides.
constexpr double narrow_gap = 0.01;

/// The share of the terms' losses that must survive their cancellation, to outlast rounding.
constexpr double passivity_margin = 1e-6;

// The penalties, in units of the misfit or, once that is reached, of the tolerance. They choose
// between models that fit about equally well, however well that is.
constexpr double loss_penalty = 0.25;     ///< for the relative error of Im epsilon
constexpr double wiggle_penalty = 1.5;    ///< for straying from the interpolant between samples
constexpr double strength_penalty = 0.03; ///< for the size of a term relative to epsilon
constexpr double rate_penalty = 0.03;     ///< for a rate relative to the highest frequency

/// Where a function with one minimum between @p low and @p high has it.
template <typename Function>
double
locate_minimum(const Function &function, double low, double high)
{
  for (unsigned int i = 0; i < 30; ++i)
    {
      const double third = std::cbrt(high / low);
      if (function(low * third) < function(high / third))
        high /= third;
      else
        low *= third;
    }
  return std::sqrt(low * high);
}

double
fastest_rate(const Shape &shape)
{
  return std::hypot(shape.resonance, shape.damping);
}

/**
 * Two points in each gap, from the parabolas through its ends and one further sample. Without
 * these, pairs of cancelling resonances fit the noise and swing wide between the samples.
 */
std::vector<Guide>
interpolate(const std::vector<OpticalSample> &samples)
{
  const Vector scales = LossMeasure(samples).scales;
  const double band = std::log(samples.back().omega / samples.front().omega);
  const double weight = wiggle_penalty / std::sqrt(2. * static_cast<double>(samples.size()));
  std::vector<Guide> guides;
  for (std::size_t i = 1; i < samples.size() && samples.size() > 2; ++i)
    {
      const OpticalSample &a = samples[i - 1];
      const OpticalSample &b = samples[i];
      if (std::log(b.omega / a.omega) < narrow_gap * band)
        continue;
      const auto slope = [](const OpticalSample &p, const OpticalSample &q) {
        return (q.epsilon - p.epsilon) / (q.omega - p.omega);
      };
      const auto bulge = [&](const OpticalSample &c) {
        return (slope(a, b) - slope(b, c)) / (c.omega - a.omega) * std::norm(b.omega - a.omega) /
               4.;
      };
      const std::complex<double> left = bulge(samples[i > 1 ? i - 2 : i + 1]);
      const std::complex<double> right = bulge(samples[i + 1 < samples.size() ? i + 1 : i - 2]);

      // Where the data curve strongly, the interpolant deserves less trust.
      const double doubt =
        (std::abs(left) + std::abs(right)) / 2 + 0.01 * (magnitude(a) + magnitude(b));
      const double loss_doubt = (std::abs(left.imag()) + std::abs(right.imag())) / 2 +
                                least_loss_doubt * (scales[i - 1] + scales[i]);
      // A repeated frequency defines no parabola.
      if (!std::isfinite(doubt))
        continue;
      for (const double t : {0.3, 0.7})
        guides.push_back({((1 - t) * a.omega + t * b.omega) / samples.back().omega,
                          (1 - t) * a.epsilon + t * b.epsilon + 2 * t * (1 - t) * (left + right),
                          weight / doubt, weight / std::min(doubt, loss_doubt)});
    }
  return guides;
}
} // namespace

Problem::Problem(const std::vector<OpticalSample> &samples, const double tolerance)
  : tolerance(tolerance)
  , loss_tolerance(std::clamp(2 * tolerance, least_loss_tolerance, loss_misfit_limit / 2))
  , lossless(largest_tangent(samples) == 0)
  , basis(frequencies(samples), lossless)
  , unit(samples.back().omega)
  , loss_emphasis(
      std::clamp(tolerance / loss_tolerance, least_loss_emphasis, greatest_loss_emphasis))
  , points(weigh(samples))
  , guides(lossless ? std::vector<Guide>() : interpolate(samples))
  , peak_tangent(largest_tangent(samples))
{
}

std::size_t
Problem::n_parameters(const Model &model) const
{
  std::size_t n = 1;
  for (const Term &term : model.terms)
    n += term.n_strengths() + basis.free_coordinates(term.kind).size();
  return n;
}

bool
Problem::determines(const Model &model) const
{
  return n_parameters(model) <= std::max<std::size_t>(3, (lossless ? 1 : 2) * points.size());
}

bool
Problem::keeps_loss(const Model &model) const
{
  Linearization linear(basis, model, false);
  return lossless || std::any_of(points.begin(), points.end(), [&](const Point &point) {
           return point.epsilon.imag() > 0 &&
                  linear.epsilon(point.omega).imag() > token_loss * point.epsilon.imag();
         });
}

bool
Problem::is_accurate(const Model &model) const
{
  return model.misfit <= tolerance && model.loss_misfit <= loss_tolerance &&
         model.peak_misfit <= peak_tolerance * tolerance;
}

Problem
Problem::with_ceiling(const double floor) const
{
  Problem result = *this;
  result.ceiling_floor = floor * peak_tangent;
  return result;
}

Problem
Problem::demanding_loss() const
{
  Problem result = *this;
  result.lossy_sample = *std::max_element(
    points.begin(), points.end(), [](const Point &a, const Point &b) { return loss(a) < loss(b); });
  return result;
}

Problem
Problem::with_loss_emphasis(const double factor) const
{
  Problem result = *this;
  result.loss_emphasis *= factor;
  return result;
}

double
Problem::score(const Model &model) const
{
  return model.cost(scale(model)) * std::pow(1.03, n_parameters(model));
}

double
Problem::worst_frequency(const Model &model) const
{
  Linearization linear(basis, model, false);
  std::pair<double, double> worst{0, 1};
  for (const Point &point : points)
    {
      const std::complex<double> epsilon = linear.epsilon(point.omega);
      const double error =
        std::hypot(point.weight * std::abs(epsilon - point.epsilon),
                   loss_emphasis * point.loss_weight * (epsilon.imag() - loss(point)));
      worst = std::max(worst, {error, point.omega});
    }
  return worst.second;
}

Model
Problem::with_best_strengths(Model model) const
{
  Linearization linear(basis, model, false);
  const auto solution =
    solve_constrained(equations(linear, scale(model)), inequalities(linear, model));
  if (!solution)
    {
      model.discard();
      return model;
    }

  auto value = solution->begin();
  model.permittivity = std::max(1., *value++);
  for (Term &term : model.terms)
    if (term.kind == Kind::critical_point)
      term.strengths = {{*value++, *value++}};
    else
      term.strengths = {{std::max(0., *value++), 0}};
  assess(model);
  return model;
}

Model
Problem::refined(Model model, const unsigned int n_steps) const
{
  double restraint = 1;
  for (unsigned int i = 0; i < n_steps && restraint < 1e3 && model.misfit < infinity; ++i)
    {
      Model trial = stepped(model, restraint);
      const double ratio = trial.cost(scale(model)) / model.cost(scale(model));
      if (ratio < 1)
        {
          model = std::move(trial);
          if (ratio > 0.9995 && restraint <= 1)
            break;
        }
      restraint *= ratio < 1 ? 0.5 : 3;
    }
  return model;
}

Model
Problem::made_passive(Model model) const
{
  for (unsigned int round = 0; round < 30 && model.misfit < infinity; ++round)
    {
      const Vector gaining = find_dips(model);
      if (gaining.empty())
        return model;
      model.watched.insert(model.watched.end(), gaining.begin(), gaining.end());
      model = with_best_strengths(std::move(model));
    }
  model.discard();
  return model;
}

Material
Problem::material(const Model &model) const
{
  Material result;
  result.name = "fitted";
  result.permittivity = model.permittivity;
  for (const Term &term : model.terms)
    if (term.strengths[0] != 0 || term.strengths[1] != 0)
      basis.add_to(result, term, unit);
  return result;
}

std::vector<Problem::Point>
Problem::weigh(const std::vector<OpticalSample> &samples)
{
  const double largest = largest_tangent(samples);
  const double penalty_floor = loss_penalty_floor * std::max(largest, 1e-15);
  const LossMeasure measure(samples);
  const double mean = 1 / std::sqrt(static_cast<double>(samples.size()));
  std::vector<Point> points;
  points.reserve(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i)
    {
      const OpticalSample &sample = samples[i];
      const double size = magnitude(sample);
      points.push_back(
        {{sample.omega / samples.back().omega, sample.epsilon},
         mean / size,
         measure.mean / measure.scales[i],
         mean * loss_penalty / (std::abs(sample.epsilon.imag()) + penalty_floor * size),
         mean * strength_penalty / std::max(1., size)});
    }
  return points;
}

Vector
Problem::frequencies(const std::vector<OpticalSample> &samples)
{
  Vector result(samples.size());
  std::transform(samples.begin(), samples.end(), result.begin(),
                 [&](const OpticalSample &sample) { return sample.omega / samples.back().omega; });
  return result;
}

double
Problem::scale(const Model &model) const
{
  return std::clamp(std::max(tolerance, model.error), 1e-9, 1.);
}

void
Problem::assess(Model &model) const
{
  Linearization linear(basis, model, false);
  double square = 0;
  double loss_square = 0;
  double peak_square = 0;
  model.penalty = 0;
  for (const Point &point : points)
    {
      const auto &columns = linear.at(point.omega);
      std::complex<double> error = model.permittivity - point.epsilon;
      for (std::size_t j = 1; j < linear.values.size(); ++j)
        {
          error += linear.values[j] * columns[j];
          model.penalty += std::norm(point.strength_weight * linear.values[j] * columns[j]);
        }
      square += std::norm(point.weight * error);
      peak_square = std::max(peak_square, std::norm(point.weight * error));
      const double loss_error = error.imag() + point.epsilon.imag() - loss(point);
      loss_square += std::norm(point.loss_weight * loss_error);
      model.penalty += std::norm(point.loss_penalty_weight * loss_error);
    }
  for (const Guide &guide : guides)
    {
      const std::complex<double> error = linear.epsilon(guide.omega) - guide.epsilon;
      model.penalty +=
        std::norm(guide.weight * error.real()) + std::norm(guide.loss_weight * error.imag());
    }
  for (const Shape &shape : linear.shapes)
    model.penalty += std::norm(rate_penalty * fastest_rate(shape));
  model.misfit = std::sqrt(square);
  model.peak_misfit = std::sqrt(peak_square * static_cast<double>(points.size()));
  model.loss_misfit = std::sqrt(loss_square);
  model.error = std::hypot(model.misfit, loss_emphasis * model.loss_misfit);
}

Matrix
Problem::equations(Linearization &linear, const double scale) const
{
  const std::size_t n = linear.size();
  const std::size_t n_values = linear.values.size();
  Matrix rows(0, n + 1);
  rows.entries.reserve(2 * (points.size() + guides.size() + n) * (n + 1));

  // One row for the real part and one for the imaginary part, each with its weight.
  const auto add_rows = [&](const auto &columns, const std::complex<double> target,
                            const std::array<double, 2> &weights) {
    rows.add_row();
    rows.add_row();
    double *row = rows[rows.n_rows() - 2];
    for (std::size_t j = 0; j <= n; ++j)
      {
        const std::complex<double> entry = j < n ? columns[j] : target;
        row[j] = weights[0] * entry.real();
        row[n + 1 + j] = weights[1] * entry.imag();
      }
  };

  for (const Guide &guide : guides)
    add_rows(linear.at(guide.omega), guide.epsilon,
             {{scale * guide.weight, scale * guide.loss_weight}});
  Vector sizes(n_values);
  for (const Point &point : points)
    {
      const auto &columns = linear.at(point.omega);

      // The misfit pulls Im epsilon to the sample and the rest to its loss; one row does both.
      const double weight =
        std::sqrt(std::norm(point.weight) + std::norm(loss_emphasis * point.loss_weight) +
                  std::norm(scale * point.loss_penalty_weight));
      const double target =
        loss(point) + std::norm(point.weight / weight) * (point.epsilon.imag() - loss(point));
      add_rows(columns, {point.epsilon.real(), target}, {{point.weight, weight}});
      for (std::size_t j = 1; j < n_values; ++j)
        sizes[j] += std::norm(point.strength_weight * columns[j]);
    }

  // These rows also give the matrix full rank when two terms coincide.
  for (std::size_t j = 1; j < n_values; ++j)
    rows.add_row()[j] = scale * std::sqrt(sizes[j]);

  for (std::size_t t = 0; t < linear.terms.size() && !linear.moves.empty(); ++t)
    {
      double *row = rows.add_row();
      const double rate = fastest_rate(linear.shapes[t]);
      row[n] = -scale * rate_penalty * rate;
      for (std::size_t m = 0; m < linear.moves.size(); ++m)
        if (linear.moves[m].term == t)
          row[n_values + m] = scale * rate_penalty *
                              (fastest_rate(linear.moves[m].shifted) - rate) / Linearization::shift;
    }
  return rows;
}

Matrix
Problem::inequalities(Linearization &linear, const Model &model) const
{
  const std::size_t n = linear.size();
  Matrix rows(1, n + 1);
  rows[0][0] = rows[0][n] = 1;
  std::size_t strength = 1;
  for (const Term &term : model.terms)
    {
      if (term.kind != Kind::critical_point)
        rows.add_row()[strength] = 1;
      strength += term.n_strengths();
    }
  if (lossless)
    return rows;

  const auto forbid_gain = [&](const std::vector<std::complex<double>> &columns) {
    double *row = rows.add_row();
    for (std::size_t j = 0; j < n; ++j)
      row[j] = columns[j].imag();
    for (std::size_t j = 0; j < linear.values.size(); ++j)
      row[j] -= passivity_margin * std::copysign(row[j], linear.values[j]);
  };
  const bool may_gain = !model.passive_by_construction();
  if (lossy_sample)
    {
      forbid_gain(linear.at(lossy_sample->omega));
      rows[rows.n_rows() - 1][n] = demanded_loss * loss(*lossy_sample);
    }
  if (ceiling_floor)
    for (const Point &point : points)
      {
        const auto &columns = linear.at(point.omega);
        double *row = rows.add_row();
        for (std::size_t j = 0; j < n; ++j)
          row[j] = -columns[j].imag();
        row[n] = -loss_ceiling * (loss(point) + *ceiling_floor * magnitude(point));
      }
  if (may_gain)
    for (const Point &point : points)
      forbid_gain(linear.at(point.omega));
  if (may_gain)
    for (const Vector &grid : {basis.loss_grid(model.terms), model.watched})
      for (const double omega : grid)
        forbid_gain(linear.at(omega));
  return rows;
}

Model
Problem::stepped(Model model, const double restraint) const
{
  Linearization linear(basis, model, true);
  Matrix objective = equations(linear, scale(model));
  Matrix limits = inequalities(linear, model);
  const std::size_t first = linear.values.size();
  for (std::size_t m = 0; m < linear.moves.size(); ++m)
    {
      objective.add_row()[first + m] = restraint * std::sqrt(model.cost(scale(model)));

      // The linearization does not hold for more than a factor e in a rate.
      const Term &term = model.terms[linear.moves[m].term];
      const double now = term.coordinates[linear.moves[m].coordinate];
      const auto [least, greatest] = basis.bounds(term, linear.moves[m].coordinate);
      for (const auto &[sign, room] : {std::pair{1., now - least}, {-1., greatest - now}})
        {
          double *row = limits.add_row();
          row[first + m] = sign;
          row[linear.size()] = -std::clamp(room, 0., 1.);
        }
    }

  const auto solution = solve_constrained(std::move(objective), std::move(limits));
  if (!solution)
    return {};
  for (std::size_t m = 0; m < linear.moves.size(); ++m)
    {
      Term &term = model.terms[linear.moves[m].term];
      const auto [least, greatest] = basis.bounds(term, linear.moves[m].coordinate);
      double &coordinate = term.coordinates[linear.moves[m].coordinate];
      coordinate = std::clamp(coordinate + (*solution)[first + m], least, greatest);

      // A step onto the bound misses it by rounding, which would leave a damping of 1e-20.
      if (coordinate < least + 1e-13)
        coordinate = least;
    }
  return with_best_strengths(std::move(model));
}

Vector
Problem::find_dips(const Model &model) const
{
  Vector dips;
  if (model.passive_by_construction())
    return dips;

  // The loss often touches zero at neighbouring points of the grid, so look inside each cell.
  Linearization linear(basis, model, false);
  const auto share = [&](const double omega) { return linear.loss_share(omega); };
  const Vector grid = basis.loss_grid(model.terms);
  for (std::size_t i = 1; i < grid.size(); ++i)
    if (const double omega = locate_minimum(share, grid[i - 1], grid[i]);
        share(omega) < passivity_margin / 4)
      dips.push_back(omega);

  if (dips.empty())
    if (const std::optional<double> omega = find_gain(material(model)))
      dips.push_back(*omega / unit);
  return dips;
}
} // namespace Polariton::internal::Fitting
