#include "differences/run/doubts.h"

#include "base/text.h"

namespace Polariton::internal
{
namespace
{
constexpr double tolerated_error = 0.02;

/// The error that advice aims for.
constexpr double advised_error = 0.005;

double
peak_of(const std::vector<double> &values)
{
  double peak = 0;
  for (const double value : values)
    peak = std::max(peak, std::abs(value));
  return peak;
}

/// The power that vanishes, over the largest that there is.
double
lost_share(const Table &spectrum)
{
  if (spectrum.has("A"))
    return peak_of(spectrum.column("A"));
  if (spectrum.has("absorption_nm"))
    return peak_of(spectrum.column("absorption_nm")) / peak_of(spectrum.column("extinction_nm"));
  if (!spectrum.has("radiative_rate"))
    return 0;
  std::vector<double> lost = spectrum.column("decay_rate");
  const double peak = peak_of(lost);
  const std::vector<double> radiated = spectrum.column("radiative_rate");
  std::transform(lost.begin(), lost.end(), radiated.begin(), lost.begin(), std::minus<>());
  return peak_of(lost) / peak;
}

/// The quality of the sharpest line, were it as high as the spectrum's peak, and its wavelength.
std::pair<double, double>
sharpest_line(const Table &spectrum)
{
  const std::vector<double> wavelengths = spectrum.column("wavelength_nm");
  const std::vector<double> values = spectrum.column(spectrum.columns.at(2));
  const double peak = spectrum.has("R") ? 1 : peak_of(values);
  std::pair<double, double> sharpest;
  for (std::size_t i = 1; i + 1 < values.size(); ++i)
    {
      const double before = (values[i] - values[i - 1]) / (wavelengths[i] - wavelengths[i - 1]);
      const double after = (values[i + 1] - values[i]) / (wavelengths[i + 1] - wavelengths[i]);
      const double bend =
        2 * std::abs((after - before) / (wavelengths[i + 1] - wavelengths[i - 1]));
      if (before * after < 0)
        sharpest =
          std::max(sharpest, {wavelengths[i] * std::sqrt(bend / (8 * peak)), wavelengths[i]});
    }
  return sharpest;
}
} // namespace

void
warn_of_doubtful_results(const Problem &problem,
                         const Results &results,
                         const int order,
                         const double resolution)
{
  const auto advice = [&](const double error) {
    const double spacing =
      results.summary.spacing.value() * std::pow(advised_error / error, 1. / order);
    return "set Scheme/Spacing to " + problem.root.format(spacing, Quantity::length) +
           (order == 2 ? ", or use order 4." : ".");
  };
  if (const double uncertainty = results.summary.far_field_uncertainty.value_or(0);
      uncertainty > tolerated_error)
    problem.log.warn(
      "what the bodies radiate is off by about " + rounded(100 * uncertainty, 2) +
      "% at some wavelength, and their absorption is in doubt too. Bodies far below the "
      "wavelength need fine grids: " +
      advice(uncertainty));
  if (results.tables.count(Tables::spectrum) == 0 || problem.scene.bodies.empty())
    return;

  const Table &spectrum = results.tables.at(Tables::spectrum);
  const std::vector<const Material *> media = problem.scene.media();
  const auto keeps_light = [&](const Material *material) {
    return is_lossless(material) && is_clear(*material, *problem.band);
  };
  const double lost =
    std::all_of(media.begin(), media.end(), keeps_light) ? lost_share(spectrum) : 0;

  // Measured on the whispering-gallery lines of a wire of index 3.5.
  constexpr double error_of_line = 0.02;
  const auto [quality, wavelength] = sharpest_line(spectrum);
  const double blur = order == 4 ? error_of_line * quality * std::pow(resolution, 4) : 0;
  if (lost > tolerated_error / 2)
    problem.log.warn("nothing in the scene absorbs, yet " + rounded(100 * lost, 2) +
                     "% of the peak power is lost. The grid damps a sharp resonance, so the "
                     "spectrum is wrong near it. "
                     "Use Method = elements, or " +
                     advice(lost));
  else if (blur > tolerated_error)
    problem.log.warn(
      "the line at " + problem.root.format(wavelength, Quantity::length) +
      " is so sharp that the grid may shift or damp it. Set Scheme/Accuracy to find out, or " +
      advice(blur));
}
} // namespace Polariton::internal
