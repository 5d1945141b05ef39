#include "differences/monitors/maps.h"

#include "base/text.h"
#include "differences/monitors/harmonic_point.h"
#include "differences/monitors/quadrature.h"
#include "differences/monitors/vtu.h"
#include "postprocess/pictures.h"

namespace Polariton::internal
{
template <int dim>
void
Maps<dim>::declare_parameters(const Section & /*section*/)
{
}

template <int dim>
Maps<dim>::Maps(const Section & /*section*/, const RunContext<dim> &context)
  : context(context)
{
}

template <int dim>
long
Maps<dim>::interval() const
{
  return context.map_frequencies.empty()
           ? 0
           : sampling_interval(context.source->pulse, context.discretization.time_step);
}

template <int dim>
int
Maps<dim>::n_auxiliary_fields() const
{
  return 2 * static_cast<int>(context.map_frequencies.size());
}

template <int dim>
int
Maps<dim>::field(const std::size_t map, const int part) const
{
  return Field::auxiliary(this->first_auxiliary_field + 2 * static_cast<int>(map) + part);
}

template <int dim>
void
Maps<dim>::observe(Solver<dim> &solver)
{
  for (std::size_t map = 0; map < context.map_frequencies.size(); ++map)
    {
      const Complex phase = std::polar(1., context.map_frequencies[map] * solver.time());
      add_field(solver.state, field(map, 0), phase.real(), Field::current);
      add_field(solver.state, field(map, 1), phase.imag(), Field::current);
    }
}

template <int dim>
std::function<typename Maps<dim>::Value(const Amplitude &, const Point<dim> &)>
Maps<dim>::converter(const std::size_t map, const unsigned int patch) const
{
  const Layout<dim> &layout = context.discretization.layout;
  const GridSource<dim> &source = *context.source;
  const double omega = context.map_frequencies[map];
  const Complex factor = scale(map);
  const double power = context.excitation->power(layout, omega);
  const double loss =
    omega * layout.material(patch).epsilon(omega).imag() / (power > 0 ? power : 1);
  const bool is_scattered =
    source.incident && layout.patches[patch].region == source.scattered_region;
  return [=, incident = is_scattered ? source.incident(omega) : nullptr](const Amplitude &sums,
                                                                         const Point<dim> &point) {
    Amplitude total = incident ? incident(point) : Amplitude{};
    for (int axis = 0; axis < 3; ++axis)
      total[axis] += factor * sums[axis];
    return Value{total, loss * norm_square(total)};
  };
}

template <int dim>
Complex
Maps<dim>::scale(const std::size_t map) const
{
  return static_cast<double>(interval()) * context.discretization.time_step /
         context.source->pulse.spectrum(context.map_frequencies[map]);
}

template <int dim>
std::vector<FieldValue>
Maps<dim>::values_at(const Solver<dim> &solver,
                     const std::size_t map,
                     const std::vector<Position> &positions,
                     const bool with_curl) const
{
  // The rows of a point take far more memory than its value.
  constexpr std::size_t batch = 1000;
  std::vector<FieldValue> values;
  while (values.size() < positions.size())
    {
      std::vector<HarmonicPoint<dim>> points;
      std::array<std::vector<SparseRow>, 2> rows;
      for (std::size_t i = values.size(); i < std::min(values.size() + batch, positions.size());
           ++i)
        {
          points.emplace_back(context, positions[i], with_curl);
          for (const int part : {0, 1})
            for (const Form &form : points.back().forms(field(map, part)))
              rows[part].push_back(solver.dof_handler.resolve(form));
        }

      const std::vector<double> real = solver.sample(rows[0]);
      const std::vector<double> imaginary = solver.sample(rows[1]);
      const Complex factor = scale(map);
      std::vector<Complex> amplitudes(real.size());
      for (std::size_t i = 0; i < real.size(); ++i)
        amplitudes[i] = factor * Complex(real[i], imaginary[i]);
      const Complex *own = amplitudes.data();
      for (const HarmonicPoint<dim> &point : points)
        {
          values.push_back(point.total(context.map_frequencies[map], own));
          own += point.n_forms();
        }
    }
  return values;
}

template <int dim>
void
Maps<dim>::finish(Solver<dim> &solver, Results &results)
{
  const DoFHandler<dim> &dof_handler = solver.dof_handler;
  const Scene &scene = context.problem.scene;
  for (std::size_t map = 0; map < context.map_frequencies.size(); ++map)
    {
      Halo(dof_handler, around_blocks(dof_handler, {{field(map, 0), 1}, {field(map, 1), 1}}))
        .fill(solver.state);
      std::vector<decltype(converter(map, 0))> converters;
      for (unsigned int patch = 0; patch < context.discretization.layout.patches.size(); ++patch)
        converters.push_back(converter(map, patch));
      const auto value_on = [&](const Block &block, const Index &node) {
        Amplitude sums{};
        for (int axis = 0; axis < 3; ++axis)
          if (const auto c = context.discretization.find_component(axis, false))
            sums[axis] = {solver.state.array(block, field(map, 0), *c)[block.offset(node)],
                          solver.state.array(block, field(map, 1), *c)[block.offset(node)]};
        return converters[block.patch](sums, dof_handler.patch(block.patch).position(node));
      };

      // What enters the last medium of a stack counts as transmitted.
      double absorbed = integrate<dim>(dof_handler, [&](const Block &block, const Index &node) {
        const bool is_substrate =
          scene.is_stack() && dof_handler.patch(block.patch).region == scene.host.faces.size();
        return is_substrate ? 0 : value_on(block, node).absorbed_power;
      });
      const auto [lower, upper] = context.discretization.layout.extent();
      const bool is_share_of_area = !context.excitation->dipole && !scene.has_lone_bodies();
      for (int axis = 1; axis < dim && is_share_of_area; ++axis)
        absorbed /= upper[axis] - lower[axis];
      const double omega = context.map_frequencies[map];
      add_rows({{Tables::maps, {{"absorbed", absorbed}}}}, omega, context.problem.is_dimensionless,
               results);

      if (!context.directory)
        continue;
      add_map(
        context.problem,
        windows_in(context.problem, {{coordinates_of(lower), coordinates_of(upper)}}), omega,
        [&](const std::vector<Position> &points) { return values_at(solver, map, points, false); },
        results);
      write_vtu<dim>(
        dof_handler, *context.directory, map_name(omega) + context.problem.suffix,
        {"E_real", "E_real", "E_real", "E_imag", "E_imag", "E_imag", "abs_E", "absorbed_power"},
        [&](const Block &block) -> NodeValues {
          return [&](const Index &node, double *const values) {
            const auto [e, power] = value_on(block, node);
            for (int axis = 0; axis < 3; ++axis)
              {
                values[axis] = e[axis].real();
                values[3 + axis] = e[axis].imag();
              }
            values[6] = std::sqrt(norm_square(e));
            values[7] = power;
          };
        });
    }
}

template class Maps<1>;
template class Maps<2>;
template class Maps<3>;

namespace
{
const bool registered =
  register_plugin<Maps>("maps", "the field and the absorbed power at chosen wavelengths.");
}
} // namespace Polariton::internal
