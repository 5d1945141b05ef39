#include "elements/solver/stepper.h"

#include "material/poles.h"

namespace Polariton::internal::Elements
{
namespace
{
using Quadratic = std::array<double, 3>;

/// The polynomial in q that c0 + c1 s + c2 s² becomes, times (1 + q) to the power @p degree.
Quadratic
in_delays(const Quadratic &c, const int degree, const double s0)
{
  const double linear = c[1] * s0;
  const double quadratic = c[2] * s0 * s0;
  if (degree == 1)
    return {{c[0] + linear, c[0] - linear, 0}};
  return {{c[0] + linear + quadratic, 2 * (c[0] - quadratic), c[0] - linear + quadratic}};
}
} // namespace

Complex
delay_at(const double omega, const double s0)
{
  return Complex(s0, omega) / Complex(s0, -omega);
}

Stepper::Filter::Filter(const Coefficient &coefficient, const double s0)
{
  const auto ratio = [&](const Quadratic &numerator, const Quadratic &denominator,
                         const int degree) {
    const Quadratic top = in_delays(numerator, degree, s0);
    const Quadratic bottom = in_delays(denominator, degree, s0);
    return Section{{{top[0] / bottom[0], top[1] / bottom[0], top[2] / bottom[0]}},
                   {{bottom[1] / bottom[0], bottom[2] / bottom[0]}}};
  };
  const Material &material = *coefficient.material;
  chain.push_back(
    {in_delays(coefficient.is_curl ? Quadratic{{1, 0, 0}} : Quadratic{{0, 0, 1}}, 2, s0), {}});
  for (const auto &[stretch, power] : coefficient.stretches)
    {
      const Quadratic stretched = {{stretch.shift + stretch.rate, 1, 0}};
      const Quadratic plain = {{stretch.shift, 1, 0}};
      chain.push_back(power > 0 ? ratio(stretched, plain, 1) : ratio(plain, stretched, 1));
    }
  constant = coefficient.is_curl ? coefficient.reluctivity : material.permittivity;
  for (const Pole &pole : coefficient.is_curl ? std::vector<Pole>() : poles_of(material))
    poles.push_back(pole.first_order ? ratio({{pole.b1, 0, 0}}, {{pole.g, 1, 0}}, 1)
                                     : ratio({{pole.b0, pole.b1, 0}}, {{pole.w, pole.g, 1}}, 2));
}

std::size_t
Stepper::Filter::n_states() const
{
  return 2 * (chain.size() + poles.size());
}

double
Stepper::Filter::advance(double input, double *own) const
{
  double unforced = 0;
  for (const Section &section : chain)
    {
      input = section.advance(input, own);
      unforced = section.top[0] * unforced + own[0];
      own += 2;
    }
  double sum = constant * unforced;
  for (const Section &section : poles)
    {
      section.advance(input, own);
      sum += section.top[0] * unforced + own[0];
      own += 2;
    }
  return sum;
}

double
Stepper::bytes(const Unknowns &unknowns)
{
  std::vector<std::size_t> counts;
  for (const Coefficient &coefficient : unknowns.space.coefficients)
    counts.push_back(Filter(coefficient, 1).n_states());
  std::size_t n_states = 0;
  for (const Space::Cell &cell : unknowns.space.cells)
    for (const int component : unknowns.components)
      n_states +=
        cell.coefficients.empty() ? 0 : cell.n_points() * counts[cell.coefficient(component, 0)];
  return static_cast<double>(n_states * sizeof(double));
}

Stepper::Stepper(const Unknowns &unknowns,
                 Factor<double> &factor,
                 const double s0,
                 const ParallelContext &parallel)
  : unknowns(unknowns)
  , factor(factor)
  , parallel(parallel)
  , states(unknowns.locals.size())
  , past(Vector::Zero(unknowns.size))
{
  for (const Coefficient &coefficient : unknowns.space.coefficients)
    filters.emplace_back(coefficient, s0);
  for (std::size_t c = parallel.rank; c < states.size(); c += parallel.n_ranks)
    if (const Space::Cell &cell = unknowns.space.cells[c]; !cell.coefficients.empty())
      {
        std::size_t n_states = 0;
        for (const int component : unknowns.components)
          for (Index q = 0; q < cell.n_plane_points(); ++q)
            n_states +=
              filters[cell.coefficient(component, q)].n_states() * cell.basis->weights.size();
        states[c].resize(n_states);
      }
}

void
Stepper::remember(const std::size_t c, const Vector &field, Vector &sum)
{
  const Space::Cell &cell = unknowns.space.cells[c];
  const std::vector<int> &numbers = unknowns.locals[c].numbers;
  Matrix own(numbers.size(), 1);
  std::transform(numbers.begin(), numbers.end(), own.data(),
                 [&](const int number) { return number < 0 ? 0 : field[number]; });

  Matrix values = unknowns.evaluate(c, own);
  double *state = states[c].data();
  const Index n = cell.n_plane_points();
  for (const int component : unknowns.components)
    for (Index q = 0; q < n; ++q)
      {
        const Filter &filter = filters[cell.coefficient(component, q)];
        for (Index point = q; point < cell.n_points(); point += n, state += filter.n_states())
          {
            double &value = values(cell.row(component, point), 0);
            value = cell.weights[point] * filter.advance(value, state);
          }
      }
  own = unknowns.integrate(c, values);
  for (Index i = 0; i < own.rows(); ++i)
    if (numbers[i] >= 0)
      sum[numbers[i]] += own(i, 0);
}

Vector
Stepper::step(const Vector &load)
{
  Vector field = factor.solve(load - past);
  std::vector<Vector> sums(parallel.n_threads, Vector::Zero(unknowns.size));
  parallel.share(states.size(), [&](const std::size_t part, std::size_t c, const std::size_t end) {
    for (; c < end; ++c)
      if (!states[c].empty())
        remember(c, field, sums[part]);
  });
  past.setZero();
  for (const Vector &sum : sums)
    past += sum;
  parallel.add_up(past.data(), past.size());
  return field;
}
} // namespace Polariton::internal::Elements
