#include "elements/domain/waves.h"

#include "elements/domain/guided.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
constexpr double endless = std::numeric_limits<double>::infinity();

/// Over the band's centre. This turns travelling and evanescent waves about equally far from the
/// real axis.
constexpr double usual_rate = 1.3;
constexpr double usual_shift = 0.05;

/// A mode whose echo is weaker than this may be left to grow in the PML.
constexpr double harmless = 1e-7;
} // namespace

Waves::Waves(const Domain &domain)
  : domain(domain)
{
  const Scene &scene = domain.problem.scene;
  scales[nullptr] = {endless, endless};
  for (const Material *const material : scene.media())
    {
      Scales &own = scales[material] = {endless, endless};
      for (const double omega : domain.some_frequencies(32))
        {
          const Complex k = outgoing_root(wavenumber_square(*material, omega));
          double &scale = k.imag() > k.real() / 2 ? own.skin_depth : own.wavelength;
          scale = std::min(scale, (&scale == &own.wavelength ? 2 * pi : 1) / std::abs(k));
        }
    }

  double thinnest = domain.padding / 10;
  for (std::size_t face = 1; face < scene.host.faces.size(); ++face)
    thinnest = std::min(thinnest, scene.host.faces[face] - scene.host.faces[face - 1]);
  double lateral_rate = usual_rate * domain.centre();
  std::vector<Host> sides = {scene.host.up_to_conductor()};
  if (sides[0].faces.size() < scene.host.faces.size())
    sides.push_back(scene.host.mirrored().up_to_conductor());
  for (const Host &side : sides)
    for (const double omega : domain.some_frequencies(16))
      for (const Complex beta : plasmons_of(side, omega, 3 / thinnest))
        {
          plasmons.push_back(
            {omega, -imaginary_unit * beta, std::exp(-2 * beta.imag() * domain.padding)});

          // Too strong a stretch makes a backward mode grow.
          if (beta.real() < 0 && plasmons.back().weight > harmless)
            lateral_rate = std::min(lateral_rate, 0.6 * omega * beta.imag() / -beta.real());
        }
  for (int axis = 0; axis < 3; ++axis)
    stretches[axis] = {domain.symmetry.scene_axis(axis) == 0 ? usual_rate * domain.centre()
                                                             : lateral_rate,
                       usual_shift * domain.centre()};
}

double
Waves::wavelength(const Medium &medium) const
{
  const Host &host = domain.problem.scene.host;
  return std::min({scales.at(medium.fill.material).wavelength,
                   scales.at(host.materials[medium.host_layer]).wavelength,
                   scales.at(host.materials[0]).wavelength, 2 * pi / domain.frequencies.back()});
}

double
Waves::skin_depth(const Medium &medium) const
{
  return scales.at(medium.fill.material).skin_depth;
}

double
Waves::plasmon_wavelength(const double distance) const
{
  // The error of a cell falls as about the fourth power of its size.
  double shortest = endless;
  for (const OutgoingWave &mode : plasmons)
    if (std::abs(mode.decay.imag()) > mode.decay.real())
      shortest = std::min(shortest, 2 * pi / std::abs(mode.decay) *
                                      std::exp(std::min(mode.decay.real() * distance / 4, 50.)));
  return shortest;
}

OutgoingWave
Waves::wave_in(const Material &material,
               const double omega,
               const double along,
               const double least_slope) const
{
  // An order that grazes the wall has little admittance to be wrong about. The PML must only
  // be long enough that its own is as small.
  const Complex k_square = wavenumber_square(material, omega);
  const double k = std::sqrt(std::abs(k_square));
  Complex decay = -imaginary_unit * outgoing_root(k_square - square(along));
  decay = std::abs(decay) < least_slope * k ? least_slope * k : decay;
  return {omega, decay,
          std::exp(-2 * decay.real() * domain.padding) * std::min(1., 20 * std::abs(decay) / k)};
}

std::vector<OutgoingWave>
Waves::diffracted(const Material &material, const double tolerance) const
{
  const Scene &scene = domain.problem.scene;
  std::vector<OutgoingWave> waves;
  for (const double omega : domain.some_frequencies(2000))
    {
      const double reach = wavenumber_in(*scene.host.materials[0], omega) +
                           std::min(wavenumber_in(material, omega), 10 * omega) +
                           6 / domain.padding;
      const auto last = [&](const int axis) {
        return static_cast<int>(reach * scene.period(axis) / (2 * pi));
      };
      for (int m = -last(1); m <= last(1); ++m)
        for (int n = -last(2); n <= last(2); ++n)
          {
            const Complex order =
              2 * pi * Complex(m / scene.period(1), n == 0 ? 0 : n / scene.period(2));
            waves.push_back(wave_in(material, omega, std::abs(domain.bloch_vector(omega) + order),
                                    tolerance / 4));
          }
    }
  return waves;
}

std::vector<OutgoingWave>
Waves::meeting(const int side, const double tolerance) const
{
  const Scene &scene = domain.problem.scene;
  const bool is_end = domain.symmetry.scene_axis(side / 2) == 0;
  const Material *const end = medium_on(scene.host, side % 2 == 0 ? Side::front : Side::back);
  if (scene.period(1) > 0)
    return diffracted(*end, tolerance);

  // The other PMLs take what runs along this one.
  std::vector<OutgoingWave> waves = is_end ? std::vector<OutgoingWave>() : plasmons;
  for (const Material *const material : is_end ? std::vector{end} : scene.host.media())
    for (const double omega : domain.some_frequencies(5))
      {
        const double k =
          std::min(std::sqrt(std::abs(wavenumber_square(*material, omega))), 10 * omega);
        for (const double sine : {0., 0.6, 0.8, 0.9})
          waves.push_back(wave_in(*material, omega, sine * k));
        for (int i = 0; i < 10; ++i)
          waves.push_back(wave_in(*material, omega, std::hypot(k, 0.45 * k * std::pow(1.5, i))));
      }
  return waves;
}
} // namespace Polariton::internal::Elements
