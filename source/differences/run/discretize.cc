#include "differences/run/discretize.h"

#include "base/limits.h"
#include "base/text.h"
#include "material/poles.h"

namespace Polariton::internal
{
namespace
{
/// Whether a material has resonances that neither their own loss nor free carriers damp well.
bool
is_resonant_dielectric(const Material &material)
{
  double free = 0;
  double bound = 0;
  for (const Pole &pole : poles_of(material))
    {
      if (pole.w > 0 && pole.g < 0.005 * std::sqrt(pole.w))
        return true;
      (pole.w > 0 ? bound : free) += std::abs(pole.b0);
    }
  return free < 0.03 * bound;
}

template <int dim>
void
choose_interface_conditions(const Setup<dim> &setup, Layout<dim> &layout)
{
  if (layout.interfaces.empty())
    return;
  const Section scheme = setup.root.subsection("Scheme");
  const char *const key = "Interface conditions";
  const unsigned int choice = scheme.choice(key, {"automatic", "conserving", "solenoidal"});
  if (choice == 2 && layout.is_curved())
    scheme.refuse(key,
                  "solenoidal conditions let static charges grow on a curve. Remove this line.");
  for (Interface &interface : layout.interfaces)
    for (const Face &face : interface.faces)
      {
        const Material &material = layout.material(face.patch);
        const bool is_sharp = is_resonant_dielectric(material) && dim > 1;
        const bool is_at_risk = is_sharp && !layout.is_curved();
        interface.has_sharp_resonance = interface.has_sharp_resonance || is_sharp;
        interface.is_solenoidal =
          interface.is_solenoidal || choice == 2 || (choice == 0 && is_at_risk);
        if (choice == 1 && is_at_risk)
          setup.log.warn("conserving interface conditions can grow slowly next to " +
                         material.name +
                         ", whose resonances are hardly damped. Watch max_E in history.csv.");
      }
}

template <int dim>
std::vector<Component>
components_of(const Setup<dim> &setup, const Discretization<dim> &discretization)
{
  Axes axes = setup.excitation     ? setup.excitation->axes
              : setup.initial_data ? setup.initial_data->axes
                                   : Axes{};
  if (axes == Axes{})
    axes.fill(true);

  // An interface mixes the components along which the field can vary.
  const bool has_phase = discretization.wavenumber != 0;
  const int n_mixed =
    discretization.layout.interfaces.empty() ? 0 : std::max(dim, has_phase ? 2 : 1);
  if (std::count(axes.begin(), axes.begin() + n_mixed, true) > 0)
    std::fill_n(axes.begin(), n_mixed, true);

  const bool is_complex =
    has_phase && (dim == 1 || setup.geometry->boundaries[1 % dim] == Boundary::periodic);
  std::vector<Component> components;
  for (const bool imaginary : {false, true})
    for (int axis = 0; axis < 3; ++axis)
      if (axes[axis] && (!imaginary || is_complex))
        components.push_back({axis, imaginary});
  return components;
}

template <int dim>
double
choose_time_step(const Setup<dim> &setup,
                 const Plan &plan,
                 const Discretization<dim> &discretization)
{
  const Layout<dim> &layout = discretization.layout;
  double bound = std::numeric_limits<double>::infinity();
  for (unsigned int p = 0; p < layout.patches.size(); ++p)
    bound = std::min(bound, stable_time_step(layout.material(p), setup.scheme,
                                             layout.patches[p].spectral_radius() +
                                               (dim == 1 ? square(discretization.wavenumber) : 0)));

  const Section scheme = setup.root.subsection("Scheme");
  const double refinement = 1U << plan.level;
  double step = 0;
  if (scheme.has("Time step"))
    {
      step = scheme.positive("Time step", Quantity::time) / refinement;
      if (step > bound)
        scheme.refuse("Time step", "this is above the stability bound of " +
                                     scheme.format(bound * refinement, Quantity::time) +
                                     ". Write a smaller one, or remove the line.");
    }
  else
    {
      const double usual = layout.is_curved() ? 0.9 : setup.scheme.follows_paper ? 0.99 : 0.95;
      const double factor =
        scheme.has("Safety factor") ? scheme.positive("Safety factor", Quantity::number) : usual;
      if (factor > 1)
        scheme.refuse("Safety factor",
                      "a step above the stability bound blows up. Write at most 1.");
      if (!scheme.has("Safety factor"))
        scheme.note_choice("Safety factor", rounded(usual));
      step = factor * bound;
    }

  if (const Section time = setup.root.subsection("Time"); time.has("End time"))
    {
      const double end = time.positive("End time", Quantity::time);
      if (!(end / step < static_cast<double>(Limits::steps)))
        time.refuse("End time", "this takes more than the limit of 1e12 steps. Check its unit.");
      step = end / std::ceil(end / step * (1 - 1e-12));
    }
  if (!scheme.has("Time step"))
    scheme.note_choice("Time step", scheme.format(step, Quantity::time));
  return step;
}

template <int dim>
void
warn_of_poor_resolution(const Setup<dim> &setup,
                        const Plan &plan,
                        const Discretization<dim> &discretization)
{
  const Section &root = setup.root;
  const Layout<dim> &layout = discretization.layout;
  for (unsigned int p = 0; p < layout.patches.size(); ++p)
    {
      const Material &material = layout.material(p);
      double step = 0;
      for (const Tensor<1, dim> &gradient : layout.patches[p].metric({}).gradient)
        step = std::max(step, 1 / gradient.norm());

      bool is_coarse = false;
      bool is_stiff = false;
      for (const Pole &pole : poles_of(material))
        is_stiff = is_stiff || (!plan.band && pole.g * discretization.time_step > 1);
      for (const double omega : plan.band ? plan.band->samples(10) : std::vector<double>())
        {
          const Complex exact = material.epsilon(omega);
          const Complex error = discretization.stepper(p).effective_permittivity(omega) - exact;
          is_coarse = is_coarse ||
                      std::sqrt(std::abs(wavenumber_square(material, omega))) * step > 2 * pi / 10;
          is_stiff = is_stiff ||
                     std::abs(error) > 0.01 * (std::abs(exact) + material.permittivity) ||
                     std::abs(error.imag()) > 0.02 * exact.imag() + 1e-6 * std::abs(exact);
        }
      if (is_coarse)
        setup.log.warn("the wavelength or skin depth in " + material.name +
                       " has fewer than 10 nodes, so expect errors of percents. Set "
                       "Scheme/Spacing to " +
                       root.format(2 * pi / (20 * setup.largest_wavenumber()), Quantity::length) +
                       " or less.");
      else if (is_stiff)
        setup.log.warn("the time step does not resolve the fastest terms of " + material.name +
                       ", so its permittivity or loss can be off by percents. Lower Scheme/Time "
                       "step or Spacing, at order 4.");
    }
}
} // namespace

template <int dim>
Discretization<dim>
discretize(const Setup<dim> &setup, const Plan &plan, const std::function<void(double)> &admit)
{
  const Section scheme = setup.root.subsection("Scheme");
  Discretization<dim> result;
  result.order = setup.scheme.order;
  result.wavenumber = setup.excitation     ? setup.excitation->wavenumber(plan.band->lowest)
                      : setup.initial_data ? setup.initial_data->wavenumber
                                           : 0;

  GridRequest<dim> request = {setup.spacing, 1 << plan.level, {},       plan.band, {},
                              scheme,        admit,           setup.log};
  for (const Position &point : setup.problem.points_to_cover())
    std::copy_n(point.begin(), dim, &request.points_to_cover.emplace_back()[0]);
  if (setup.excitation && !setup.excitation->dipole && !setup.problem.scene.has_lone_bodies())
    request.absorber.wavenumbers = {result.wavenumber};
  request.absorber.reflection = scheme.positive("Absorber reflection", Quantity::number);
  if (request.absorber.reflection > 0.01 || request.absorber.reflection < 1e-12)
    scheme.refuse("Absorber reflection", "write a value from 1e-12 to 0.01.");
  request.absorber.reflection =
    std::min(request.absorber.reflection, setup.problem.accuracy.value_or(1) / 30);

  result.layout = setup.geometry->create_layout(request);
  choose_interface_conditions(setup, result.layout);
  result.components = components_of(setup, result);
  result.time_step = choose_time_step(setup, plan, result);
  for (const Material *material : result.layout.regions)
    result.steppers.emplace_back(*material, setup.scheme, result.time_step);
  if (plan.level + 1 == setup.n_levels)
    warn_of_poor_resolution(setup, plan, result);
  return result;
}

template Discretization<1>
discretize(const Setup<1> &, const Plan &, const std::function<void(double)> &);
template Discretization<2>
discretize(const Setup<2> &, const Plan &, const std::function<void(double)> &);
template Discretization<3>
discretize(const Setup<3> &, const Plan &, const std::function<void(double)> &);
} // namespace Polariton::internal
