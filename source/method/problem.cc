#include "method/problem.h"

#include "analytic/closed_forms.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/text.h"
#include "input/quantities.h"
#include "light/transparency.h"
#include "method/measure.h"
#include "scene/models.h"

namespace Polariton::internal
{
namespace
{
/// Enough for some tens of poles.
constexpr int n_signal_intervals = 160;
constexpr std::size_t n_signals = 4;

/// In the order of the input: the list of `At`, or else the two ends.
std::vector<double>
read_given_frequencies(const Section &spectrum)
{
  const bool has_band = spectrum.has("From") || spectrum.has("To");
  if (spectrum.has("At"))
    {
      for (const char *const replaced : {"From", "To", "Points"})
        spectrum.has(replaced); // so that it gives way in silence
      std::vector<double> list = spectrum.list("At", Quantity::frequency);
      if (*std::min_element(list.begin(), list.end()) <= 0)
        spectrum.refuse("At", "each must be positive.");
      return list;
    }
  if (!has_band)
    return {};
  return {spectrum.positive("From", Quantity::frequency),
          spectrum.positive("To", Quantity::frequency)};
}

std::optional<Band>
band_of(const std::vector<double> &frequencies, const Section &spectrum)
{
  if (frequencies.empty())
    return std::nullopt;
  const auto [lowest, highest] = std::minmax_element(frequencies.begin(), frequencies.end());
  if (*highest > 1000.000001 * *lowest)
    spectrum.refuse(spectrum.has("At") ? "At" : "To",
                    "the band spans more than a factor of 1000. Check the units, or split it.");
  return Band{*lowest, *highest};
}

std::vector<double>
spread_over_band(const Section &spectrum,
                 const double from,
                 const double to,
                 const bool has_varying_phase)
{
  const long usual = from == to ? 1 : has_varying_phase ? 41 : 201;
  const long n =
    spectrum.has("Points") ? spectrum.integer("Points", 1, Limits::spectrum_points) : usual;
  if (!spectrum.has("Points"))
    spectrum.note_choice("Points", std::to_string(n));
  if (n == 1 && from != to)
    spectrum.refuse("Points",
                    "one point cannot span a band. Set From and To equal, or ask for more.");

  const bool by_wavelength = is_wavelength(spectrum.text("From"));
  std::vector<double> frequencies = {from};
  for (long i = 1; i < n; ++i)
    {
      const double share = static_cast<double>(i) / static_cast<double>(n - 1);
      frequencies.push_back(by_wavelength ? 1 / ((1 - share) / from + share / to)
                                          : (1 - share) * from + share * to);
    }
  return frequencies;
}

Scene
read_scene_of(Input &input, MaterialCatalogue &materials)
{
  const Section root = input.root();
  SceneInput scene_input = {input, materials, std::nullopt, 1};
  if (root.has("Dimension"))
    scene_input.dim = static_cast<int>(root.integer("Dimension", 1, 3));
  for (const Path &path : {Path{"Source", "Dipole", "Position"}, Path{"Probes", "Points"}})
    for (const std::string &item : split(input.entry(path).value, ';'))
      scene_input.dim_of_points =
        std::clamp(static_cast<int>(split(item, ',').size()), scene_input.dim_of_points, 3);
  return read_scene(root.subsection("Geometry"), scene_input);
}

void
declare_spectrum(const Section &spectrum)
{
  spectrum.declare(
    "From", "",
    "One end of the band: a wavelength or a frequency. Points are evenly spaced in its unit.");
  spectrum.declare("To", "", "The other end.");
  spectrum.declare("Points", "",
                   "By default 201, or 41 for an angle on layers or a periodic scene.");
  spectrum.declare("At", "", "Single wavelengths or frequencies, in place of a band.");
  spectrum.declare(
    "Compare with closed form", "false",
    "Also write and plot the analytic answer: for layers, a lone cylinder or sphere, a "
    "shallow sinusoid, or a dipole in open space.");
  spectrum.declare(
    "Far field at", "",
    "Wavelengths for the angular pattern of lone bodies or a dipole. By default that of the peak.");
  spectrum.declare("Resonances", "false",
                   "Whether to list the complex frequencies at which the scene rings.");
}
} // namespace

void
Problem::declare_parameters(const Section &root)
{
  MaterialCatalogue::declare_parameters(root);
  declare_scenes(root.subsection("Geometry"));
  Source::Plugins::declare_choice(root.subsection("Source"),
                                  "A plane wave if only a Spectrum is given.");
  declare_spectrum(root.subsection("Spectrum"));
  root.subsection("Maps").declare(
    "Wavelengths", "",
    "Wavelengths or frequencies in the band, each for a map of the field and the absorbed power.");
  const Section probes = root.subsection("Probes");
  probes.declare("Points", "",
                 "Items with one length for each axis. With a source, each also gets a spectrum.");
  probes.declare("Rows", "2000", "About how many times to record.");

  declare_measures(root);
}

Problem::Problem(const std::shared_ptr<Input> &input,
                 const std::vector<Material> &materials_in_code,
                 FitStore &fits,
                 Log &log)
  : input(input)
  , root(input->root())
  , log(log)
  , is_dimensionless(root.is_dimensionless())
  , frequencies(read_given_frequencies(root.subsection("Spectrum")))
  , band(band_of(frequencies, root.subsection("Spectrum")))
  , materials(std::make_shared<MaterialCatalogue>(root, materials_in_code, band, log, &fits))
  , scene(read_scene_of(*input, *materials))
{
  for (const Body &body : scene.bodies)
    if (const auto *const shape = dynamic_cast<const TabulatedShape *>(body.shape.get());
        shape != nullptr && !shape->news.empty())
      {
        log.say_once(shape->news);
        for (const std::string &warning : shape->warnings)
          log.warn(warning);
      }

  const Section initial = root.subsection("Initial data");
  const Section light = root.subsection("Source");
  if (light.has("Model name") || band)
    {
      if (initial.has("Model name"))
        initial.refuse(
          "Model name",
          "initial data would spoil a spectrum. Keep either these, or Source and Spectrum.");
      if (!band)
        root.subsection("Spectrum")
          .refuse("From", "a source needs a band. Set From and To, or At, in subsection Spectrum.");
      if (!light.has("Model name"))
        input->apply({{"Source", "Model name"}, "plane wave", "", {}});
      source = Source::Plugins::create_chosen(light, scene, *band, log);
      read_spectrum();
      if (!scene.bodies.empty() || (source->emitter() != nullptr && !scene.is_uniform()))
        warn_of_lossy_half_spaces(scene, frequencies, log);
    }
  for (const auto &item : root.subsection("Probes").items(
         "Points", std::vector<Quantity>(scene.dim, Quantity::length)))
    std::copy(item.begin(), item.end(), probes.emplace_back().begin());

  if (source)
    measures = read_measures(*this);
  if (const Section scheme = root.subsection("Scheme"); scheme.has("Accuracy"))
    {
      accuracy = scheme.positive("Accuracy", Quantity::number);
      if (!source)
        scheme.refuse(
          "Accuracy",
          "this is the error of a spectrum, and there is none. Use Convergence/Levels.");
      if (*accuracy < 1e-10 || *accuracy > 0.5)
        scheme.refuse("Accuracy",
                      "write a value from 1e-10 to 0.5, such as 1e-3 for a tenth of a percent.");
    }
}

void
Problem::read_spectrum()
{
  const Section spectrum = root.subsection("Spectrum");
  const bool has_varying_phase = source->has_varying_phase();
  if (!spectrum.has("At"))
    frequencies = spread_over_band(spectrum, frequencies[0], frequencies[1], has_varying_phase);

  const auto within_band = [&](const Section &section, const std::string &key) {
    std::vector<double> list = section.list(key, Quantity::frequency);
    if (!std::all_of(list.begin(), list.end(),
                     [&](const double omega) { return band->holds(omega); }))
      section.refuse(key, spectrum.has("At")
                            ? "each must lie within the range of Spectrum/At. Add it there."
                            : "each must lie between Spectrum/From and To.");
    return list;
  };
  map_frequencies = within_band(root.subsection("Maps"), "Wavelengths");
  if (has_far_field())
    far_field_frequencies = within_band(spectrum, "Far field at");

  compares_with_closed_form = spectrum.flag("Compare with closed form");
  // Neither a mesh nor Mie's series can resolve a wavelength of zero.
  if (!scene.bodies.empty() && (scene.dim == 3 || compares_with_closed_form))
    for (const Material *const material : scene.media())
      for (const double omega : frequencies)
        if (!std::isfinite(std::abs(material->epsilon(omega))))
          spectrum.refuse("", "the permittivity of " + material->name + " is infinite at " +
                                spectrum.format(omega, Quantity::frequency) +
                                ". Give its resonance a damping, or leave this wavelength out.");
  if (compares_with_closed_form && closed_form(scene, *source, {}, band->lowest).empty() &&
      !(scene.is_uniform() && scene.is_open() && root.subsection("Probes").has("Points")))
    spectrum.refuse("Compare with closed form",
                    "this problem has none. Set Scheme/Accuracy for an error estimate.");

  if (spectrum.flag("Resonances"))
    {
      signal_frequencies = has_varying_phase ? frequencies : band->samples(n_signal_intervals);
      if (band->lowest == band->highest || signal_frequencies.size() < 12)
        spectrum.refuse("Resonances",
                        "these are found within a band. Set From and To, with at least 12 points.");
    }
}

std::vector<Position>
Problem::points_to_cover() const
{
  std::vector<Position> points = measures.empty() ? probes : std::vector<Position>();
  if (source && source->emitter() != nullptr)
    points.push_back(source->emitter()->position);
  for (const auto &measure : measures)
    points.insert(points.end(), measure->points.begin(), measure->points.end());
  return points;
}

HarmonicField
Problem::harmonic_field(const FieldValue &value, const Position &point, const double omega) const
{
  const Material *const material = scene.fill_at(point).material;
  if (material == nullptr)
    return {{}, {}, 1, 1};
  HarmonicField result = {value.field, value.curl, material->epsilon(omega),
                          material->permeability};
  for (Complex &component : result.magnetic)
    component /= Complex(0, omega * material->permeability);
  return result;
}

Rows
signal_rows(const std::vector<Complex> &values)
{
  Row row;
  for (std::size_t signal = 0; signal < n_signals; ++signal)
    {
      Complex mixture = 0;
      for (std::size_t i = 0; i < values.size(); ++i)
        mixture += uniform_from(i * n_signals + signal) * values[i];
      row.emplace_back("real " + std::to_string(signal), mixture.real());
      row.emplace_back("imaginary " + std::to_string(signal), mixture.imag());
    }
  return {{Tables::signals, row}};
}

} // namespace Polariton::internal
