#include "differences/scheme/absorber_design.h"

#include "base/numbers.h"

#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/jacobi_elliptic.hpp>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// The wave exp(-decay j - i omega t) on nodes j, in units of the spacing.
struct Wave
{
  double omega;

  /// tanh(decay / 2)
  Complex t;
  double allowed_reflection;
};

/// The n points z that make the product of (z - x) / (z + x) least for all x from a to b.
std::vector<double>
zolotarev_points(const double a, const double b, const int n)
{
  const double modulus = std::sqrt(1 - square(std::max(a / b, 1e-7)));
  const double period = boost::math::ellint_1(modulus);
  std::vector<double> points(n);
  for (int e = 0; e < n; ++e)
    points[e] = b * boost::math::jacobi_dn(modulus, (e + 0.5) * period / n);
  return points;
}

std::vector<Wave>
waves_to_absorb(const AbsorberDemand &demand, const Material &material, const double h)
{
  std::vector<Wave> waves;
  const auto add = [&](const double omega, const Complex normal_square, const double allowed) {
    const Complex decay = -imaginary_unit * outgoing_root(normal_square) * h;
    // A field that decays must cross a few cells twice before it meets anything.
    const double relief = std::exp(std::min(12 * decay.real(), 50.));
    if (std::abs(decay.imag()) < 2)
      waves.push_back({omega * h, std::tanh(decay / 2.), allowed * relief});
  };

  constexpr int n = 12;
  for (int i = 0; i <= n; ++i)
    {
      const double omega =
        demand.band.lowest * std::pow(demand.band.highest / demand.band.lowest, 1. * i / n);
      const Complex k_square = material.epsilon(omega) * material.permeability * omega * omega;
      for (int angle = 0; angle <= 80; angle += 2)
        add(omega, k_square * square(std::cos(angle * Units::deg)), demand.reflection / 2);
      const double slowest_decay = 0.25 * omega;
      for (int j = 0; slowest_decay * std::pow(1.25, j) * h < 1; ++j)
        add(omega, -square(slowest_decay * std::pow(1.25, j)), 10 * demand.reflection);
      for (const double k : demand.wavenumbers)
        if (std::abs(k_square - k * k) > square(0.02 * omega)) // nothing absorbs at a cutoff
          add(omega, k_square - k * k, demand.reflection / 100);
    }
  return waves;
}

/// Some cells of a layer, and what they reflect of each wave.
struct Part
{
  std::vector<Kernel::Stretch> cells;
  std::vector<double> reflections;
};

/// A layer reflects exactly the product of ((1 - s t) / (1 + s t))^2 over its stretches s.
Part
part_of(const std::vector<Kernel::Stretch> &cells, const std::vector<Wave> &waves)
{
  Part part = {cells, {}};
  for (const Wave &wave : waves)
    {
      double &reflection = part.reflections.emplace_back(1);
      for (const auto &[kappa, sigma, alpha] : cells)
        {
          const Complex divided = Complex(alpha, wave.omega) / (square(alpha) + square(wave.omega));
          const Complex st = (kappa + sigma * divided) * wave.t;
          reflection *= std::norm(1. - st) / std::norm(1. + st);
        }
    }
  return part;
}

AbsorberDesign
joined(const Part &inner, const Part &outer, const std::vector<Wave> &waves)
{
  AbsorberDesign design = {inner.cells, 0};
  design.cells.insert(design.cells.end(), outer.cells.begin(), outer.cells.end());
  for (std::size_t i = 0; i < waves.size(); ++i)
    design.excess = std::max(design.excess, inner.reflections[i] * outer.reflections[i] /
                                              waves[i].allowed_reflection);
  return design;
}
} // namespace

AbsorberDesign
design_absorber(const AbsorberDemand &demand, const Material &material, const double spacing)
{
  const std::vector<Wave> waves = waves_to_absorb(demand, material, spacing);

  // Absorbing cells are tuned to the normal indices of travelling waves, and purely real cells to
  // the rates of decaying ones.
  const double lowest = demand.band.lowest * spacing;
  double least_index = 0.17 * std::sqrt(material.permittivity * material.permeability);
  double greatest_index = least_index / 0.17;
  double least_rate = 0.1 * lowest;
  double greatest_rate = std::max(0.25, 2 * least_rate);
  for (const Wave &wave : waves)
    if (std::abs(wave.t.imag()) > wave.t.real())
      {
        least_index = std::min(least_index, 2 * std::abs(wave.t) / wave.omega);
        greatest_index = std::max(greatest_index, 2 * std::abs(wave.t) / wave.omega);
      }
    else
      least_rate = std::min(least_rate, std::abs(wave.t));

  // Each round adds one cell, and tries every way to share them between the two kinds.
  std::vector<Part> absorbing;
  std::vector<Part> real;
  AbsorberDesign best = {{}, std::numeric_limits<double>::infinity()};
  for (int n = 3; best.excess > 1 && n + 3 <= static_cast<int>(Kernel::StretchedLayer::max_cells);
       ++n)
    {
      std::vector<Kernel::Stretch> cells;
      for (const double index : zolotarev_points(least_index, greatest_index, n))
        cells.push_back({1, 2 / index, 0.1 * lowest});
      absorbing.push_back(part_of(cells, waves));
      cells.clear();
      for (const double rate : zolotarev_points(least_rate, greatest_rate, n))
        cells.push_back({std::max(1., 1 / rate), 0, 0});
      real.insert(real.begin(), part_of(cells, waves));

      for (std::size_t i = 0; i < real.size(); ++i)
        if (AbsorberDesign design = joined(absorbing[i], real[i], waves);
            design.excess < best.excess)
          best = std::move(design);
    }
  return best;
}
} // namespace Polariton::internal
