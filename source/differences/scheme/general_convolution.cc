#include "base/numbers.h"
#include "differences/scheme/convolution.h"
#include "material/poles.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
using Term = Kernel::Recursion::Term;

/// Below this damping the current of a Drude term cannot be told from its load.
constexpr double least_damping = 1e-8;

Pole
scaled(const Pole &pole, const double dt)
{
  return {pole.first_order, pole.b0 * dt * dt, pole.b1 * dt, pole.g * dt, pole.w * dt * dt};
}

/// The term whose kernel is the time derivative of this one's.
Pole
derivative(Pole pole)
{
  const Pole old = pole;
  pole.b0 = -old.w * old.b1;
  pole.b1 = old.b0 - old.g * old.b1;
  return pole;
}

/// The recursion that sums the kernel at whole steps.
Term
recursion_of(const Pole &pole)
{
  const double q = std::exp(-pole.g);
  if (pole.first_order)
    return {Term::Kind::debye, q, 0, q * pole.b1, 0};

  // exp(-g/2) cosh(d) and exp(-g/2) sinh(d)/d, without overflow when the term is stiff.
  const auto [fast, slow] = pole.roots();
  const Complex d = (slow - fast) / 2.;
  const double cosh = (std::exp(slow) + std::exp(fast)).real() / 2;
  const double sinhc = std::abs(d) > 1   ? ((std::exp(slow) - std::exp(fast)) / (2. * d)).real()
                       : std::abs(d) > 0 ? std::exp(-pole.g / 2) * (std::sinh(d) / d).real()
                                         : std::exp(-pole.g / 2);
  return {pole.w == 0 ? Term::Kind::drude : Term::Kind::resonant, q, 2 * cosh,
          pole.b1 * cosh + (pole.b0 - pole.b1 * pole.g / 2) * sinhc, pole.b1};
}

/// Y(z): the term's share of the load when A = z^n.
Complex
response(const Term &term, const Complex z)
{
  if (term.kind == Term::Kind::debye)
    return term.x / (z - term.q);
  return (term.x * z - term.q * term.b1) / (z * z - term.a * z + term.q);
}

/// A Taylor coefficient at s = 0 of what the recursions miss, X(s) - Y(exp s), by Cauchy's formula.
double
remainder(const std::vector<Pole> &poles, const int power)
{
  constexpr int n_points = 32;
  double sum = 0;
  for (const Pole &pole : poles)
    {
      const auto clearance = [roots = pole.roots()](const double radius) {
        return std::min(std::abs(std::abs(roots[0]) - radius),
                        std::abs(std::abs(roots[1]) - radius));
      };
      const double radius = std::max({0.6, 0.8, 1.0}, [&](const double a, const double b) {
        return clearance(a) < clearance(b);
      });
      const Term term = recursion_of(pole);
      for (int i = 0; i < n_points; ++i)
        {
          const Complex s = std::polar(radius, 2 * pi * (i + 0.5) / n_points);
          sum += ((pole(s) - response(term, std::exp(s))) / std::pow(s, power)).real() / n_points;
        }
    }
  return sum;
}

/**
 * A kernel that jumps at t = 0 leaves an error of first order in s. Multiplying the equation by
 * 1 + rho s removes it. This changes the terms and @p permittivity, and returns rho.
 */
double
remove_first_order_error(std::vector<Pole> &poles, double &permittivity)
{
  double jump = 0;
  std::vector<Pole> derivatives;
  for (const Pole &pole : poles)
    {
      jump += pole.b1;
      derivatives.push_back(derivative(pole));
    }
  if (jump == 0)
    return 0;

  const double rho = -remainder(poles, 1) / (permittivity + remainder(derivatives, 1));
  permittivity += rho * jump;
  for (std::size_t k = 0; k < poles.size(); ++k)
    {
      poles[k].b0 += rho * derivatives[k].b0;
      poles[k].b1 += rho * derivatives[k].b1;
    }
  return rho;
}

/// Add the states of a term, and its share of the sum of the load over all past steps.
void
add_states(const Term &term, Convolution &result)
{
  NodeWeights &rate = result.displacement_rate;
  const bool resonant = term.kind == Term::Kind::resonant;
  const double from_v = term.kind == Term::Kind::drude ? term.x - term.q * term.b1 : 0;
  const double from_a = term.x - (resonant ? term.q * term.b1 : 0);
  const double u =
    result.recursion.integrates_load ? 0 : 1 / (1 - (resonant ? term.a - term.q : term.q));
  if (resonant)
    result.resonant_states.push_back(static_cast<int>(rate.size()));
  rate[0] += u * from_a;
  rate[1] += u * (from_v - from_a);
  rate.insert(rate.end(), resonant ? 2 : 1, -u);
  result.rest.insert(result.rest.end(), resonant ? 2 : 1, from_v);
  result.rest[2] += from_v;
}
} // namespace

Convolution
general_convolution(const Material &material, const double time_step, const int order)
{
  std::vector<Pole> poles;
  double fastest = 0;
  for (const Pole &pole : poles_of(material))
    {
      poles.push_back(scaled(pole, time_step));
      fastest = std::max(fastest, std::abs(poles.back().roots()[0].imag()));
    }

  Convolution result;
  double mass = material.permittivity;
  result.rho = order == 4 ? remove_first_order_error(poles, mass) : 0;
  result.beta += result.rho / 2;
  mass += remainder(poles, 0);

  Kernel::Recursion &recursion = result.recursion;
  recursion.inverse_mass = 1 / mass;
  double at_nyquist = mass;
  for (const Pole &pole : poles)
    {
      const Term term = recursion_of(pole);
      at_nyquist += response(term, -1).real();
      if (pole.first_order && pole.g == 0)
        recursion.conductivity += pole.b1;
      else
        {
          recursion.terms.push_back(term);
          recursion.integrates_load |= pole.w < square(least_damping) && pole.g < least_damping;
        }
    }

  result.displacement_rate = {mass, -mass};
  result.rest = {1, 1};
  if (!poles.empty())
    {
      recursion.kind = Kernel::Recursion::Kind::terms;
      result.displacement_rate.push_back(0);
      result.rest.push_back(0);
      if (recursion.integrates_load)
        {
          result.displacement_rate.push_back(1);
          result.rest.push_back(0);
        }
      else
        result.displacement_rate[1] += recursion.conductivity;
      for (const Term &term : recursion.terms)
        add_states(term, result);
    }

  if (poles.size() == 1 && result.rest.size() == 4 &&
      recursion.terms[0].kind == Term::Kind::drude && recursion.terms[0].b1 == 0)
    {
      recursion.kind = Kernel::Recursion::Kind::single_drude;
      result.displacement_rate.erase(result.displacement_rate.begin() + 2);
      result.rest.pop_back();
    }

  const double rho = result.rho;
  result.source_factor = [rho](const Complex s) { return 1. + rho * s + s * s / 12.; };
  result.is_stable = [=, beta = result.beta](const double stiffness) {
    const double alpha = 1 - beta * stiffness / mass;
    if (fastest > 3 || mass <= 0)
      return false;
    if (order == 2)
      return 4 * at_nyquist >= stiffness;
    return alpha > 0 && alpha * (4 * at_nyquist - stiffness) >= 2 * rho * stiffness / 3;
  };
  return result;
}
} // namespace Polariton::internal
