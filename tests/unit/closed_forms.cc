// The other tests lean on these solutions, so they are checked against simpler ones.

#include "analytic/cylinder.h"
#include "analytic/sinusoid.h"
#include "light/green.h"
#include "numerics/bessel.h"
#include "support/materials.h"
#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
const double omega = 2 * pi / 500;
const Material vacuum;

TEST(ClosedForms, BesselFunctions)
{
  for (const double x : {0.01, 1., 17.})
    for (int n = 0; n <= 8; ++n)
      {
        const Bessel bessel(x, 8);
        EXPECT_NEAR(bessel.j[n].real() / std::cyl_bessel_j(n, x), 1, 1e-10);
        EXPECT_NEAR(bessel.h[n].imag() / std::cyl_neumann(n, x), 1, 1e-10);
        EXPECT_NEAR(std::abs(Bessel({0, x}, 8).j[n]) / std::cyl_bessel_i(n, x), 1, 1e-10);
      }
}

TEST(ClosedForms, StackHasBrewstersAngleAndAQuarterWaveCoating)
{
  const Material glass = material_called("glass");
  const double brewster = omega * std::sin(std::atan(1.5));
  EXPECT_NEAR(StackSolution({&vacuum, &glass}, {0}, omega, brewster, Polarization::p).flux(0), 1,
              1e-14);
  EXPECT_NEAR(StackSolution({&vacuum, &glass}, {0}, omega, 0, Polarization::s).flux(0), 0.96,
              1e-14);

  Material coating;
  coating.permittivity = 1.5;
  const StackSolution coated({&vacuum, &coating, &glass}, {0, 125 / std::sqrt(1.5)}, omega, 0,
                             Polarization::p);
  EXPECT_NEAR(coated.flux(1), 1, 1e-14);
}

TEST(ClosedForms, ThinWireIsElectrostatic)
{
  const Material silver = material_called("silver");
  const Complex ratio = (silver.epsilon(omega) - 1.) / (silver.epsilon(omega) + 1.);
  const double radius = 0.2;
  const CylinderSolution mie({&vacuum, &silver}, {radius}, omega, Polarization::p);
  EXPECT_NEAR(std::abs(mie.field(0.05, 0.02, 1)[1] / (1. - ratio) - 1.), 0, 1e-2);
  EXPECT_NEAR(mie.scattering_width() /
                (square(pi) / 2 * std::pow(omega, 3) * std::pow(radius, 4) * std::norm(ratio)),
              1, 1e-3);
}

TEST(ClosedForms, LosslessWireAbsorbsNothing)
{
  const Material glass = material_called("glass");
  const Material magnetic = material_called("magnetic");
  for (const Polarization polarization : {Polarization::p, Polarization::s})
    {
      const CylinderSolution mie({&vacuum, &glass, &magnetic}, {300, 200, 90}, omega, polarization);
      EXPECT_NEAR(mie.scattering_width() / mie.extinction_width(), 1, 1e-12);
    }
}

TEST(ClosedForms, FlatGratingIsAFaceAndAConductorReflectsAll)
{
  const Material silver = material_called("silver");
  for (const Polarization polarization : {Polarization::p, Polarization::s})
    {
      EXPECT_NEAR(sinusoid_reflectance(vacuum, &silver, 400, 0, omega, 0.004, polarization),
                  1 - StackSolution({&vacuum, &silver}, {0}, omega, 0.004, polarization).flux(0),
                  1e-12);
      EXPECT_NEAR(sinusoid_reflectance(vacuum, nullptr, 700, 60, omega, 0.004, polarization), 1,
                  1e-9);
    }
}

TEST(ClosedForms, DipoleIsElectrostaticNearby)
{
  const Material glass = material_called("glass");
  const double r = 0.1;
  EXPECT_NEAR(DipoleField(3, {{0, 1, 0}}, glass, omega)({{0, r, 0}})[1].real() * 2 * pi * 2.25 * r *
                r * r,
              1, 1e-4);
  EXPECT_NEAR(DipoleField(2, {{0, 1, 0}}, glass, omega)({{r, 0, 0}})[1].real() * 2 * pi * 2.25 * r *
                r,
              -1, 1e-4);
}
} // namespace
} // namespace Polariton::Testing
