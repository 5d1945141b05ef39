#include "base/text.h"
#include "differences/monitors/maps.h"
#include "simulator/declarations.h"
#include "simulator/study.h"

#include <polariton/simulation.h>

#include <deal.II/lac/vector.h>

namespace Polariton
{
using namespace internal;

namespace
{
/// A dealii::Function from a function that gives all components at many points at once.
template <int dim>
class SampledFunction : public dealii::Function<dim>
{
public:
  using Sample = std::function<std::vector<double>(const std::vector<Point<dim>> &)>;

  SampledFunction(const unsigned int n_components, Sample sample)
    : dealii::Function<dim>(n_components)
    , sample(std::move(sample))
  {
  }

  double
  value(const Point<dim> &point, const unsigned int component) const override
  {
    return sample({point}).at(component);
  }

  void
  value_list(const std::vector<Point<dim>> &points,
             std::vector<double> &values,
             const unsigned int component) const override
  {
    const std::vector<double> all = sample(points);
    for (std::size_t i = 0; i < points.size(); ++i)
      values[i] = all[i * this->n_components + component];
  }

  void
  vector_value(const Point<dim> &point, dealii::Vector<double> &values) const override
  {
    const std::vector<double> all = sample({point});
    std::copy(all.begin(), all.end(), values.begin());
  }

private:
  Sample sample;
};

template <int dim>
std::unique_ptr<Input>
input_for_dimension(const Parameters &parameters)
{
  std::unique_ptr<Input> input = Parameters::Access::create_input(parameters);
  const Section root = input->root();
  if (!root.has("Dimension"))
    input->apply({{"Dimension"}, std::to_string(dim), "", {}});
  if (read_dimension(root) != dim)
    root.refuse("Dimension", "this differs from that of Simulation<" + std::to_string(dim) + ">.");
  return input;
}
} // namespace

template <int dim>
struct Simulation<dim>::Implementation
{
  Implementation(const Parameters &parameters, const Options &options)
    : log{options.prints_progress &&
            dealii::Utilities::MPI::this_mpi_process(options.communicator) == 0,
          dealii::Utilities::MPI::this_mpi_process(options.communicator) == 0,
          {}}
    , study(input_for_dimension<dim>(parameters),
            Parameters::Access::materials(parameters),
            {options.communicator, options.n_threads},
            options.writes_files,
            log)
  {
  }

  Log log;
  Study<dim> study;
  bool has_own_field = false;
};

template <int dim>
Simulation<dim>::Simulation(const Parameters &parameters, const Options &options)
{
  if (!dealii::Utilities::MPI::job_supports_mpi())
    throw RunError(
      "MPI is not initialised. Create a dealii::Utilities::MPI::MPI_InitFinalize first.");
  implementation = std::make_unique<Implementation>(parameters, options);
}

template <int dim>
Simulation<dim>::Simulation(Simulation &&other) noexcept = default;

template <int dim>
Simulation<dim> &
Simulation<dim>::operator=(Simulation &&other) noexcept = default;

template <int dim>
Simulation<dim>::~Simulation() = default;

template <int dim>
void
Simulation<dim>::run()
{
  implementation->study.require_complete(implementation->has_own_field);
  implementation->study.complete([] { return false; });
}

template <int dim>
void
Simulation<dim>::step(const unsigned long n_steps)
{
  implementation->study.current_run().advance(static_cast<long>(n_steps), false);
}

template <int dim>
double
Simulation<dim>::time() const
{
  return implementation->study.current_run().solver->time();
}

template <int dim>
double
Simulation<dim>::time_step() const
{
  return implementation->study.current_run().discretization.time_step;
}

template <int dim>
std::size_t
Simulation<dim>::n_nodes() const
{
  return implementation->study.current_run().discretization.layout.n_nodes();
}

template <int dim>
void
Simulation<dim>::set_electric_field(const dealii::Function<dim> &field)
{
  const Setup<dim> &problem = implementation->study.problem;
  if (field.n_components != 3 || problem.excitation || problem.initial_data || problem.n_levels > 1)
    throw InputError("set_electric_field() needs a function with three components, and parameters "
                     "without a source, "
                     "initial data or levels of refinement.");
  KnownField<dim> known;
  known.at_rest = true;
  known.value = [&](const Point<dim> &point, unsigned int /*region*/, double /*time*/) {
    return Amplitude{{field.value(point, 0), field.value(point, 1), field.value(point, 2)}};
  };
  Run<dim> &run = implementation->study.current_run();
  run.solver->set_field(known);
  run.postprocessors.at("growth")->memory = {};
  implementation->has_own_field = true;
}

template <int dim>
std::unique_ptr<dealii::Function<dim>>
Simulation<dim>::electric_field() const
{
  return std::make_unique<SampledFunction<dim>>(
    3, [&study = implementation->study](const std::vector<Point<dim>> &points) {
      const Run<dim> &run = study.current_run();
      return PointValues<dim>(run.context, *run.dof_handler, points).evaluate(*run.solver);
    });
}

template <int dim>
std::unique_ptr<dealii::Function<dim>>
Simulation<dim>::absorbed_power(const double wavelength) const
{
  const Run<dim> &run = implementation->study.current_run();
  const std::vector<double> &frequencies = run.context.map_frequencies;
  const auto matches = [&](const double omega) {
    return std::abs(omega * wavelength / (2 * pi) - 1) < 1e-9;
  };
  const std::size_t map =
    std::find_if(frequencies.begin(), frequencies.end(), matches) - frequencies.begin();
  if (map == frequencies.size() || implementation->study.results.tables.empty())
    throw InputError(
      "there is no map at the wavelength " + rounded(wavelength) +
      ". List it in Maps/Wavelengths, last if each takes a run of its own, and call run() first.");

  const auto &maps = dynamic_cast<const Maps<dim> &>(*run.postprocessors.at("maps"));
  return std::make_unique<SampledFunction<dim>>(
    1, [&run, &maps, map](const std::vector<Point<dim>> &points) {
      std::vector<double> powers;
      for (const auto &value : maps.values_at(*run.solver, map, points))
        powers.push_back(value.absorbed_power);
      return powers;
    });
}

template <int dim>
std::vector<double>
Simulation<dim>::column(const std::string &table, const std::string &name) const
{
  const auto &tables = implementation->study.results.tables;
  std::vector<std::string> names;
  names.reserve(tables.size());
  for (const auto &entry : tables)
    names.push_back(entry.first);
  if (tables.count(table) == 0)
    throw std::out_of_range("there is no table " + in_quotes(table) + ". " +
                            (tables.empty() ? "Call run() first." : suggest(table, names)));
  return tables.at(table).column(name);
}

template <int dim>
const std::vector<std::string> &
Simulation<dim>::warnings() const
{
  return implementation->log.warnings;
}

template class Simulation<1>;
template class Simulation<2>;
template class Simulation<3>;
} // namespace Polariton
