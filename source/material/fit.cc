// For fixed poles, the permittivity is linear in the strengths, and so are the conditions for
// passivity and the ceiling on the loss. The best strengths therefore solve a least-squares
// problem with linear inequalities. Levenberg-Marquardt steps under the same inequalities move the
// poles, and a beam search adds one term at a time.

#include "material/fit.h"

#include "material/fit_basis.h"
#include "material/poles.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>

namespace Polariton::internal
{
namespace
{
using namespace Fitting;
using Vector = std::vector<double>;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// At a sample, the loss is at most this multiple of the measured one, with the floor added.
constexpr double loss_ceiling = 4;

/// A few poles cannot follow an absorption edge through many decades, so loss tangents below this
/// fraction of the largest are not told apart.
constexpr double loss_floor = 1e-6;

/// The share of the terms' losses that must survive their cancellation, to outlast rounding.
constexpr double passivity_margin = 1e-6;

// The penalties, in units of the misfit or, once that is reached, of the tolerance. They choose
// between models that fit about equally well, however well that is.
constexpr double loss_penalty = 0.25;     ///< for the relative error of Im epsilon
constexpr double wiggle_penalty = 1.5;    ///< for straying from the interpolant between samples
constexpr double strength_penalty = 0.03; ///< for the size of a term relative to epsilon
constexpr double rate_penalty = 0.03;     ///< for a rate relative to the highest frequency

/// A matrix, stored row by row.
struct Matrix
{
  Matrix(const std::size_t n_rows, const std::size_t n_columns)
    : n_columns(n_columns)
    , entries(n_rows * n_columns)
  {
  }

  [[nodiscard]] std::size_t
  n_rows() const
  {
    return entries.size() / n_columns;
  }

  double *
  operator[](const std::size_t row)
  {
    return &entries[row * n_columns];
  }

  const double *
  operator[](const std::size_t row) const
  {
    return &entries[row * n_columns];
  }

  /// Append a row of zeros and return it.
  double *
  add_row()
  {
    entries.resize(entries.size() + n_columns);
    return (*this)[n_rows() - 1];
  }

  std::size_t n_columns;
  Vector entries;
};

// GSL's error handler aborts, and replacing it would affect the whole process. The routines used
// here call it only for mismatched or empty dimensions, never because of the values.

/// Overwrite the upper triangle with the factor R of the QR decomposition.
void
triangularize(Matrix &matrix)
{
  while (matrix.n_rows() < matrix.n_columns)
    matrix.add_row();
  Vector tau(matrix.n_columns);
  auto matrix_view = gsl_matrix_view_array(matrix[0], matrix.n_rows(), matrix.n_columns);
  auto tau_view = gsl_vector_view_array(tau.data(), tau.size());

  gsl_linalg_QR_decomp(&matrix_view.matrix, &tau_view.vector);
}

/// Solve with the leading block of an upper triangle, or with its transpose.
Vector
solve_triangle(const Matrix &triangle, const CBLAS_TRANSPOSE_t transpose, Vector x)
{
  if (x.empty())
    return x;
  const auto block =
    gsl_matrix_const_view_array_with_tda(triangle[0], x.size(), x.size(), triangle.n_columns);
  auto x_view = gsl_vector_view_array(x.data(), x.size());
  gsl_blas_dtrsv(CblasUpper, transpose, CblasNonUnit, &block.matrix, &x_view.vector);
  return x;
}

/// The least-squares solution, given the triangle of a system whose last column is the target.
Vector
solve_triangularized(const Matrix &triangle)
{
  Vector target(triangle.n_columns - 1);
  for (std::size_t i = 0; i < target.size(); ++i)
    target[i] = triangle[i][target.size()];
  return solve_triangle(triangle, CblasNoTrans, std::move(target));
}

/**
 * Minimize |A x - b| subject to C x >= d, by the dual active-set method of Goldfarb and Idnani.
 * It starts without the inequalities and takes up only those that are violated, which suits
 * hundreds of them with few that matter. A must have full rank.
 */
class ConstrainedLeastSquares
{
public:
  /// The arguments are [A b] and [C d].
  ConstrainedLeastSquares(Matrix equations, Matrix inequalities)
    : triangle(std::move(equations))
    , inequalities(std::move(inequalities))
  {
    triangularize(triangle);
    x = solve_triangularized(triangle);
  }

  /// The solution, or nothing if the inequalities are too nearly contradictory.
  std::optional<Vector>
  solve()
  {
    for (std::size_t step = 0; step < 20 * x.size(); ++step)
      {
        if (!std::isfinite(std::accumulate(x.begin(), x.end(), 0.)))
          break;
        const std::optional<std::size_t> row = most_violated();
        if (!row)
          return x;
        if (!enforce(*row))
          break;
      }
    return std::nullopt;
  }

private:
  struct Active
  {
    std::size_t row;
    Vector normal; ///< in the variables R x, in which the objective is a distance
    double multiplier;
  };

  [[nodiscard]] double
  violation(const std::size_t row) const
  {
    const double *entries = inequalities[row];
    return entries[x.size()] - std::inner_product(x.begin(), x.end(), entries, 0.);
  }

  [[nodiscard]] std::optional<std::size_t>
  most_violated() const
  {
    std::optional<std::size_t> worst;
    double worst_share = 1e-9;
    for (std::size_t row = 0; row < inequalities.n_rows(); ++row)
      if (const double excess = violation(row); excess > 0)
        {
          // An unknown that is held at zero is only zero to within rounding.
          double size = std::abs(inequalities[row][x.size()]);
          for (std::size_t j = 0; j < x.size(); ++j)
            size += std::abs(inequalities[row][j]) * (std::abs(x[j]) + 1e-5);
          const auto is_this = [row](const Active &other) { return other.row == row; };
          if (excess > worst_share * size && std::none_of(active.begin(), active.end(), is_this))
            {
              worst_share = excess / size;
              worst = row;
            }
        }
    return worst;
  }

  /// Split a vector into a combination of the active normals and a rest orthogonal to them.
  [[nodiscard]] std::pair<Vector, Vector>
  split(Vector rest) const
  {
    Matrix system(x.size(), active.size() + 1);
    for (std::size_t i = 0; i < x.size(); ++i)
      for (std::size_t k = 0; k <= active.size(); ++k)
        system[i][k] = k < active.size() ? active[k].normal[i] : rest[i];
    triangularize(system);
    Vector shares = solve_triangularized(system);
    for (std::size_t k = 0; k < active.size(); ++k)
      for (std::size_t i = 0; i < x.size(); ++i)
        rest[i] -= shares[k] * active[k].normal[i];
    return {std::move(shares), std::move(rest)};
  }

  /// Move until an inequality holds, releasing those whose multipliers reach zero on the way.
  bool
  enforce(const std::size_t row)
  {
    const auto square = [](const Vector &v) {
      return std::inner_product(v.begin(), v.end(), v.begin(), 0.);
    };
    Active added{
      row, solve_triangle(triangle, CblasTrans, {inequalities[row], inequalities[row] + x.size()}),
      0};
    while (true)
      {
        const auto [shares, rest] = split(added.normal);
        const bool independent =
          active.size() < x.size() && square(rest) > 1e-22 * square(added.normal);
        double length = independent ? violation(row) / square(rest) : infinity;
        auto released = active.end();
        for (std::size_t k = 0; k < active.size(); ++k)
          if (shares[k] > 0 && active[k].multiplier < length * shares[k])
            {
              length = active[k].multiplier / shares[k];
              released = active.begin() + static_cast<std::ptrdiff_t>(k);
            }
        if (!std::isfinite(length))
          return false;

        const Vector direction = solve_triangle(triangle, CblasNoTrans, rest);
        for (std::size_t j = 0; independent && j < x.size(); ++j)
          x[j] += length * direction[j];
        for (std::size_t k = 0; k < active.size(); ++k)
          active[k].multiplier -= length * shares[k];
        added.multiplier += length;

        if (released == active.end())
          break;
        active.erase(released);
      }
    active.push_back(std::move(added));
    return true;
  }

  Matrix triangle;
  Matrix inequalities;
  Vector x;
  std::vector<Active> active;
};

/// A trial model, with frequencies in units of the highest sample frequency.
struct Model
{
  double permittivity = 1;
  std::vector<Term> terms;

  /// Frequencies off the regular grid at which the model has been caught with gain.
  Vector watched;

  double misfit = infinity;

  /// The sum of the squared penalties.
  double penalty = 0;

  [[nodiscard]] bool
  passive_by_construction() const
  {
    return std::none_of(terms.begin(), terms.end(),
                        [](const Term &term) { return term.kind == Kind::critical_point; });
  }

  /// What is minimized, if the penalties are in units of @p scale.
  [[nodiscard]] double
  cost(const double scale) const
  {
    return misfit * misfit + scale * scale * penalty;
  }
};

/**
 * A model as a linear function of its unknowns: the permittivity, the strengths and, if it is
 * @p moving, steps in the free coordinates of the terms, in this order.
 */
class Linearization
{
public:
  /// A step in one coordinate, and the shape that a small such step leads to.
  struct Move
  {
    std::size_t term;
    Coordinate coordinate;
    Shape shifted;
  };

  static constexpr double shift = 1e-7;

  Linearization(const Basis &basis, const Model &model, const bool moving)
    : terms(model.terms)
    , values{model.permittivity}
  {
    for (std::size_t t = 0; t < terms.size(); ++t)
      {
        shapes.push_back(basis.shape(terms[t]));
        values.insert(values.end(), terms[t].strengths.begin(),
                      terms[t].strengths.begin() + terms[t].n_strengths());
        if (moving)
          for (const Coordinate coordinate : basis.free_coordinates(terms[t].kind))
            {
              Term shifted = terms[t];
              shifted.coordinates[coordinate] += shift;
              moves.push_back({t, coordinate, basis.shape(shifted)});
            }
      }
    columns.resize(values.size() + moves.size());
  }

  /// The derivatives of epsilon by the unknowns. The next call overwrites them.
  const std::vector<std::complex<double>> &
  at(const double omega)
  {
    columns[0] = 1;
    std::size_t j = 1;
    std::size_t m = 0;
    for (std::size_t t = 0; t < terms.size(); ++t)
      {
        const auto here = shapes[t](omega);
        for (unsigned int k = 0; k < terms[t].n_strengths(); ++k)
          columns[j++] = here[k];
        for (; m < moves.size() && moves[m].term == t; ++m)
          {
            const auto there = moves[m].shifted(omega);
            columns[values.size() + m] = terms[t].strengths[0] / shift * (there[0] - here[0]) +
                                         terms[t].strengths[1] / shift * (there[1] - here[1]);
          }
      }
    return columns;
  }

  std::complex<double>
  epsilon(const double omega)
  {
    return std::inner_product(values.begin(), values.end(), at(omega).begin(),
                              std::complex<double>());
  }

  /// The loss as a share of what it would be without cancellation: negative for gain.
  double
  loss_share(const double omega)
  {
    const double loss = epsilon(omega).imag();
    double size = 0;
    for (std::size_t j = 0; j < values.size(); ++j)
      size += std::abs(values[j] * columns[j].imag());
    return size > 0 ? loss / size : 1;
  }

  [[nodiscard]] std::size_t
  size() const
  {
    return columns.size();
  }

  std::vector<Term> terms;
  std::vector<Shape> shapes;

  /// The present permittivity and strengths.
  Vector values;

  std::vector<Move> moves;

private:
  std::vector<std::complex<double>> columns;
};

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

/// What errors are measured against. The bound keeps a sample at a zero of epsilon usable.
double
magnitude(const OpticalSample &sample)
{
  return std::max(std::abs(sample.epsilon), 1e-6);
}

/// What the samples suggest for a frequency between them.
struct Guide
{
  double omega;
  std::complex<double> epsilon;
  double weight;
};

/**
 * Two points in each gap, from the parabolas through its ends and one further sample. Without
 * these, pairs of cancelling resonances fit the noise and swing wide between the samples.
 */
std::vector<Guide>
interpolate(const std::vector<OpticalSample> &samples)
{
  std::vector<Guide> guides;
  for (std::size_t i = 1; i < samples.size() && samples.size() > 2; ++i)
    {
      const OpticalSample &a = samples[i - 1];
      const OpticalSample &b = samples[i];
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
      // A repeated frequency defines no parabola.
      if (!std::isfinite(doubt))
        continue;
      for (const double t : {0.3, 0.7})
        guides.push_back(
          {((1 - t) * a.omega + t * b.omega) / samples.back().omega,
           (1 - t) * a.epsilon + t * b.epsilon + 2 * t * (1 - t) * (left + right),
           wiggle_penalty / (doubt * std::sqrt(2. * static_cast<double>(samples.size())))});
    }
  return guides;
}

/// Fits models with a given list of terms to the samples.
class Problem
{
public:
  /// The samples must be in ascending order.
  Problem(const std::vector<OpticalSample> &samples, const double tolerance)
    : tolerance(tolerance)
    , lossless(std::none_of(samples.begin(),
                            samples.end(),
                            [](const OpticalSample &sample) { return sample.epsilon.imag() > 0; }))
    , basis(frequencies(samples), lossless)
    , unit(samples.back().omega)
    , points(weigh(samples))
    , guides(lossless ? std::vector<Guide>() : interpolate(samples))

  {
  }

  /// The number of parameters of a model.
  [[nodiscard]] std::size_t
  n_parameters(const Model &model) const
  {
    std::size_t n = 1;
    for (const Term &term : model.terms)
      n += term.n_strengths() + basis.free_coordinates(term.kind).size();
    return n;
  }

  /// Whether the samples determine a model. Even one sample of a metal needs a Drude term.
  [[nodiscard]] bool
  determines(const Model &model) const
  {
    return n_parameters(model) <= std::max<std::size_t>(3, (lossless ? 1 : 2) * points.size());
  }

  /// What ranks models of equally many terms. Near-ties go to the simpler kinds of term.
  [[nodiscard]] double
  score(const Model &model) const
  {
    return model.cost(scale(model)) * std::pow(1.03, n_parameters(model));
  }

  /// The frequency of the sample that the model misses most.
  [[nodiscard]] double
  worst_frequency(const Model &model) const
  {
    Linearization linear(basis, model, false);
    std::pair<double, double> worst{0, 1};
    for (const Point &point : points)
      worst = std::max(
        worst, {point.weight * std::abs(linear.epsilon(point.omega) - point.epsilon), point.omega});
    return worst.second;
  }

  /// The model with the best strengths for its poles; its misfit is infinite if that fails.
  [[nodiscard]] Model
  with_best_strengths(Model model) const
  {
    Linearization linear(basis, model, false);
    const auto solution =
      ConstrainedLeastSquares(equations(linear, scale(model)), inequalities(linear, model)).solve();
    model.misfit = infinity;
    if (!solution)
      return model;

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

  /// The model after at most @p n_steps Levenberg-Marquardt steps.
  [[nodiscard]] Model
  refined(Model model, const unsigned int n_steps) const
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

  /// The model without the gain that slipped between the frequencies at which it was forbidden.
  [[nodiscard]] Model
  made_passive(Model model) const
  {
    for (unsigned int round = 0; round < 30 && model.misfit < infinity; ++round)
      {
        const Vector gaining = find_dips(model);
        if (gaining.empty())
          return model;
        model.watched.insert(model.watched.end(), gaining.begin(), gaining.end());
        model = with_best_strengths(std::move(model));
      }
    model.misfit = infinity;
    return model;
  }

  /// The model in the units of the caller.
  [[nodiscard]] Material
  material(const Model &model) const
  {
    Material result;
    result.name = "fitted";
    result.permittivity = model.permittivity;
    for (const Term &term : model.terms)
      if (term.strengths[0] != 0 || term.strengths[1] != 0)
        basis.add_to(result, term, unit);
    return result;
  }

  const double tolerance;
  const bool lossless;
  const Basis basis;

private:
  /// A sample with what the objective needs of it. The weights turn sums into means.
  struct Point
  {
    double omega;
    std::complex<double> epsilon;
    double weight;
    double loss_weight;
    double strength_weight;
    double greatest_loss;
  };

  static std::vector<Point>
  weigh(const std::vector<OpticalSample> &samples)
  {
    double largest_tangent = 1e-15;
    for (const OpticalSample &sample : samples)
      largest_tangent = std::max(largest_tangent, sample.epsilon.imag() / magnitude(sample));

    const double mean = 1 / std::sqrt(static_cast<double>(samples.size()));
    std::vector<Point> points;
    points.reserve(samples.size());
    for (const OpticalSample &sample : samples)
      {
        const double size = magnitude(sample);
        const double loss =
          std::max(0., sample.epsilon.imag()) + loss_floor * largest_tangent * size;
        points.push_back({sample.omega / samples.back().omega, sample.epsilon, mean / size,
                          sample.epsilon.imag() < 0 ? 0 : mean * loss_penalty / loss,
                          mean * strength_penalty / std::max(1., size), loss_ceiling * loss});
      }
    return points;
  }

  static Vector
  frequencies(const std::vector<OpticalSample> &samples)
  {
    Vector result(samples.size());
    std::transform(
      samples.begin(), samples.end(), result.begin(),
      [&](const OpticalSample &sample) { return sample.omega / samples.back().omega; });
    return result;
  }

  /// The unit of the penalties.
  [[nodiscard]] double
  scale(const Model &model) const
  {
    return std::clamp(std::max(tolerance, model.misfit), 1e-9, 1.);
  }

  /// Set the misfit and the penalty.
  void
  assess(Model &model) const
  {
    Linearization linear(basis, model, false);
    double square = 0;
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
        model.penalty += std::norm(point.loss_weight * error.imag());
      }
    for (const Guide &guide : guides)
      model.penalty += std::norm(guide.weight * (linear.epsilon(guide.omega) - guide.epsilon));
    for (const Shape &shape : linear.shapes)
      model.penalty += std::norm(rate_penalty * fastest_rate(shape));
    model.misfit = std::sqrt(square);
  }

  /// The rows whose squared residuals add up to the cost.
  Matrix
  equations(Linearization &linear, const double scale) const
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
               {{scale * guide.weight, scale * guide.weight}});
    Vector sizes(n_values);
    for (const Point &point : points)
      {
        const auto &columns = linear.at(point.omega);
        add_rows(columns, point.epsilon,
                 {{point.weight, std::hypot(point.weight, scale * point.loss_weight)}});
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
                                (fastest_rate(linear.moves[m].shifted) - rate) /
                                Linearization::shift;
      }
    return rows;
  }

  /// The conditions on the strengths. Vacuum meets them all, so they never contradict each other.
  Matrix
  inequalities(Linearization &linear, const Model &model) const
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
    for (const Point &point : points)
      {
        const auto &columns = linear.at(point.omega);
        double *row = rows.add_row();
        for (std::size_t j = 0; j < n; ++j)
          row[j] = -columns[j].imag();
        row[n] = -point.greatest_loss;
        if (may_gain)
          forbid_gain(columns);
      }
    if (may_gain)
      for (const Vector &grid : {basis.loss_grid(model.terms), model.watched})
        for (const double omega : grid)
          forbid_gain(linear.at(omega));
    return rows;
  }

  /// One Gauss-Newton step for the poles, which is shorter for a larger @p restraint.
  [[nodiscard]] Model
  stepped(Model model, const double restraint) const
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

    const auto solution = ConstrainedLeastSquares(std::move(objective), std::move(limits)).solve();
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

  /// The local minima of the loss that are negative or too close to it.
  [[nodiscard]] Vector
  find_dips(const Model &model) const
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

  double unit;
  std::vector<Point> points;
  std::vector<Guide> guides;
};

/// Whether two models have the same kinds of term and fit so alike that they are the same minimum.
bool
alike(const Model &a, const Model &b)
{
  const auto same_kind = [](const Term &s, const Term &t) { return s.kind == t.kind; };
  return std::abs(a.misfit - b.misfit) <= 0.005 * a.misfit &&
         std::is_permutation(a.terms.begin(), a.terms.end(), b.terms.begin(), b.terms.end(),
                             same_kind);
}

/// The @p n best distinct models, the best first.
std::vector<Model>
best_of(const Problem &problem, std::vector<Model> models, const std::size_t n)
{
  std::stable_sort(models.begin(), models.end(), [&](const Model &a, const Model &b) {
    return problem.score(a) < problem.score(b);
  });
  std::vector<Model> best;
  for (Model &model : models)
    if (best.size() < n && model.misfit < infinity &&
        std::none_of(best.begin(), best.end(), [&](const Model &b) { return alike(model, b); }))
      best.push_back(std::move(model));
  return best;
}

/// Refine ever fewer of the starting points ever further, and return the best few.
std::vector<Model>
race(const Problem &problem, const std::vector<Model> &starts)
{
  std::vector<Model> models;
  for (const Model &start : starts)
    if (problem.determines(start))
      {
        models.push_back(start);
        models.back().watched.clear();
        models.back() = problem.with_best_strengths(std::move(models.back()));
      }

  for (const auto &[n_models, n_steps] : {std::pair{24U, 3U}, {8U, 8U}, {3U, 40U}})
    {
      models = best_of(problem, std::move(models), n_models);
      for (Model &model : models)
        model = problem.refined(std::move(model), n_steps);
    }
  return models;
}

/// The models with one more term.
std::vector<Model>
extensions(const Problem &problem, const std::vector<Model> &models)
{
  std::vector<Model> result;
  for (const Model &model : models)
    for (const Term &seed : problem.basis.seeds(problem.worst_frequency(model)))
      {
        result.push_back(model);
        result.back().terms.push_back(seed);
      }
  return result;
}

/// The models with one term fewer.
std::vector<Model>
reductions(const Model &model)
{
  std::vector<Model> result(model.terms.size(), model);
  for (std::size_t t = 0; t < result.size(); ++t)
    result[t].terms.erase(result[t].terms.begin() + static_cast<std::ptrdiff_t>(t));
  return result;
}

/// The models with one term of another kind.
std::vector<Model>
substitutions(const Problem &problem, const Model &model)
{
  std::vector<Model> result;
  for (std::size_t t = 0; t < model.terms.size(); ++t)
    for (const Term &substitute : problem.basis.substitutes(model.terms[t]))
      {
        result.push_back(model);
        result.back().terms[t] = substitute;
      }
  return result;
}

/// The best few passive models that these starting points lead to, the best first.
std::vector<Model>
explore(const Problem &problem, const std::vector<Model> &starts)
{
  constexpr std::size_t beam_width = 3;
  std::vector<Model> models = best_of(problem, race(problem, starts), beam_width);

  // The kind that suited a term when it was added need not suit it next to the later ones.
  for (unsigned int round = 0; round < 3 && !models.empty(); ++round)
    {
      const double before = problem.score(models.front());
      const std::vector<Model> others = race(problem, substitutions(problem, models.front()));
      models.insert(models.end(), others.begin(), others.end());
      models = best_of(problem, std::move(models), beam_width);
      if (problem.score(models.front()) > 0.98 * before)
        break;
    }

  // Removing gain costs accuracy, most of which the poles win back once they know of it.
  for (Model &model : models)
    {
      model = problem.made_passive(std::move(model));
      for (unsigned int round = 0; round < 2 && !model.watched.empty(); ++round)
        {
          Model other = problem.made_passive(problem.refined(model, 8));
          if (problem.score(other) >= problem.score(model))
            break;
          model = std::move(other);
        }
    }
  return best_of(problem, std::move(models), beam_width);
}

/// The first of the models that is within the tolerance.
std::optional<Model>
first_accurate(const Problem &problem, const std::vector<Model> &models)
{
  for (const Model &model : models)
    if (model.misfit <= problem.tolerance)
      return model;
  return std::nullopt;
}

/// An accurate model without the terms that later ones have made unnecessary.
Model
pruned(const Problem &problem, Model model)
{
  while (auto smaller = first_accurate(problem, explore(problem, reductions(model))))
    model = std::move(*smaller);
  return model;
}

Model
search(const Problem &problem, const unsigned int max_terms)
{
  // Short of the tolerance, each term must earn its cost in every time step.
  constexpr double worthwhile = 0.93;

  Model best = problem.with_best_strengths({});
  std::vector<Model> beam = {best};
  for (unsigned int n = 1; n <= max_terms && best.misfit > problem.tolerance; ++n)
    {
      beam = explore(problem, extensions(problem, beam));
      if (const std::optional<Model> model = first_accurate(problem, beam))
        return pruned(problem, *model);
      if (beam.empty())
        break;

      const std::size_t n_added = n - best.terms.size();
      if (beam.front().misfit < best.misfit * std::pow(worthwhile, n_added))
        best = beam.front();
      else if (n_added == 2)
        break;
    }
  return best;
}
} // namespace

Fit
fit_material(const std::vector<OpticalSample> &samples,
             const double tolerance, // NOLINT(bugprone-easily-swappable-parameters)
             const unsigned int max_terms)
{
  const auto is_usable = [](const OpticalSample &sample) {
    return sample.omega > 0 && std::isfinite(sample.omega + std::abs(sample.epsilon));
  };
  if (samples.empty() || !std::all_of(samples.begin(), samples.end(), is_usable))
    throw std::invalid_argument("A fit needs finite samples at positive frequencies.");

  std::vector<OpticalSample> sorted = samples;
  std::stable_sort(
    sorted.begin(), sorted.end(),
    [](const OpticalSample &a, const OpticalSample &b) { return a.omega < b.omega; });
  const Problem problem(sorted, tolerance);
  const Model model = search(problem, max_terms);
  return {problem.material(model), model.misfit};
}
} // namespace Polariton::internal
