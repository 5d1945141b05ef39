#include "elements/domain/guided.h"

#include "numerics/roots.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
/// The ratio of H to the tangential E in p-polarised light, looking from a face to one end of the
/// host.
Complex
admittance(const Host &host,
           const std::vector<Complex> &epsilons,
           const double omega,
           const Complex beta,
           const int face,
           const bool looks_back)
{
  const int n = static_cast<int>(epsilons.size());
  const int step = looks_back ? -1 : 1;
  const int nearest = looks_back ? face + 1 : face;
  std::optional<Complex> result;
  for (int layer = looks_back ? n - 1 : 0; layer != nearest + step; layer += step)
    {
      const Complex decay = std::sqrt(beta * beta - omega * omega * epsilons[layer] *
                                                      host.materials[layer]->permeability);
      const Complex own = epsilons[layer] / decay;
      if (layer == 0 || layer == static_cast<int>(host.faces.size()))
        {
          result = own;
          continue;
        }
      const Complex passing = std::exp(-2. * decay * (host.faces[layer] - host.faces[layer - 1]));
      const Complex tanh = (1. - passing) / (1. + passing);
      result = result ? own * (*result + own * tanh) / (own + *result * tanh) : own / tanh;
    }
  return result.value();
}
} // namespace

std::vector<Complex>
plasmons_of(const Host &host, const double omega, const double largest)
{
  std::vector<Complex> epsilons;
  for (const Material *const material : host.media())
    epsilons.push_back(material->epsilon(omega));
  std::vector<Complex> modes;
  if (std::none_of(epsilons.begin(), epsilons.end(),
                   [](const Complex epsilon) { return epsilon.real() < 0; }))
    return modes;

  // A mode that is buried deep shows only at the faces next to it.
  const int n_doublings = static_cast<int>(std::log2(largest / omega));
  for (int face = 0; face + 1 < static_cast<int>(epsilons.size()); ++face)
    for (int doubling = 0; doubling <= n_doublings; ++doubling)
      for (const double degrees : {5, 60, 120, 165})
        {
          const double size = std::ldexp(1.1 * omega, doubling);
          const auto mismatch = [&](const Complex beta) {
            return 1. + admittance(host, epsilons, omega, beta, face, true) /
                          admittance(host, epsilons, omega, beta, face, false);
          };
          const std::optional<Complex> root =
            find_root(mismatch, std::polar(size, degrees * Units::deg), size / 2);
          if (!root || std::abs(*root) > largest)
            continue;
          const bool is_lossless = std::abs(root->imag()) < 1e-6 * std::abs(*root);
          const Complex beta = is_lossless ? std::abs(*root) : root->imag() < 0 ? -*root : *root;
          if (std::none_of(modes.begin(), modes.end(),
                           [&](const Complex known) { return std::abs(known / beta - 1.) < 0.01; }))
            modes.push_back(beta);
        }
  return modes;
}
} // namespace Polariton::internal::Elements
