#include "differences/scheme/stepper.h"

#include "numerics/dense.h"

namespace Polariton::internal
{
namespace
{
Convolution
convolution_for(const Material &material, const Scheme &scheme, const double time_step)
{
  return scheme.follows_paper ? paper_convolution(material, time_step, scheme.order)
                              : general_convolution(material, time_step, scheme.order);
}

NodeWeights
step_node(const Kernel::Recursion &recursion, NodeWeights values, double drive)
{
  Kernel::advance(recursion, {values.data(), values.data() + 1, values.data() + 2, 1}, &drive, 1);
  std::swap(values[0], values[1]);
  return values;
}
} // namespace

Stepper::Stepper(const Material &material, const Scheme &scheme, const double time_step)
  : Convolution(convolution_for(material, scheme, time_step))
  , order(scheme.order)
  , time_step(time_step)
  , mass(1 / recursion.inverse_mass)
  , scale(square(time_step) / material.permeability)
  , update(n_values(), NodeWeights(n_values()))
  , from_drive(step_node(recursion, NodeWeights(n_values()), 1))
{
  for (unsigned int j = 0; j < n_values(); ++j)
    {
      NodeWeights unit(n_values());
      unit[j] = 1;
      const NodeWeights column = step_node(recursion, unit, 0);
      for (unsigned int i = 0; i < n_values(); ++i)
        update[i][j] = column[i];
    }
}

unsigned int
Stepper::n_values() const
{
  return rest.size();
}

std::vector<Complex>
Stepper::solve_harmonic(const Complex z) const
{
  // Each value is multiplied by z in a step. That of the previous E is no equation.
  std::vector<Complex> matrix;
  std::vector<Complex> known;
  for (unsigned int i = 0; i < n_values(); ++i)
    if (i != 1)
      {
        for (unsigned int j = 2; j < n_values(); ++j)
          matrix.push_back(update[i][j] - (i == j ? z : 0.));
        matrix.emplace_back(from_drive[i]);
        known.push_back((i == 0 ? z : 0.) - update[i][0] - update[i][1] / z);
      }
  return solve_dense(matrix, known);
}

std::vector<Complex>
Stepper::harmonic(const Complex s) const
{
  const Complex z = std::exp(s * time_step);
  std::vector<Complex> values = solve_harmonic(z);
  values.pop_back();
  values.insert(values.begin(), {1., 1. / z});
  return values;
}

Complex
Stepper::effective_permittivity(const double omega) const
{
  const Complex s = -imaginary_unit * omega * time_step;
  return solve_harmonic(std::exp(s)).back() / (s * s * (order == 4 ? source_factor(s) : 1.));
}

double
stable_time_step(const Material &material, const Scheme &scheme, const double spectral_radius)
{
  const auto is_stable = [&](const double dt) {
    return convolution_for(material, scheme, dt)
      .is_stable(spectral_radius * dt * dt / material.permeability);
  };

  // Dispersion never lets a front outrun the light of the permittivity at high frequency.
  double unstable = 2 * std::sqrt(material.permittivity * material.permeability / spectral_radius);
  double stable = unstable / 1.1;
  while (!is_stable(stable) && stable > 0)
    stable = (unstable = stable) / 1.1;
  for (int i = 0; i < 44; ++i)
    {
      const double middle = (stable + unstable) / 2;
      (is_stable(middle) ? stable : unstable) = middle;
    }
  return stable;
}
} // namespace Polariton::internal
