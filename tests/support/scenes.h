#ifndef polariton_tests_support_scenes_h
#define polariton_tests_support_scenes_h

#include "support/testing.h"

namespace Polariton::Testing
{
inline Settings
within(const std::string &path, Settings settings)
{
  for (std::string &setting : settings)
    setting.insert(0, path + "/");
  return settings;
}

/// The model `bodies`, solved by elements.
inline Settings
host(const std::string &materials, const Settings &more = {})
{
  return Settings{"Geometry/Model name=bodies", "Scheme/Method=elements"} +
         within("Geometry/Bodies", Settings{"Host=" + materials} + more);
}

/// @p title is a shape and a name.
inline Settings
body(const std::string &title, const std::string &materials, const Settings &keys)
{
  return within("Geometry/Bodies/" + title, Settings{"Materials=" + materials} + keys);
}

inline Settings
wave(const std::string &polarization, const std::string &angle = "0 deg")
{
  return within("Source/Plane wave", {"Polarization=" + polarization, "Angle=" + angle});
}

inline Settings
dipole(const std::string &position, const std::string &direction)
{
  return {"Source/Model name=dipole", "Source/Dipole/Position=" + position,
          "Source/Dipole/Direction=" + direction};
}

inline Settings
accuracy(const double error)
{
  return {"Scheme/Accuracy=" + exactly(error)};
}

/// A component such as `Ex_0` at one row of the probes' spectra.
inline Complex
probed(const Outcome &outcome, const std::string &name, const std::size_t row = 0)
{
  return {outcome.column("probe-spectra", name + "_real").at(row),
          outcome.column("probe-spectra", name + "_imag").at(row)};
}

/// How far the extinction is from the far field plus the volume integral of the loss, over its
/// peak.
inline double
imbalance(const Outcome &outcome)
{
  double worst = 0;
  double peak = 0;
  for (const std::vector<double> &row : outcome.tables.at("spectrum").rows)
    {
      worst = std::max(worst, std::abs(row[2] + row[3] - row[4]));
      peak = std::max(peak, row[4]);
    }
  return worst / peak;
}

/// The accuracy is met, and the estimate is honest.
inline void
expect_error_within(const Outcome &outcome, const double error, const double wanted)
{
  EXPECT_LT(error, wanted);
  EXPECT_LE(outcome.figures.at("error_estimate"), wanted);
  EXPECT_LT(error, 2 * std::max(outcome.figures.at("error_estimate"), wanted / 30));
}

inline void
expect_closed_form(const Settings &settings, const double wanted)
{
  const Outcome outcome = solve(settings + with_closed_form + accuracy(wanted));
  expect_error_within(outcome, outcome.figures.at("spectrum_error"), wanted);
}
} // namespace Polariton::Testing

#endif
