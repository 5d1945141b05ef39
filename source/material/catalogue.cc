#include "material/catalogue.h"

#include "base/hash.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/text.h"
#include "input/input.h"
#include "material/metals.h"
#include "material/poles.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
const std::array<const char *, 7> model_keys = {{"Permittivity", "Refractive index", "Conductivity",
                                                 "Drude terms", "Lorentz terms", "Debye terms",
                                                 "Critical point terms"}};

void
declare_material(const Section &section)
{
  section.declare("Permittivity", "",
                  "The permittivity at high frequency, to which the terms add; 1 if not given.");
  section.declare("Refractive index", "", "A real index, in place of Permittivity.");
  section.declare("Permeability", "1", "The relative permeability.");
  section.declare("Conductivity", "", "A constant conductivity.");
  section.declare("Drude terms", "", "Items `ωp, γ`, each adding −ωp²/(ω² + iγω).");
  section.declare("Lorentz terms", "", "Items `Δε, ω0, γ`, each adding Δε ω0²/(ω0² − ω² − iγω).");
  section.declare("Debye terms", "", "Items `Δε, τ`, each adding Δε/(1 − iωτ).");
  section.declare(
    "Critical point terms", "",
    "Items `A, Ω, Γ, φ`, each adding AΩ[exp(iφ)/(Ω − ω − iΓ) + exp(−iφ)/(Ω + ω + iΓ)].");
  section.declare("Data file", "",
                  "Measured optical constants to fit, in place of a model. n and k may be in two "
                  "files, with a semicolon between their names.");
  section.declare("Data columns", "",
                  "What a table without a header holds, such as `nm, n, k` or `eV, eps1, eps2`.");
  section.declare("Fit range", "",
                  "Two wavelengths or frequencies between which to fit. By default the band of "
                  "Spectrum or, without one, all of the data.");
  section.declare("Fit tolerance", "",
                  "The rms relative misfit of ε to reach; the loss may be off by twice this, kept "
                  "within 1% to 5%. By default 0.04 times the least k/n, kept within 1e-3 to "
                  "0.015, or 1e-4 for a formula without loss.");
  section.declare("Fit terms", "6", "The most terms that a fit may use.");
}

/// The items of a key, after a check of their signs.
std::vector<std::vector<double>>
read_terms(const Section &section, const std::string &key, const std::vector<Quantity> &kinds)
{
  auto terms = section.items(key, kinds);
  if (terms.size() > Limits::material_terms)
    section.refuse(key,
                   "more terms than the limit of " + std::to_string(Limits::material_terms) + ".");
  for (const auto &term : terms)
    for (std::size_t i = 0; i < kinds.size(); ++i)
      {
        if ((kinds[i] == Quantity::frequency || kinds[i] == Quantity::time) && term[i] < 0)
          section.refuse(key, "a negative frequency, damping or time makes a gain medium, whose "
                              "field grows without bound. Write it as a positive value; time "
                              "dependence is exp(-iωt).");
        if (i == 1 && kinds[0] == Quantity::number && term[i] == 0)
          section.refuse(key, "the second part of a term must be positive. For a resonance at "
                              "zero frequency write 'Drude terms'.");
      }
  return terms;
}

double
read_permittivity(const Section &section, const double permeability)
{
  const bool by_index = section.has("Refractive index");
  if (by_index && section.has("Permittivity"))
    section.refuse("Refractive index",
                   "this takes the place of Permittivity. Remove one of the two.");
  const std::string key = by_index ? "Refractive index" : "Permittivity";
  if (!section.has(key))
    return 1;

  const std::string mend = " For a metal or an absorber write 'Drude terms' or 'Lorentz terms', "
                           "give a 'Data file', or use a built-in metal such as Ag.";
  if (const char last = section.text(key).back(); last == 'i' || last == 'j')
    section.refuse(key,
                   "a constant complex value is not causal, so no time-domain run has it." + mend);
  const double value = section.quantity(key, Quantity::number);
  if (value <= 0)
    section.refuse(key, "a constant that is negative or zero makes the field grow without bound." +
                          mend);
  return by_index ? value * value / permeability : value;
}

Material
read_model(const Section &section)
{
  const auto number = Quantity::number;
  const auto frequency = Quantity::frequency;
  Material material;
  material.permeability = section.positive("Permeability", number);
  material.permittivity = read_permittivity(section, material.permeability);
  if (section.has("Conductivity"))
    material.conductivity = section.quantity("Conductivity", Quantity::conductivity);
  for (const auto &t : read_terms(section, "Drude terms", {frequency, frequency}))
    material.drude_terms.push_back({t[0], t[1]});
  for (const auto &t : read_terms(section, "Lorentz terms", {number, frequency, frequency}))
    material.lorentz_terms.push_back({t[0], t[1], t[2]});
  for (const auto &t : read_terms(section, "Debye terms", {number, Quantity::time}))
    material.debye_terms.push_back({t[0], t[1]});
  for (const auto &t :
       read_terms(section, "Critical point terms", {number, frequency, frequency, Quantity::angle}))
    material.critical_point_terms.push_back({t[0], t[1], t[2], t[3]});
  return material;
}

std::string
describe(const Section &section, const Band &band)
{
  return section.format(band.highest, Quantity::frequency) + " to " +
         section.format(band.lowest, Quantity::frequency);
}

bool
covers(const Band &outer, const Band &inner)
{
  return outer.holds(inner.lowest) && outer.holds(inner.highest);
}

/// The symbol of the built-in material that has this English name, or else the name itself.
std::string
symbol_of(const std::string &name)
{
  static const std::map<std::string, std::string> symbols = {
    {"air", "vacuum"},   {"aluminium", "Al"}, {"aluminum", "Al"}, {"beryllium", "Be"},
    {"chromium", "Cr"},  {"copper", "Cu"},    {"gold", "Au"},     {"nickel", "Ni"},
    {"palladium", "Pd"}, {"platinum", "Pt"},  {"silver", "Ag"},   {"titanium", "Ti"},
    {"tungsten", "W"}};
  const auto found = symbols.find(folded(name));
  return found != symbols.end() ? found->second : name;
}

/// The inverse of putting material_block() on one line.
Material
model_from_record(const std::string &record)
{
  std::string lines = record.substr(record.rfind(" set Permittivity = "));
  lines.resize(lines.rfind(" end"));
  boost::erase_all(lines, "\\ ");
  boost::replace_all(lines, " set ", "\nset ");
  Input input;
  declare_material(input.root());
  for (const Setting &setting : parse_settings(lines, "checkpoint"))
    input.apply(setting);
  input.root().declare("Units", "physical", "");
  return read_model(input.root());
}

/// Noise about zero is one thing, and the convention n - ik another.
void
check_sign_of_loss(const Section &section, const OpticalData &data)
{
  double least = 0;
  double greatest = 0;
  for (const double omega : data.imaginary.frequencies)
    {
      least = std::min(least, data.imaginary.value(omega));
      greatest = std::max(greatest, data.imaginary.value(omega));
    }
  if (-least > 2 * greatest)
    section.refuse("Data file",
                   "the data describe a gain medium, as they do with the convention n - ik. "
                   "Write k, or the imaginary part of ε, as a positive number.");
}

void
check_samples(const Section &section, const std::vector<OpticalSample> &samples)
{
  for (const auto &[omega, epsilon] : samples)
    {
      const std::string place = " at " + section.format(omega, Quantity::frequency) + ". ";
      if (!(std::abs(epsilon) > 1e-12 && std::abs(epsilon) < 1e15))
        section.refuse("Data file", "the permittivity is zero or not finite" + place +
                                      "Check the file, or choose another band.");
      if (epsilon.imag() < -0.01 * std::abs(epsilon))
        section.refuse("Data file", "the data describe a gain medium" + place +
                                      "Write k, or the imaginary part of ε, as a positive number.");
    }
}
} // namespace

void
MaterialCatalogue::declare_parameters(const Section &root)
{
  root.declare_family("Material", declare_material);
}

MaterialCatalogue::MaterialCatalogue(Section root,
                                     std::vector<Material> given_in_code,
                                     const std::optional<Band> &band,
                                     Log &log,
                                     FitStore *const fits)
  : root(std::move(root))
  , ready_made(std::move(given_in_code))
  , band(band)
  , log(log)
  , fits(fits)
{
  ready_made.insert(ready_made.end(), built_in_materials().begin(), built_in_materials().end());
}

std::vector<const Material *>
MaterialCatalogue::list(const Section &section, const std::string &key)
{
  const std::vector<std::string> names = split(section.text(key), ',');
  const std::vector<std::string> declared = root.family("Material");
  const auto is_conductor = [](const std::string &name) { return folded(name) == "conductor"; };
  const bool is_redefined = std::any_of(declared.begin(), declared.end(), is_conductor);
  if (names.size() > Limits::list_length)
    section.refuse(key,
                   "more names than the limit of " + std::to_string(Limits::list_length) + ".");

  std::vector<const Material *> materials;
  materials.reserve(names.size());
  for (const std::string &name : names)
    materials.push_back(is_conductor(name) && !is_redefined ? nullptr : &find(section, key, name));
  return materials;
}

const Material &
MaterialCatalogue::single(const Section &section, const std::string &key)
{
  const std::vector<const Material *> materials = list(section, key);
  if (materials.size() != 1 || materials[0] == nullptr)
    section.refuse(key, "name one material, which is not the perfect conductor.");
  return *materials[0];
}

const std::list<MaterialCatalogue::Entry> &
MaterialCatalogue::used() const
{
  return entries;
}

const Material &
MaterialCatalogue::find(const Section &section, const std::string &key, const std::string &name)
{
  for (const Entry &entry : entries)
    if (folded(entry.material.name) == folded(name))
      return entry.material;

  std::vector<std::string> names = root.family("Material");
  const std::size_t n_declared = names.size();
  for (const Material &material : ready_made)
    names.push_back(material.name);
  const auto position_of = [&](const std::string &wanted, const std::size_t first) -> std::size_t {
    const auto is_it = [&](const std::string &other) { return folded(other) == folded(wanted); };
    return std::find_if(names.begin() + static_cast<std::ptrdiff_t>(first), names.end(), is_it) -
           names.begin();
  };
  const bool is_english = position_of(name, 0) == names.size();
  const std::size_t position =
    is_english ? position_of(symbol_of(name), names.size() - built_in_materials().size())
               : position_of(name, 0);
  if (position == names.size())
    section.refuse(key, "there is no material " + in_quotes(name) + ". " + suggest(name, names) +
                          " A new one needs its own 'subsection Material NAME'.");

  Entry entry;
  std::pair<Section, std::string> blamed(section, key);
  if (position < n_declared)
    {
      const Section own = root.subsection("Material " + names[position]);
      entry = own.has("Data file") ? fit(own, names[position]) : Entry{read_model(own), {}};
      entry.material.name = names[position];
      for (const char *const model_key : model_keys)
        if (own.has(model_key))
          blamed = {own, model_key};
    }
  else
    entry.material = ready_made[position - n_declared];
  if (is_english)
    entry.material.name = name;
  if (entry.record.empty())
    entry.record = join(words(material_block(entry.material)), " ");

  const Material &material = entry.material;
  if (!(material.permittivity > 0 && material.permeability > 0))
    section.refuse(key, in_quotes(name) + " needs a positive permittivity and permeability.");
  if (const auto omega = find_gain(material))
    blamed.first.refuse(blamed.second,
                        in_quotes(name) + " is a gain medium: Im ε is negative at " +
                          section.format(*omega, Quantity::frequency) +
                          ", so its field grows without bound. Write positive strengths, dampings "
                          "and conductivity, or give a 'Data file' to get a passive fit.");
  if (const Band valid = {material.lowest_frequency, material.highest_frequency};
      band && !covers(valid, *band))
    log.warn("the model of " + material.name + " holds from " + describe(section, valid) +
             ", but the run needs it from " + describe(section, *band) + ".");
  return entries.emplace_back(entry).material;
}

Fit
MaterialCatalogue::find_fit(const Section &section,
                            const std::string &name,
                            const std::vector<OpticalSample> &samples,
                            const double tolerance) const
{
  const auto n_terms = static_cast<unsigned int>(section.integer("Fit terms", 1, 12));
  if (fits == nullptr)
    return fit_material(samples, tolerance, n_terms);
  const auto fresh = [&] {
    const std::string key =
      digest_of(samples) + " " + exactly(tolerance) + " " + std::to_string(n_terms);
    if (fits->made.count(key) == 0)
      fits->made[key] = fit_material(samples, tolerance, n_terms);
    return fits->made[key];
  };
  if (fits->stored.count(name) == 0)
    return fresh();

  // The first release kept no digest of the data, so only the misfit shows that they have changed.
  constexpr double plausible_misfit = 0.05;
  Fit stored = assess_fit(model_from_record(fits->stored.at(name)), samples);
  if (stored.misfit > std::max(plausible_misfit, 2 * tolerance) &&
      stored.misfit > 10 * fresh().misfit)
    section.refuse(
      "Data file",
      "the checkpoint holds a fit of other data. Restore the file, or run without --resume.");
  return stored;
}

MaterialCatalogue::Entry
MaterialCatalogue::fit(const Section &section, const std::string &name) const
{
  for (const char *const key : model_keys)
    if (section.has(key))
      section.refuse(key, "'Data file' gives the whole permittivity. Remove one of the two.");
  if (section.is_dimensionless())
    section.refuse("Data file",
                   "measured data need physical units. Remove 'Units = dimensionless'.");

  OpticalData data;
  const std::vector<std::string> files = section.files("Data file");
  if (files.size() > 2)
    section.refuse("Data file", "name one file, or two: one for n and one for k.");
  const std::string file = join(files, " and ");
  const std::string columns = section.has("Data columns") ? section.text("Data columns") : "";
  try
    {
      data = files.size() == 1 ? read_optical_data(file, columns)
                               : read_optical_data(std::array{files[0], files[1]}, columns);
    }
  catch (const InputError &error)
    {
      section.refuse("Data file", error.what());
    }

  Band range = band.value_or(data.range());
  if (const auto ends = section.list("Fit range", Quantity::frequency); ends.size() == 2)
    range = {std::min(ends[0], ends[1]), std::max(ends[0], ends[1])};
  else if (!ends.empty())
    section.refuse("Fit range", "give two wavelengths or frequencies.");
  if (!covers(data.range(), range) || range.lowest > range.highest)
    section.refuse("Data file",
                   "the data (" + data.format + ") cover " + describe(section, data.range()) +
                     ", but the band is " + describe(section, range) +
                     ". Set Spectrum/From and To within the data, or use another file.");

  std::vector<OpticalSample> samples;
  try
    {
      samples = data.samples(range);
    }
  catch (const InputError &error)
    {
      section.refuse("Data file", error.what());
    }
  check_sign_of_loss(section, data);
  check_samples(section, samples);
  const bool is_given = section.has("Fit tolerance");
  const double tolerance = is_given ? section.positive("Fit tolerance", Quantity::number)
                                    : default_tolerance(samples, data.real.frequencies.empty());
  const Fit fitted = find_fit(section, name, samples, tolerance);
  Material material = fitted.material;

  if (section.positive("Permeability", Quantity::number) != 1)
    section.refuse("Permeability", "measured optical constants assume a permeability of 1.");
  material.lowest_frequency = range.lowest;
  material.highest_frequency = range.highest;
  material.citation = data.citation;
  const std::size_t n_terms = poles_of(material).size();
  log.say_once(
    "Fitted " + file + " (" + data.format + ") from " + describe(section, range) + ": " +
    std::to_string(n_terms) + (n_terms == 1 ? " term" : " terms") + ", rms relative misfit " +
    rounded(fitted.misfit, 2) +
    (fitted.loss_misfit > 0 ? ", and " + rounded(fitted.loss_misfit, 2) + " in the loss" : ""));

  const std::string mend =
    fitted.ran_out_of_terms
      ? " Raise 'Fit terms', or narrow the band."
      : " More terms would not help: n and k may not obey causality, or be noisy. Narrow the band.";
  if (fitted.misfit > (is_given ? tolerance : 0.025))
    log.warn("the best passive fit of " + file + " misses the data by " +
             rounded(fitted.misfit, 2) + ", more than the tolerance of " + rounded(tolerance) +
             "." + mend);
  else if (fitted.loss_misfit > loss_misfit_limit)
    log.warn("the fit of " + file + " misses the measured loss by " +
             rounded(100 * fitted.loss_misfit, 2) + "%, and so may the absorption." + mend);
  const bool is_stored = fits != nullptr && fits->stored.count(name) != 0;
  return {material,
          samples,
          fitted.misfit,
          fitted.loss_misfit,
          std::make_shared<OpticalData>(data),
          is_stored ? fits->stored.at(name) : ""};
}

std::string
digest_of(const std::vector<OpticalSample> &samples)
{
  std::uint64_t digest = 0;
  for (const auto &[omega, epsilon] : samples)
    for (const double value : {omega, epsilon.real(), epsilon.imag()})
      for (const char digit : rounded(value, 9))
        digest = scramble(digest + digit);
  return std::to_string(digest);
}

std::string
material_block(const Material &material)
{
  const auto energy = [](const double omega) { return exactly(omega / Units::eV) + " eV"; };
  std::string block = "subsection Material " + material.name +
                      "\n  set Permittivity = " + exactly(material.permittivity) + '\n';
  const auto add = [&](const std::string &key, const auto &terms, const auto &parts_of) {
    std::vector<std::string> items;
    items.reserve(terms.size());
    for (const auto &term : terms)
      items.push_back(join(parts_of(term), ", "));
    if (!items.empty())
      block += "  set " + key + " = " + join(items, "; \\\n    ") + '\n';
  };
  using Parts = std::vector<std::string>;
  if (material.permeability != 1)
    block += "  set Permeability = " + exactly(material.permeability) + '\n';
  if (material.conductivity != 0)
    block += "  set Conductivity = " + exactly(material.conductivity / Units::S_per_m) + " S/m\n";
  add("Drude terms", material.drude_terms, [&](const auto &t) {
    return Parts{energy(t.plasma), energy(t.damping)};
  });
  add("Lorentz terms", material.lorentz_terms, [&](const auto &t) {
    return Parts{exactly(t.strength), energy(t.resonance), energy(t.damping)};
  });
  add("Debye terms", material.debye_terms, [&](const auto &t) {
    return Parts{exactly(t.strength), exactly(t.time / Units::fs) + " fs"};
  });
  add("Critical point terms", material.critical_point_terms, [&](const auto &t) {
    return Parts{exactly(t.amplitude), energy(t.resonance), energy(t.broadening),
                 exactly(t.phase) + " rad"};
  });
  return block + "end\n";
}
} // namespace Polariton::internal
