#include "differences/run/setup.h"

#include "base/limits.h"
#include "base/quantities.h"
#include "base/text.h"

namespace Polariton::internal
{
namespace
{
/// In the order of the input.
std::optional<std::array<double, 2>>
read_ends(const Section &spectrum)
{
  if (!spectrum.has("From") && !spectrum.has("To"))
    return std::nullopt;
  return {{{spectrum.positive("From", Quantity::frequency),
            spectrum.positive("To", Quantity::frequency)}}};
}

std::optional<Band>
read_band(const Section &spectrum)
{
  const auto ends = read_ends(spectrum);
  if (!ends)
    return std::nullopt;
  const auto [lowest, highest] = std::minmax((*ends)[0], (*ends)[1]);
  if (highest > 1000 * lowest)
    spectrum.refuse("To",
                    "the band spans more than a factor of 1000. Check the units, or split it.");
  return Band{lowest, highest};
}

std::vector<double>
read_frequencies(const Section &spectrum, const bool is_sweep)
{
  const auto [from, to] = read_ends(spectrum).value();
  const long usual = from == to ? 1 : is_sweep ? 41 : 201;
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
} // namespace

template <int dim>
Setup<dim>::Setup(std::unique_ptr<Input> own_input,
                  const std::vector<Material> &materials_in_code,
                  Log &log)
  : input(std::move(own_input))
  , root(input->root())
  , log(log)
  , band(read_band(root.subsection("Spectrum")))
  , materials(root, materials_in_code, band, log)
  , geometry(Geometry<dim>::Plugins::create_chosen(root.subsection("Geometry"), materials))
{
  read_drive();
  read_scheme();
  for (const auto &item :
       root.subsection("Probes").items("Points", std::vector<Quantity>(dim, Quantity::length)))
    std::copy(item.begin(), item.end(), &probes.emplace_back()[0]);

  const Section convergence = root.subsection("Convergence");
  n_levels = convergence.integer("Levels", 1, 10);
  if (n_levels > 1 && !excitation && probes.empty() &&
      !(initial_data && initial_data->field.is_solution))
    convergence.refuse("Levels", "there is nothing to compare. Add a Spectrum, Probes, or initial "
                                 "data that solve the problem.");
  if (n_levels > 1 && root.subsection("Time").has("Steps"))
    convergence.refuse(
      "Levels", "all levels must end at the same time. Give Time/End time in place of Steps.");
}

template <int dim>
void
Setup<dim>::read_drive()
{
  const Section initial = root.subsection("Initial data");
  const Section source = root.subsection("Source");
  const Section spectrum = root.subsection("Spectrum");
  if (initial.has("Model name"))
    {
      if (source.has("Model name") || band)
        initial.refuse(
          "Model name",
          "initial data would spoil a spectrum. Keep either these, or Source and Spectrum.");
      initial_data = InitialData<dim>::Plugins::create_chosen(initial, *geometry);
    }
  else if (source.has("Model name") || band)
    {
      if (!band)
        spectrum.refuse("From", "a source needs a band. Set From and To in subsection Spectrum.");
      if (!source.has("Model name"))
        input->apply({{"Source", "Model name"}, "plane wave", "", {}});
      excitation = Excitation<dim>::Plugins::create_chosen(source, *geometry, *band, log);
      spectrum_frequencies = read_frequencies(spectrum, excitation->needs_sweep);

      const Section maps = root.subsection("Maps");
      map_frequencies = maps.list("Wavelengths", Quantity::frequency);
      for (const double omega : map_frequencies)
        if (!band->holds(omega))
          maps.refuse("Wavelengths", "each must lie between Spectrum/From and To.");
    }

  const auto &walls = geometry->boundaries;
  if (std::count(walls.begin(), walls.end(), Boundary::exact) > 0 &&
      !(initial_data && initial_data->field.is_solution))
    initial.refuse("Model name",
                   "'exact' boundaries need initial data that solve the problem with all its other "
                   "boundaries. Make these exact too, or choose another kind.");
  if (initial_data && initial_data->field.rate && !initial_data->field.is_solution)
    log.warn("the boundaries disturb the closed form of the initial data, so there are no error "
             "norms. Set 'Boundaries = exact' for these.");
}

template <int dim>
void
Setup<dim>::read_scheme()
{
  const Section section = root.subsection("Scheme");
  scheme.order = section.choice("Order", {"2", "4"}) == 0 ? 2 : 4;
  scheme.follows_paper = section.choice("Convolution", {"general", "jenkinson-banks"}) == 1;
  for (const Material *material : geometry->regions)
    if (scheme.follows_paper && !suits_paper_convolution(*material))
      section.refuse("Convolution", "the paper's scheme takes one Drude term and no other, which " +
                                      in_quotes(material->name) + " exceeds. Set it to 'general'.");

  if (section.has("Spacing"))
    {
      spacing = section.positive("Spacing", Quantity::length);
      return;
    }
  if (largest_wavenumber() == 0)
    section.refuse(
      "Spacing",
      "without a band there is no default. Add 'set Spacing = ...' to subsection Scheme.");

  // Where the field varies along x only, nodes are cheap enough for six digits.
  const bool is_flat =
    geometry->kind == Geometry<dim>::Kind::stack && !(excitation && excitation->dipole);
  const double nodes_per_wavelength = is_flat || dim == 1 ? 150 : dim == 2 ? 40 : 25;
  double bound =
    std::min(2 * pi / (nodes_per_wavelength * largest_wavenumber()), geometry->feature_size() / 12);

  // The far field of a body of radius R is off by about 1.2 (h / R)^4 / (k R)^2. Keep that to 0.3%.
  if (const double radius = geometry->body_size; radius > 0 && excitation && excitation->axes[1])
    bound = std::min(bound, 0.22 * radius *
                              std::sqrt(radius * std::sqrt(std::abs(wavenumber_square(
                                                   *geometry->regions[0], band->lowest)))));
  spacing = to_number(rounded(bound, 2)).value();
  section.note_choice("Spacing", section.format(spacing, Quantity::length));
}

template <int dim>
double
Setup<dim>::largest_wavenumber() const
{
  std::vector<Complex> frequencies;
  if (initial_data && initial_data->field.rate)
    frequencies.push_back(imaginary_unit * *initial_data->field.rate);
  for (int i = 0; i <= 100 && band; ++i)
    frequencies.emplace_back(band->lowest + (band->highest - band->lowest) * i / 100);

  double largest = 0;
  for (const auto &entry : materials.used())
    for (const Complex omega : frequencies)
      largest = std::max(largest, std::abs(entry.material.epsilon(omega) *
                                           entry.material.permeability * omega * omega));
  return std::sqrt(largest);
}

template <int dim>
std::vector<Plan>
Setup<dim>::plans() const
{
  std::vector<Plan> all;
  for (unsigned int level = 0; level < n_levels; ++level)
    {
      const bool is_finest = level + 1 == n_levels;
      const std::vector<double> maps = is_finest ? map_frequencies : std::vector<double>();
      if (!excitation || !excitation->needs_sweep)
        {
          all.push_back({level, spectrum_frequencies, maps, band, is_finest});
          continue;
        }
      for (const double omega : spectrum_frequencies)
        all.push_back({level, {omega}, {}, Band{omega, omega}, false});
      for (const double omega : maps)
        all.push_back({level, {}, {omega}, Band{omega, omega}, is_finest});
    }
  all.back().is_finest = true;
  return all;
}

template class Setup<1>;
template class Setup<2>;
template class Setup<3>;
} // namespace Polariton::internal
