#include "base/numbers.h"
#include "differences/scheme/convolution.h"
#include "material/poles.h"

namespace Polariton::internal
{
namespace
{
/**
 * The polarisation current is omega_p^2 psi. Its integral over the last step follows from
 * psi_t = E - g psi by Taylor's formula, with the derivatives of E taken from its past levels.
 */
NodeWeights
displacement_rate(const double permittivity,
                  const double plasma_square,
                  const double g,
                  const int order)
{
  const double high = order == 4 ? 1 : 0;
  const double of_e = plasma_square * (-1. / 2 - high * (g / 6 + g * g / 24));
  const double of_rate = plasma_square * high * (1. / 6 + g / 24);
  const double of_acceleration = plasma_square * high * (-1. / 24);
  const double of_psi = plasma_square - g * of_e;

  NodeWeights weights = {permittivity + of_e + 1.5 * of_rate + of_acceleration,
                         -permittivity - 2 * of_rate - 2 * of_acceleration, 0, of_psi};
  if (order == 4)
    weights.insert(weights.end(), {0, of_rate / 2 + of_acceleration, 0});
  return weights;
}
} // namespace

bool
suits_paper_convolution(const Material &material)
{
  const std::vector<Pole> poles = poles_of(material);
  return poles.empty() || (poles.size() == 1 && !poles[0].first_order && poles[0].w == 0);
}

Convolution
paper_convolution(const Material &material, const double time_step, const int order)
{
  // Without dispersion the two schemes are the same.
  if (!material.is_dispersive())
    return general_convolution(material, time_step, order);

  const Pole drude = poles_of(material)[0];
  const double epsilon = material.permittivity;
  const double plasma_square = drude.b0 * square(time_step);
  const double g = drude.g * time_step;

  Convolution result;
  result.recursion.kind =
    order == 2 ? Kernel::Recursion::Kind::paper_rc2 : Kernel::Recursion::Kind::paper_rc4;
  result.recursion.inverse_mass = 1 / epsilon;
  result.recursion.plasma_square = plasma_square;
  result.recursion.damping = g;
  result.recursion.decay = std::exp(-g);
  result.load_weight = 2;
  result.displacement_rate = displacement_rate(epsilon, plasma_square, g, order);

  // At rest no current has flowed during the last step, which fixes psi.
  result.rest = {1, 1, 0, 0};
  if (order == 4)
    result.rest.insert(result.rest.end(), {0, 1, 1});
  double current = 0;
  for (std::size_t i = 0; i < result.rest.size(); ++i)
    current += result.displacement_rate[i] * result.rest[i];
  result.rest[3] = -current / result.displacement_rate[3];
  result.rest[2] = plasma_square * (1 - g * result.rest[3]);

  const double omega_square = plasma_square / epsilon;
  result.source_factor = [=](const Complex s) {
    return 1. + (s * s - omega_square * s / (s + g)) / 12.;
  };
  result.is_stable = [=](const double stiffness) {
    const double lambda = stiffness / (4 * epsilon);
    if (order == 2)
      return lambda + omega_square / 4 <= 1 && g <= 0.5;
    const double roof =
      0.8 * square(omega_square) + 16 * square(lambda) - 14.4 * omega_square - 64 * lambda + 48;
    return roof >= 0 && lambda <= 1 && omega_square < 4 && g <= 0.68;
  };
  return result;
}
} // namespace Polariton::internal
