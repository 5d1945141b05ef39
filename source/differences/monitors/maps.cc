#include "differences/monitors/maps.h"

#include "base/text.h"
#include "differences/monitors/quadrature.h"
#include "differences/monitors/vtu.h"

namespace Polariton::internal
{
template <int dim>
void
Maps<dim>::declare_parameters(const Section &section)
{
  section.declare(
    "Wavelengths", "",
    "Wavelengths or frequencies in the band, each for a map of the field and the absorbed power.");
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
  const Source<dim> &source = *context.source;
  const double omega = context.map_frequencies[map];
  const Complex scale = static_cast<double>(interval()) * context.discretization.time_step /
                        source.pulse.spectrum(omega);
  const double power = context.excitation->power(layout, omega);
  const double loss =
    omega * layout.material(patch).epsilon(omega).imag() / (power > 0 ? power : 1);
  const bool is_scattered =
    source.incident && layout.patches[patch].region == source.scattered_region;
  return [=, incident = is_scattered ? source.incident(omega) : nullptr](const Amplitude &sums,
                                                                         const Point<dim> &point) {
    Amplitude total = incident ? incident(point) : Amplitude{};
    for (int axis = 0; axis < 3; ++axis)
      total[axis] += scale * sums[axis];
    return Value{total, loss * norm_square(total)};
  };
}

template <int dim>
std::vector<typename Maps<dim>::Value>
Maps<dim>::values_at(const Solver<dim> &solver,
                     const std::size_t map,
                     const std::vector<Point<dim>> &points) const
{
  std::vector<std::optional<unsigned int>> patches;
  std::vector<SparseRow> rows;
  for (const Point<dim> &point : points)
    {
      const auto weights = context.discretization.layout.interpolate(point);
      patches.push_back(weights ? std::optional(weights->patch) : std::nullopt);
      for (int i = 0; i < 6 && weights; ++i)
        rows.push_back(solver.dof_handler.resolve(
          real_part(context.discretization, *weights, i / 2, field(map, i % 2))));
    }

  const std::vector<double> sums = solver.sample(rows);
  std::map<unsigned int, decltype(converter(map, 0))> converters;
  std::vector<Value> values(points.size());
  const double *own = sums.data();
  for (std::size_t i = 0; i < points.size(); ++i)
    if (patches[i])
      {
        auto &convert = converters[*patches[i]];
        convert = convert ? convert : converter(map, *patches[i]);
        values[i] = convert({{{own[0], own[1]}, {own[2], own[3]}, {own[4], own[5]}}}, points[i]);
        own += 6;
      }
  return values;
}

/// A line in one dimension, and otherwise a raster in the plane z = 0.
template <int dim>
Table
Maps<dim>::picture(const Solver<dim> &solver, const std::size_t map) const
{
  const auto [lower, upper] = context.discretization.layout.extent();
  const int n_columns = dim == 1 ? 600 : 240;
  Table table;
  for (int row = 0; row < (dim == 1 ? 1 : n_columns); ++row)
    {
      std::vector<Point<dim>> points(n_columns);
      for (int i = 0; i < n_columns; ++i)
        for (int axis = 0; axis < std::min(dim, 2); ++axis)
          points[i][axis] =
            lower[axis] + (upper[axis] - lower[axis]) * ((axis == 0 ? i : row) + 0.5) / n_columns;
      const std::vector<Value> values = values_at(solver, map, points);
      for (int i = 0; i < n_columns; ++i)
        {
          Row entry = {{"x_nm", points[i][0]},
                       {"abs_E", std::sqrt(norm_square(values[i].field))},
                       {"absorbed_power", values[i].absorbed_power}};
          if (dim > 1)
            entry.insert(entry.begin() + 1, {"y_nm", coordinates_of(points[i])[1]});
          table.add(entry);
        }
    }
  return table;
}

template <int dim>
void
Maps<dim>::finish(Solver<dim> &solver, Results &results)
{
  using Kind = typename Geometry<dim>::Kind;
  const DoFHandler<dim> &dof_handler = solver.dof_handler;
  const Geometry<dim> &geometry = context.geometry;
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
          geometry.kind == Kind::stack &&
          dof_handler.patch(block.patch).region == geometry.dimensions.size();
        return is_substrate ? 0 : value_on(block, node).absorbed_power;
      });
      const auto [lower, upper] = context.discretization.layout.extent();
      for (int axis = 1; axis < dim && !context.excitation->dipole && geometry.kind != Kind::bodies;
           ++axis)
        absorbed /= upper[axis] - lower[axis];
      Row row = context.frequency_columns(context.map_frequencies[map]);
      row.emplace_back("absorbed", absorbed);
      results.tables["maps"].add(row);

      if (!context.directory)
        continue;
      const std::string stem = "map-" + rounded(row[0].second, 9) + "nm";
      results.tables[stem] = picture(solver, map);
      write_vtu<dim>(
        dof_handler, *context.directory, stem,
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
