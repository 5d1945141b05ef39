#include "material/fit.h"

#include "material/poles.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>

namespace
{
using namespace Polariton;
using namespace Polariton::internal;
using Complex = std::complex<double>;
using Samples = std::vector<OpticalSample>;

template <typename Function>
Samples
sample(const Function &epsilon, const double lowest, const double highest, const unsigned int n)
{
  Samples samples(n);
  for (unsigned int i = 0; i < n; ++i)
    {
      samples[i].omega = lowest * std::pow(highest / lowest, i / (n - 1.));
      samples[i].epsilon = epsilon(samples[i].omega);
    }
  return samples;
}

Samples
sample(const Material &material, const double lowest, const double highest, const unsigned int n)
{
  return sample([&](const double omega) { return material.epsilon(omega); }, lowest, highest, n);
}

Samples
with_noise(Samples samples, const double amplitude)
{
  // The standard fixes the engine's output, but not that of the distributions.
  std::mt19937 engine(1);
  const auto draw = [&] { return amplitude * (static_cast<double>(engine() % 2001) / 1000 - 1); };
  for (OpticalSample &s : samples)
    s.epsilon = {s.epsilon.real() * (1 + draw()), s.epsilon.imag() * (1 + draw())};
  return samples;
}

double
misfit(const Material &material, const Samples &samples)
{
  double sum = 0;
  for (const auto &[omega, epsilon] : samples)
    sum += std::norm(material.epsilon(omega) / epsilon - 1.);
  return std::sqrt(sum / static_cast<double>(samples.size()));
}

std::size_t
n_terms(const Fit &fit)
{
  return poles_of(fit.material).size();
}

/// Fit, and check what must hold of every fit.
Fit
checked_fit(const Samples &samples, const double tolerance, const unsigned int max_terms = 6)
{
  Fit fit = fit_material(samples, tolerance, max_terms);
  EXPECT_FALSE(find_gain(fit.material));
  EXPECT_GE(fit.material.permittivity, 1);
  EXPECT_LE(n_terms(fit), max_terms);
  EXPECT_NEAR(fit.misfit, misfit(fit.material, samples), 1e-9);
  for (const Pole &pole : poles_of(fit.material))
    for (const Complex root : pole.roots())
      EXPECT_LE(std::max(std::abs(root.real()), std::abs(root.imag())),
                10.001 * samples.back().omega);
  return fit;
}

/// A noble metal with an interband edge, for frequencies from 1 to 3.
Material
metal()
{
  Material material;
  material.permittivity = 3;
  material.drude_terms = {{8.5, 0.07}};
  material.critical_point_terms = {{1, 2.6, 0.5, -0.6}};
  material.lorentz_terms = {{1.5, 4, 2}};
  return material;
}

TEST(Fit, RecoversDrudeMetal)
{
  Material drude;
  drude.permittivity = 5;
  drude.drude_terms = {{9, 0.04}};
  const Fit fit = checked_fit(sample(drude, 1, 3, 30), 1e-4);
  EXPECT_EQ(n_terms(fit), 1U);
  ASSERT_EQ(fit.material.drude_terms.size(), 1U);
  EXPECT_NEAR(fit.material.permittivity, 5, 1e-3);
  EXPECT_NEAR(fit.material.drude_terms[0].plasma, 9, 1e-3);
  EXPECT_NEAR(fit.material.drude_terms[0].damping, 0.04, 1e-5);
}

TEST(Fit, RecoversTwoLines)
{
  Material dye;
  dye.permittivity = 2.2;
  dye.lorentz_terms = {{0.05, 1.4, 0.06}, {0.2, 2.3, 0.2}};
  const Fit fit = checked_fit(sample(dye, 1, 3, 80), 1e-4);
  EXPECT_EQ(n_terms(fit), 2U);
  EXPECT_LT(misfit(fit.material, sample(dye, 1, 3, 1000)), 1e-4);
}

TEST(Fit, SpendsTermsOnlyAsTheToleranceDemands)
{
  ASSERT_FALSE(find_gain(metal()));
  const Samples samples = sample(metal(), 1, 3, 30);
  const Fit loose = checked_fit(samples, 0.05);
  const Fit tight = checked_fit(samples, 1e-4);
  EXPECT_LE(loose.misfit, 0.05);
  EXPECT_LE(tight.misfit, 1e-4);
  EXPECT_LT(n_terms(loose), n_terms(tight));
  EXPECT_LE(n_terms(tight), 3U);
  EXPECT_GT(checked_fit(samples, 1e-4, 1).misfit, 1e-4);
  EXPECT_EQ(n_terms(checked_fit(samples, 1e-4, 0)), 0U);
}

TEST(Fit, FitsTissueInAnyUnit)
{
  for (const double unit : {1e-9, 1., 1e10})
    {
      Material tissue;
      tissue.permittivity = 4;
      tissue.conductivity = 10 * unit;
      tissue.debye_terms = {{50, 0.05 / unit}, {20, 2 / unit}};
      const Fit fit = checked_fit(sample(tissue, 0.05 * unit, 50 * unit, 30), 1e-4);
      EXPECT_LE(fit.misfit, 1e-4);
      EXPECT_EQ(n_terms(fit), 3U);
      EXPECT_NEAR(fit.material.conductivity / unit, 10, 0.01);
    }
}

TEST(Fit, ApproximatesColeColeRelaxation)
{
  const auto cole_cole = [](const double omega) {
    return 4. + 50. / (1. + std::pow(Complex(0, -omega), 0.8));
  };
  EXPECT_LE(checked_fit(sample(cole_cole, 0.02, 5, 30), 0.01).misfit, 0.01);
}

TEST(Fit, KeepsTransparentDataLossless)
{
  Material glass;
  glass.lorentz_terms = {{0.7, 14, 0}, {0.4, 8.5, 0}, {0.9, 0.1, 0}};
  const Fit fit = checked_fit(sample(glass, 0.15, 4.7, 200), 1e-4);
  EXPECT_LE(fit.misfit, 1e-4);
  EXPECT_LE(n_terms(fit), 3U);
  for (const Pole &pole : poles_of(fit.material))
    {
      EXPECT_EQ(pole.g, 0);
      EXPECT_EQ(pole.b1, 0);
      EXPECT_TRUE(std::sqrt(pole.w) < 0.14 || std::sqrt(pole.w) > 5);
    }
}

TEST(Fit, AddsNoLossToNearlyTransparentData)
{
  // Loss would help here, since a real part that falls with frequency implies absorption.
  const auto liquid = [](const double omega) {
    return Complex(1.8 - 0.02 * omega, 1e-6 * std::pow(omega, -6));
  };
  const Samples samples = sample(liquid, 1, 3, 25);
  const Fit fit = checked_fit(samples, 1e-3);
  for (const auto &[omega, epsilon] : samples)
    EXPECT_LT(fit.material.epsilon(omega).imag(), 5 * epsilon.imag());
}

TEST(Fit, FollowsAnAbsorptionEdge)
{
  // A broad line whose wing is cut off below a gap, which no sum of poles does exactly.
  Material line;
  line.permittivity = 4;
  line.critical_point_terms = {{4, 3.4, 0.3, -0.1}};
  const auto semiconductor = [&](const double omega) {
    const Complex epsilon = line.epsilon(omega);
    return Complex(epsilon.real(), epsilon.imag() / (1 + std::exp(20 * (1.6 - omega))));
  };
  const Samples samples = sample(semiconductor, 1, 3.6, 40);
  const Fit fit = checked_fit(samples, 0.01, 4);
  EXPECT_LE(fit.misfit, 0.01);
  EXPECT_LT(fit.material.epsilon(1).imag(), 1e-4);
}

TEST(Fit, DoesNotChaseNoise)
{
  const Fit fit = checked_fit(with_noise(sample(metal(), 1, 3, 25), 0.02), 1e-4);
  EXPECT_LE(n_terms(fit), 4U);
  EXPECT_LT(misfit(fit.material, sample(metal(), 1, 3, 1000)), 0.012);
}

TEST(Fit, HidesNoResonanceBetweenSamples)
{
  Material smooth;
  smooth.lorentz_terms = {{2, 4, 2}};
  Samples samples = sample(smooth, 1, 3, 12);
  samples[5].epsilon *= 1.03;
  samples[6].epsilon *= 0.97;
  const Fit fit = checked_fit(samples, 1e-4);
  for (const auto &[omega, epsilon] : sample(smooth, 1, 3, 2000))
    ASSERT_LT(std::abs(fit.material.epsilon(omega) / epsilon - 1.), 0.04) << omega;
}

TEST(Fit, StaysPassiveIfTheDataAreNot)
{
  Material amplifier;
  amplifier.permittivity = 3;
  amplifier.critical_point_terms = {{0.3, 2, 0.2, 1.2}};
  ASSERT_TRUE(find_gain(amplifier));
  checked_fit(sample(amplifier, 1, 3, 25), 1e-3, 3);
}

TEST(Fit, HandlesVeryFewSamples)
{
  EXPECT_EQ(n_terms(checked_fit({{2, 2.25}}, 1e-4)), 0U);
  for (const Complex epsilon : {Complex(4, 1), Complex(-10, 1), Complex(0.5, 0)})
    {
      const Fit fit = checked_fit({{2, epsilon}}, 1e-4);
      EXPECT_LE(fit.misfit, 1e-4);
      EXPECT_EQ(n_terms(fit), 1U);
    }
  for (const unsigned int n : {2U, 3U})
    {
      const Fit fit = checked_fit(sample(metal(), 1.5, 1.7, n), 0.01);
      EXPECT_LE(n_terms(fit), 2U);
      EXPECT_LT(misfit(fit.material, sample(metal(), 1.5, 1.7, 100)), 0.01);
    }
}

TEST(Fit, ToleratesRepeatedFrequenciesAndZeros)
{
  Samples samples = sample(metal(), 1, 3, 15);
  samples.insert(samples.begin() + 4, 2, OpticalSample(samples[4]));
  EXPECT_LE(checked_fit(samples, 0.01).misfit, 0.01);

  const Fit plasma = fit_material({{1, -3}, {2, 0}, {4, 0.75}}, 0.01, 6);
  EXPECT_LE(plasma.misfit, 0.01);
}

TEST(Fit, IsRepeatableInAnyOrder)
{
  Samples samples = with_noise(sample(metal(), 1, 3, 20), 0.005);
  const Fit first = fit_material(samples, 0.01, 6);
  std::reverse(samples.begin(), samples.end());
  const Fit second = fit_material(samples, 0.01, 6);
  EXPECT_EQ(first.misfit, second.misfit);
  EXPECT_EQ(first.material.epsilon(2.1), second.material.epsilon(2.1));
}

TEST(Fit, RefusesUnusableSamples)
{
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const Samples &samples : {Samples{}, Samples{{0, 2}}, Samples{{1, nan}}})
    EXPECT_THROW(fit_material(samples, 0.01, 6), std::invalid_argument);
}
} // namespace
