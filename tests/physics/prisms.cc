// Prisms against an outside solution, and the bow-tie against its invariants.

#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
TEST(Prisms, ALatticeOfDiscsMatchesAnotherSolver)
{
  // Another program's Nédélec elements of degree 5, extrapolated in the rings at the edges, give
  // these to 1e-4 at 550, 630 and 750 nm.
  const std::map<std::string, std::array<double, 3>> known = {{"R", {{0.08602, 0.21317, 0.05317}}},
                                                              {"T", {{0.78196, 0.42282, 0.91470}}}};
  const Outcome outcome =
    solve(host("vacuum, glass", {"Period=300 nm, 300 nm"}) +
          body("Cylinder disc", "Au", {"Radii=50 nm", "Extent=-30 nm, 0 nm"}) +
          Settings{"Spectrum/At=550 nm, 630 nm, 750 nm"});
  EXPECT_LE(outcome.figures.at("error_estimate"), 1e-2);
  for (const auto &[column, values] : known)
    for (std::size_t row = 0; row < values.size(); ++row)
      EXPECT_NEAR(outcome.column("spectrum", column)[row], values[row],
                  outcome.figures.at("error_estimate"));
}

TEST(LongPrisms, ABowTieKeepsPowerAndSharesItEvenly)
{
  const Settings prism = {"Corner radius=6 nm", "Extent=-25 nm, 0 nm"};
  const Outcome outcome =
    solve(host("vacuum, glass") + band("600 nm", "900 nm", 61) +
            body("Polygon left", "Au",
                 prism + Settings{"Points=1 nm, 0 nm; -89 nm, 52 nm; -89 nm, -52 nm"}) +
            body("Polygon right", "Au",
                 prism + Settings{"Points=-1 nm, 0 nm; 89 nm, -52 nm; 89 nm, 52 nm"}),
          2);
  EXPECT_LE(outcome.figures.at("error_estimate"), 1e-2);
  EXPECT_LT(imbalance(outcome), 1e-2);

  // At its resonance it takes the light from more than its own area.
  EXPECT_GT(largest(outcome.column("spectrum", "extinction_nm2")), 2 * 90 * 52);
  const double half = outcome.column("spectrum", "absorption_nm2")[0] / 2;
  EXPECT_NEAR(outcome.column("bodies", "A_1_left_nm2")[0], half, 1e-2 * half);
}
} // namespace
} // namespace Polariton::Testing
