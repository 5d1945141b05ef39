// Von Neumann analysis of the real recursions.

#include "differences/scheme/stepper.h"
#include "numerics/dense.h"
#include "support/materials.h"
#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
/// The largest amplification factor of any wave on a one-dimensional grid of spacing @p h.
double
amplification(const Stepper &stepper, const double h)
{
  const unsigned int n = stepper.n_values();
  double result = 0;
  for (int wave = 1; wave <= 200; ++wave)
    {
      const double s = square(std::sin(pi / 2 * wave / 200));
      const double l2 = -4 * stepper.scale / (h * h) * s;
      const double l4 = l2 * (1 + s / 3);
      const double correction = stepper.beta / stepper.mass * l2;
      std::vector<double> drive = {l2, 0, 0};
      if (stepper.order == 4)
        drive = {l4 * (1 + stepper.rho) + correction * l2, -l4 * stepper.rho,
                 -correction * stepper.load_weight};
      drive.resize(n);

      std::vector<double> matrix;
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          matrix.push_back(stepper.update[i][j] + stepper.from_drive[i] * drive[j]);
      for (const Complex factor : eigenvalues(matrix))
        result = std::max(result, std::abs(factor));
    }
  return result;
}

double
amplification_at(const double share_of_bound,
                 const Material &material,
                 const Scheme &scheme,
                 const double h)
{
  return amplification(
    Stepper(material, scheme, share_of_bound * stable_time_step(material, scheme, 4 / (h * h))), h);
}

class EachMaterial : public testing::TestWithParam<std::string>
{
};
INSTANTIATE_TEST_SUITE_P(Steppers,
                         EachMaterial,
                         testing::ValuesIn(one_material_of_each_kind),
                         named_by_text);

TEST_P(EachMaterial, TimeStepBoundIsSharp)
{
  const Material material = material_called(GetParam());
  for (const int order : {2, 4})
    for (const double h : {1., 10.})
      {
        EXPECT_LT(amplification_at(0.999, material, {order, false}, h), 1 + 1e-7)
          << order << ", " << h;
        EXPECT_GT(amplification_at(1.01, material, {order, false}, h), 1.01) << order << ", " << h;
      }
}

TEST_P(EachMaterial, PermittivityConvergesInTime)
{
  const Material material = material_called(GetParam());
  const double omega = 2.2 * Units::eV;
  for (const int order : {2, 4})
    {
      const auto error = [&](const double dt) {
        const Stepper stepper(material, {order, false}, dt);
        return std::abs(stepper.effective_permittivity(omega) - material.epsilon(omega));
      };
      EXPECT_GT(std::log2(error(4) / error(2)), order - 0.15);
    }
}

TEST(Steppers, PaperBoundsHoldAndRC2GrowsAsKnown)
{
  Material metal;
  metal.drude_terms = {{3, 10}};
  const double h = 2 * pi / 400;
  EXPECT_LT(amplification_at(0.99, metal, {4, true}, h), 1 + 1e-9);
  EXPECT_GT(amplification_at(1.02, metal, {4, true}, h), 1.01);
  EXPECT_GT(amplification_at(1.02, metal, {2, true}, h), 1.01);

  // The trapezoidal rule misses the integral of the kernel, and long waves grow by gamma^3 / 12.
  const double dt = 0.01;
  const Stepper rc2(metal, {2, true}, dt);
  EXPECT_NEAR((amplification(rc2, 1e3) - 1) / (std::pow(10 * dt, 3) / 12), 1, 0.05);
}
} // namespace
} // namespace Polariton::Testing
