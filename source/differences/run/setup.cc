#include "differences/run/setup.h"

#include "base/text.h"
#include "differences/geometry/overlapping_grids.h"
#include "differences/geometry/slabs.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
std::unique_ptr<Geometry<dim>>
create_geometry(const Problem &problem)
{
  const Scene &scene = problem.scene;
  if (scene.bodies.empty())
    return create_slabs<dim>(scene, problem.wave());
  if constexpr (dim == 2)
    return create_curves(scene);
  scene.bodies[0].section.refuse("", "bodies are not available in 3D with differences.");
}
} // namespace

template <int dim>
Setup<dim>::Setup(const Problem &problem)
  : problem(problem)
  , root(problem.root)
  , log(problem.log)
  , geometry(create_geometry<dim>(problem))
{
  read_drive();
  read_scheme();
  for (const Position &probe : problem.probes)
    std::copy_n(probe.begin(), dim, &probes.emplace_back()[0]);

  const Section convergence = root.subsection("Convergence");
  n_levels = convergence.integer("Levels", 1, 10);
  if (n_levels > 1 && !excitation && probes.empty() &&
      !(initial_data && initial_data->field.is_solution))
    convergence.refuse("Levels", "there is nothing to compare. Add a Spectrum, Probes, or initial "
                                 "data that solve the problem.");
  if (n_levels > 1 && root.subsection("Time").has("Steps"))
    convergence.refuse(
      "Levels", "all levels must end at the same time. Give Time/End time in place of Steps.");
  if (n_levels > 1 && problem.accuracy)
    convergence.refuse("Levels",
                       "Scheme/Accuracy chooses the levels itself. Remove one of the two.");
}

template <int dim>
void
Setup<dim>::read_drive()
{
  const Section initial = root.subsection("Initial data");
  if (initial.has("Model name"))
    initial_data = InitialData<dim>::Plugins::create_chosen(initial, *geometry);
  else if (problem.wave() != nullptr)
    excitation = excite_plane_wave(*problem.wave(), *geometry, log);
  else if (problem.dipole() != nullptr)
    excitation = excite_dipole(*problem.dipole(), *geometry, log);
  else if (problem.source)
    problem.source->section.refuse(
      "", "differences cannot take this source. Choose the method 'elements'.");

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

  is_spacing_given = section.has("Spacing");
  if (is_spacing_given)
    {
      spacing = section.positive("Spacing", Quantity::length);
      return;
    }
  if (largest_wavenumber() == 0)
    section.refuse(
      "Spacing",
      "without a band there is no default. Add 'set Spacing = ...' to subsection Scheme.");

  // Where the field varies along x only, nodes are cheap enough for six digits.
  const bool is_flat = problem.scene.is_stack() && !(excitation && excitation->dipole);
  const double nodes_per_wavelength = is_flat || dim == 1 ? 150 : dim == 2 ? 40 : 25;
  double bound =
    std::min(2 * pi / (nodes_per_wavelength * largest_wavenumber()), geometry->feature_size() / 12);

  // The far field of a body of radius R is off by about 1.2 (h / R)^4 / (k R)^2. Keep that to 0.3%.
  if (const double radius = geometry->body_size; radius > 0 && excitation && excitation->axes[1])
    bound = std::min(bound, 0.22 * radius *
                              std::sqrt(radius * std::sqrt(std::abs(wavenumber_square(
                                                   *geometry->regions[0], problem.band->lowest)))));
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
  if (problem.band)
    for (const double omega : problem.band->samples(100))
      frequencies.emplace_back(omega);

  double largest = 0;
  for (const auto &entry : problem.materials->used())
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
      const std::vector<double> maps = is_finest ? problem.map_frequencies : std::vector<double>();
      if (!excitation || !excitation->needs_sweep)
        {
          all.push_back({level, problem.frequencies, maps, problem.band, is_finest});
          continue;
        }
      for (const double omega : problem.frequencies)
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
