#include "base/text.h"
#include "differences/run/differences.h"
#include "differences/run/grid_patches.h"
#include "postprocess/pictures.h"
#include "simulator/study.h"

#include <polariton/simulation.h>

#include <deal.II/base/multithread_info.h>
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
  using Sample = std::function<std::vector<double>(const std::vector<dealii::Point<dim>> &)>;

  SampledFunction(const unsigned int n_components, Sample sample)
    : dealii::Function<dim>(n_components)
    , sample(std::move(sample))
  {
  }

  double
  value(const dealii::Point<dim> &point, const unsigned int component) const override
  {
    return sample({point}).at(component);
  }

  void
  value_list(const std::vector<dealii::Point<dim>> &points,
             std::vector<double> &values,
             const unsigned int component) const override
  {
    const std::vector<double> all = sample(points);
    for (std::size_t i = 0; i < points.size(); ++i)
      values[i] = all[i * this->n_components + component];
  }

  void
  vector_value(const dealii::Point<dim> &point, dealii::Vector<double> &values) const override
  {
    const std::vector<double> all = sample({point});
    std::copy(all.begin(), all.end(), values.begin());
  }

private:
  Sample sample;
};

template <int dim>
std::vector<Position>
positions_of(const std::vector<dealii::Point<dim>> &points)
{
  std::vector<Position> positions(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    for (int axis = 0; axis < dim; ++axis)
      positions[i][axis] = points[i][axis];
  return positions;
}

/// A study, and what all dimensions do with it alike.
struct Session
{
  Session(const Parameters &parameters, const Options &options, const int dim)
    : resources{options.communicator, options.n_threads, dealii::MultithreadInfo::n_threads()}
    , log{options.prints_progress && resources.rank() == 0, resources.rank() == 0, {}}
    , study(parameters, {resources, options.writes_files, false, dim}, log)
  {
  }

  Transient &
  transient()
  {
    auto *const found = dynamic_cast<Transient *>(&study.method());
    if (found == nullptr)
      throw InputError(
        "elements solve this scene, and they have no field in time. Use harmonic_field_at().");
    return *found;
  }

  double
  frequency_of_map(const double wavelength)
  {
    if (!study.has_one_solve())
      throw InputError("a sweep, unpolarized light and incoherent layers have no single field. "
                       "Make a Simulation for each solve.");
    for (const double omega : study.problem().map_frequencies)
      if (std::abs(omega * wavelength / (2 * pi) - 1) < 1e-9 &&
          study.results.tables.count(Tables::maps) != 0)
        {
          study.method().field_at(omega, {}); // which refuses one that it has not kept
          return omega;
        }
    throw InputError("there is no map at the wavelength " + rounded(wavelength) +
                     ". List it in Maps/Wavelengths, and call run() first.");
  }

  /// A method needs the same points on all ranks, so the ranks take turns, with some points at a
  /// time.
  std::vector<FieldValue>
  field_at_own(const double omega, const std::vector<Position> &own)
  {
    constexpr std::size_t batch = 50000;
    std::vector<FieldValue> values;
    while (holds_on_any(resources.communicator, values.size() < own.size()))
      {
        std::string bytes(std::min(batch, own.size() - values.size()) * sizeof(Position), '\0');
        std::copy_n(reinterpret_cast<const char *>(own.data() + values.size()), bytes.size(),
                    bytes.begin());
        const std::vector<std::string> all = gather_texts(resources.communicator, bytes);
        for (unsigned int rank = 0; rank < all.size(); ++rank)
          {
            std::vector<Position> points(all[rank].size() / sizeof(Position));
            std::copy(all[rank].begin(), all[rank].end(), reinterpret_cast<char *>(points.data()));
            const std::vector<FieldValue> found = study.method().field_at(omega, points);
            if (rank == resources.rank())
              values.insert(values.end(), found.begin(), found.end());
          }
      }
    return values;
  }

  Resources resources;
  Log log;
  Study study;
  bool has_own_field = false;
};
} // namespace

template <int dim>
struct Simulation<dim>::Implementation : Session
{
  using Session::Session;
};

template <int dim>
Simulation<dim>::Simulation(const Parameters &parameters, const Options &options)
{
  if (!dealii::Utilities::MPI::job_supports_mpi())
    throw RunError(
      "MPI is not initialised. Create a dealii::Utilities::MPI::MPI_InitFinalize first.");
  implementation = std::make_unique<Implementation>(parameters, options, dim);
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
  run_until([] { return false; });
}

template <int dim>
void
Simulation<dim>::run_until(const std::function<bool()> &cancels)
{
  implementation->study.require_complete(implementation->has_own_field);
  implementation->study.complete(cancels);
}

template <int dim>
void
Simulation<dim>::step(const unsigned long n_steps)
{
  implementation->transient().step(static_cast<long>(n_steps));
}

template <int dim>
double
Simulation<dim>::time() const
{
  return implementation->transient().time();
}

template <int dim>
double
Simulation<dim>::time_step() const
{
  return implementation->transient().time_step();
}

template <int dim>
std::size_t
Simulation<dim>::n_nodes() const
{
  return implementation->study.method().n_nodes();
}

template <int dim>
void
Simulation<dim>::set_electric_field(const dealii::Function<dim> &field)
{
  if (field.n_components != 3)
    throw InputError("set_electric_field() needs a function with three components.");
  implementation->transient().set_field([&](const Position &position) {
    dealii::Point<dim> point;
    std::copy_n(position.begin(), dim, &point[0]);
    return Amplitude{{field.value(point, 0), field.value(point, 1), field.value(point, 2)}};
  });
  implementation->has_own_field = true;
}

template <int dim>
std::unique_ptr<dealii::Function<dim>>
Simulation<dim>::electric_field() const
{
  implementation->transient();
  return std::make_unique<SampledFunction<dim>>(
    3, [&session = *implementation](const std::vector<dealii::Point<dim>> &points) {
      return session.transient().field_now(positions_of(points));
    });
}

template <int dim>
std::vector<std::shared_ptr<GridPatch<dim>>>
Simulation<dim>::patches() const
{
  return dynamic_cast<PatchProvider<dim> &>(implementation->transient()).patches();
}

template <int dim>
std::unique_ptr<dealii::Function<dim>>
Simulation<dim>::absorbed_power(const double wavelength) const
{
  const double omega = implementation->frequency_of_map(wavelength);
  return std::make_unique<SampledFunction<dim>>(
    1, [&study = implementation->study, omega](const std::vector<dealii::Point<dim>> &points) {
      const std::vector<Position> positions = positions_of(points);
      return internal::absorbed_power(study.problem(), omega, positions,
                                      study.method().field_at(omega, positions));
    });
}

template <int dim>
std::vector<double>
Simulation<dim>::absorbed_power_at(const double wavelength,
                                   const std::vector<dealii::Point<dim>> &own_points) const
{
  const double omega = implementation->frequency_of_map(wavelength);
  const std::vector<Position> positions = positions_of(own_points);
  return internal::absorbed_power(implementation->study.problem(), omega, positions,
                                  implementation->field_at_own(omega, positions));
}

template <int dim>
std::vector<HarmonicField>
Simulation<dim>::harmonic_field_at(const double wavelength,
                                   const std::vector<dealii::Point<dim>> &own_points) const
{
  const double omega = implementation->frequency_of_map(wavelength);
  const std::vector<Position> positions = positions_of(own_points);
  const std::vector<FieldValue> values = implementation->field_at_own(omega, positions);
  std::vector<HarmonicField> fields(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    fields[i] = implementation->study.problem().harmonic_field(values[i], positions[i], omega);
  return fields;
}

template <int dim>
std::map<std::string, std::vector<std::string>>
Simulation<dim>::tables() const
{
  std::map<std::string, std::vector<std::string>> names;
  for (const auto &[name, table] : implementation->study.results.tables)
    names[name] = table.columns;
  return names;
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
