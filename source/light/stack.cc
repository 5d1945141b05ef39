#include "light/stack.h"

namespace Polariton::internal
{
Complex
wavenumber_square(const Material &material, const double omega)
{
  return material.epsilon(omega) * material.permeability * omega * omega;
}

Amplitude
field_direction(const Polarization polarization, const Complex kx, const Complex ky)
{
  const Complex k = outgoing_root(kx * kx + ky * ky);
  return polarization == Polarization::s ? Amplitude{{0., 0., 1.}}
                                         : Amplitude{{-ky / k, kx / k, 0.}};
}

StackSolution::StackSolution(const std::vector<const Material *> &materials,
                             std::vector<double> face_positions,
                             const double omega,
                             const Complex ky,
                             const Polarization polarization)
  : faces(std::move(face_positions))
  , omega(omega)
  , ky(ky)
  , polarization(polarization)
{
  const bool is_p = polarization == Polarization::p;
  for (std::size_t j = 0; j < materials.size(); ++j)
    layers.push_back({outgoing_root(wavenumber_square(*materials[j], omega) - ky * ky),
                      is_p ? materials[j]->epsilon(omega) : materials[j]->permeability,
                      faces[j > 0 ? j - 1 : 0], faces[std::min(j, faces.size() - 1)], 0., 0.,
                      materials[j]->permeability});
  const auto crossing = [](const Layer &layer) {
    return std::exp(imaginary_unit * layer.kx * (layer.right - layer.left));
  };

  // Going by reflections from the far end, no exponential grows.
  const std::size_t n = layers.size();
  std::vector<Complex> reflection(n);
  std::vector<Complex> transmission(n);
  reflection[n - 1] = faces.size() < n ? 0 : is_p ? 1 : -1;
  for (std::size_t j = n - 1; j-- > 0;)
    {
      const Complex here = layers[j].kx / layers[j].weight;
      const Complex there = layers[j + 1].kx / layers[j + 1].weight;
      const Complex fresnel = here == there ? 0. : (here - there) / (here + there);
      const Complex echo = reflection[j + 1] * square(crossing(layers[j + 1]));
      reflection[j] = (fresnel + echo) / (1. + fresnel * echo);
      transmission[j] = (1. + fresnel) / (1. + fresnel * echo);
    }

  Complex amplitude =
    is_p ? omega * layers[0].weight / outgoing_root(wavenumber_square(*materials[0], omega)) : 1.;
  for (std::size_t j = 0; j < n; ++j)
    {
      layers[j].forward = amplitude;
      layers[j].backward = amplitude * crossing(layers[j]) * reflection[j];
      amplitude *= crossing(layers[j]) * transmission[j];
    }
}

std::pair<Complex, Complex>
StackSolution::waves(const double x, const double y, const unsigned int layer) const
{
  const auto &[kx, weight, left, right, forward, backward, permeability] = layers[layer];
  return {forward * std::exp(imaginary_unit * (kx * (x - left) + ky * y)),
          backward == 0. ? 0. : backward * std::exp(imaginary_unit * (ky * y - kx * (x - right)))};
}

Amplitude
StackSolution::field(const double x, const double y, const unsigned int layer) const
{
  const auto [a, b] = waves(x, y, layer);
  if (polarization == Polarization::s)
    return {{0., 0., a + b}};
  const Complex scale = omega * layers[layer].weight;
  return {{-ky * (a + b) / scale, layers[layer].kx * (a - b) / scale, 0.}};
}

Amplitude
StackSolution::curl(const double x, const double y, const unsigned int layer) const
{
  const auto [a, b] = waves(x, y, layer);
  if (polarization == Polarization::p)
    return {{0., 0., Complex(0, omega * layers[layer].permeability) * (a + b)}};
  return {{imaginary_unit * ky * (a + b), -imaginary_unit * layers[layer].kx * (a - b), 0.}};
}

Complex
StackSolution::reflection() const
{
  return layers[0].backward / layers[0].forward;
}

Complex
StackSolution::transmission() const
{
  return faces.size() < layers.size() ? layers.back().forward / layers[0].forward : 0.;
}

double
StackSolution::flux(const unsigned int face) const
{
  const Layer &layer = layers[face];
  const Complex a =
    layer.forward * std::exp(imaginary_unit * layer.kx * (layer.right - layer.left));
  const double incident = std::norm(layers[0].forward) * (layers[0].kx / layers[0].weight).real();
  return (std::conj(a + layer.backward) * (a - layer.backward) * layer.kx / layer.weight).real() /
         incident;
}
} // namespace Polariton::internal
