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
  EXPECT_EQ(fit.loss_misfit, assess_fit(fit.material, samples).loss_misfit);
  for (const Pole &pole : poles_of(fit.material))
    for (const Complex root : pole.roots())
      EXPECT_LE(std::max(std::abs(root.real()), std::abs(root.imag())),
                10.001 * samples.back().omega);
  return fit;
}

Fit
default_fit(const Samples &samples)
{
  return checked_fit(samples, default_tolerance(samples, false));
}

/// The largest error of the share of light that is left after any path up to @p longest.
double
attenuation_error(const Material &material, const Samples &samples, const double longest)
{
  double error = 0;
  for (const OpticalSample &s : samples)
    for (int halvings = 0; halvings < 16; ++halvings)
      {
        const auto left = [&](const Complex epsilon) {
          return std::exp(-2 * s.omega * std::ldexp(longest, -halvings) *
                          std::sqrt(epsilon).imag());
        };
        error = std::max(error, std::abs(left(material.epsilon(s.omega)) - left(s.epsilon)));
      }
  return error;
}

/// A dielectric that is lossless below @p gap, above which its loss rises as a parabola.
auto
edge_at(const double gap)
{
  return [gap](const double omega) {
    // The Kramers-Kronig transform of a loss (x - gap)^2 / x^3 is known in closed form.
    const auto branch = [&](const double x) {
      const Complex rest(1 - x / gap, x > 0 ? -1e-300 : 0);
      return -(x - gap) * (x - gap) * std::log(rest) / (x * x * x) - gap / (x * x) + 1.5 / x;
    };
    const Complex line = branch(omega) + branch(-omega);
    return Complex(2 + 10 * line.real(), omega > gap ? 10 * line.imag() : 0);
  };
}

/// A dye whose line at 2 has a loss tangent of 0.01.
Material
faint_dye()
{
  Material material;
  material.permittivity = 2.4;
  material.lorentz_terms = {{0.0012, 2, 0.1}};
  return material;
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

TEST(Fit, FollowsAWeakLine)
{
  const Fit fit = default_fit(sample(faint_dye(), 1.5, 2.5, 50));
  EXPECT_EQ(n_terms(fit), 1U);
  EXPECT_LT(attenuation_error(fit.material, sample(faint_dye(), 1.5, 2.5, 500), 1e4), 1e-3);
}

TEST(Fit, FollowsAWeakLineThroughNoise)
{
  std::mt19937 engine(1);
  Samples samples = sample(faint_dye(), 1.2, 3, 60);
  for (OpticalSample &s : samples)
    s.epsilon += Complex(0, 1e-6 * (static_cast<double>(engine() % 2001) - 1000));
  const Fit fit = default_fit(samples);
  EXPECT_LE(n_terms(fit), 2U);
  EXPECT_LT(fit.loss_misfit, loss_misfit_limit);
  EXPECT_LT(attenuation_error(fit.material, sample(faint_dye(), 1.2, 3, 500), 50), 0.02);
}

TEST(Fit, FollowsAWeakTailThroughDecades)
{
  const auto tail = [](const double omega) {
    return Complex(9 + 0.8 * omega * omega, 0.02 * std::exp(20 * (omega - 1.3)));
  };
  const Fit fit = default_fit(sample(tail, 1, 1.3, 25));
  EXPECT_LE(fit.misfit, 1e-3);
  EXPECT_LT(attenuation_error(fit.material, sample(tail, 1, 1.3, 200), 1e4), 0.01);
}

TEST(Fit, FollowsAnEdgeAtTheEndOfTheBand)
{
  for (const double gap : {1.8, 1.93})
    {
      const Samples samples = sample(edge_at(gap), 1, 2, 100);
      const Fit fit = default_fit(samples);
      EXPECT_LE(fit.misfit, 1e-3) << gap;
      EXPECT_LT(attenuation_error(fit.material, samples, 200), 0.01) << gap;
    }
}

TEST(Fit, FollowsAConstantLossTangent)
{
  const auto laminate = [](double) { return Complex(3, 0.009); };
  const Fit fit = default_fit(sample(laminate, 1, 10, 20));
  EXPECT_LE(fit.misfit, 1e-3);
  EXPECT_LT(attenuation_error(fit.material, sample(laminate, 1, 10, 200), 1e4), 0.01);
}

TEST(Fit, KeepsTheDispersionOfAWeakAbsorber)
{
  for (const double loss : {1e-8, 0.01})
    {
      const auto resin = [&](const double omega) {
        return Complex(2.2 + 0.02 * omega * omega, loss);
      };
      const Fit fit = default_fit(sample(resin, 1, 2, 20));
      EXPECT_LE(fit.misfit, 1e-3) << loss;
      EXPECT_LE(n_terms(fit), 3U) << loss;
    }
}

TEST(Fit, NeverGivesAbsorbingDataALosslessModel)
{
  for (const double loss : {1e-10, 1e-5, 0.03})
    for (const double tolerance : {1e-5, 1.})
      for (const unsigned int max_terms : {1U, 2U})
        for (const double onset : {0., 1.99})
          {
            const auto epsilon = [&](const double omega) {
              return Complex(2 + 0.1 * omega * omega, omega > onset ? loss : 0);
            };
            const Fit fit = checked_fit(sample(epsilon, 1, 2, 12), tolerance, max_terms);
            EXPECT_GT(fit.material.epsilon(2).imag(), 0.01 * loss)
              << loss << ' ' << tolerance << ' ' << max_terms << ' ' << onset;
          }
}

TEST(Fit, SaysWhetherMoreTermsMayHelp)
{
  const Samples samples = sample(metal(), 1, 3, 25);
  EXPECT_TRUE(checked_fit(samples, 1e-4, 2).ran_out_of_terms);
  EXPECT_FALSE(checked_fit(samples, 1e-4, 3).ran_out_of_terms);

  // Without loss, no number of terms makes epsilon fall with the frequency.
  const auto acausal = [](const double omega) { return Complex(3 - 0.3 * omega, 0); };
  const Fit fit = checked_fit(sample(acausal, 1, 3, 25), 1e-4);
  EXPECT_GT(fit.misfit, 0.01);
  EXPECT_FALSE(fit.ran_out_of_terms);
}

TEST(Fit, AssessesTheLossWhereThereIsAny)
{
  Material clear;
  clear.permittivity = 2.4;
  const Samples dye = sample(faint_dye(), 1.5, 2.5, 50);
  EXPECT_NEAR(assess_fit(clear, dye).misfit, misfit(clear, dye), 1e-12);
  EXPECT_NEAR(assess_fit(clear, dye).loss_misfit, 1, 0.2);
  EXPECT_LT(assess_fit(faint_dye(), dye).loss_misfit, 1e-12);
  EXPECT_EQ(assess_fit(faint_dye(), sample(clear, 1, 3, 10)).loss_misfit, 0);

  // Hundreds of transparent samples do not hide a few that absorb.
  EXPECT_GT(assess_fit(clear, sample(edge_at(1.95), 0.5, 2, 400)).loss_misfit, 0.7);
  EXPECT_THROW(assess_fit(clear, {}), std::invalid_argument);
}

TEST(Fit, DefaultToleranceFollowsTheMostTransparentSample)
{
  EXPECT_EQ(default_tolerance(sample(metal(), 1, 2, 10), false), 0.015);
  EXPECT_EQ(default_tolerance({{1, -4}, {2, {2, 1e-3}}}, false), 1e-3);
  EXPECT_NEAR(default_tolerance({{1, Complex(2, 0.2) * Complex(2, 0.2)}}, false), 0.004, 1e-12);
  EXPECT_EQ(default_tolerance({{1, 2.25}}, false), 1e-3);
  EXPECT_EQ(default_tolerance({{1, {2.25, 1e-7}}}, true), 1e-4);
  EXPECT_EQ(default_tolerance({{1, {2.25, 0.01}}}, true), 1e-3);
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
