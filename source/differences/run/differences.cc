#include "differences/run/differences.h"

#include "differences/monitors/maps.h"
#include "differences/monitors/vtu.h"
#include "differences/run/doubts.h"
#include "differences/run/grid_patches.h"
#include "differences/run/series.h"

namespace Polariton::internal
{
namespace
{
/// Each level of accuracy has this share of the last one's spacing, and costs some three times as
/// much.
const double spacing_ratio = std::sqrt(0.5);
constexpr unsigned int most_levels = 8;

template <int dim>
class Differences : public Method, public Transient, public PatchProvider<dim>
{
public:
  Differences(const Problem &problem, Surroundings surroundings)
    : problem(problem)
    , surroundings(std::move(surroundings))
    , series(std::make_unique<Series<dim>>(problem, this->surroundings, 1))
  {
  }

  std::string
  describe(const bool thorough) const override
  {
    return series->describe(thorough) +
           (problem.accuracy ? "\nFiner grids follow, until the accuracy is reached." : "");
  }

  std::optional<double>
  usual_accuracy() const override
  {
    return std::nullopt;
  }

  /// The order of a single refinement can be less than the scheme's by one.
  double
  error_over_change(unsigned int /*level*/) const override
  {
    const double gain = std::pow(spacing_ratio, 0.75 * series->setup.scheme.order);
    return gain / (1 - gain);
  }

  Results
  solve(const unsigned int level, const Supervisor &supervisor) override
  {
    if (level >= most_levels)
      throw CannotRefine("the spacing has been refined " + std::to_string(most_levels - 1) +
                         " times");
    if (level > 1 && problem.accuracy && rounding_error(level) > *problem.accuracy)
      throw CannotRefine("shorter time steps would lose more to rounding");
    if (level != own_level)
      try
        {
          series =
            std::make_unique<Series<dim>>(problem, surroundings, std::pow(spacing_ratio, level));
        }
      catch (const InputError &error)
        {
          throw CannotRefine(error.what());
        }
    own_level = level;
    Results results = series->complete(supervisor);
    if (problem.accuracy)
      results.summary.rounding_error = rounding_error(level);
    return results;
  }

  void
  finish(unsigned int /*level*/, Results &results, const Supervisor & /*supervisor*/) override
  {
    if (problem.accuracy &&
        std::any_of(problem.scene.bodies.begin(), problem.scene.bodies.end(), is_blended))
      problem.log.warn(
        "differences blend rounded corners into the sides, and the error estimate leaves "
        "that out. Elements take the corners as they are.");
    if (!results.summary.error_estimate || !problem.accuracy)
      warn_of_doubtful_results(problem, results, series->setup.scheme.order,
                               results.summary.spacing.value() *
                                 series->setup.largest_wavenumber());
  }

  std::vector<FieldValue>
  field_at(const double omega, const std::vector<Position> &points) const override
  {
    const Run<dim> &run = series->current_run();
    const std::vector<double> &own = run.context.map_frequencies;
    const std::size_t map = std::find(own.begin(), own.end(), omega) - own.begin();
    if (map == own.size())
      throw InputError(
        "each wavelength has taken a run of its own, and only the field of the last is kept. "
        "List this one last in Maps/Wavelengths.");
    return dynamic_cast<const Maps<dim> &>(*run.postprocessors.at("maps"))
      .values_at(*run.solver, map, points, true);
  }

  std::size_t
  n_nodes() const override
  {
    return series->run->discretization.layout.n_nodes();
  }

  void
  write_mesh() const override
  {
    const DoFHandler<dim> &dof_handler = series->run->dof_handler.value();
    write_vtu<dim>(dof_handler, surroundings.directory.value(), "mesh", {"region", "patch"},
                   [&](const Block &block) -> NodeValues {
                     return [&](const Index & /*node*/, double *const values) {
                       values[0] = dof_handler.patch(block.patch).region;
                       values[1] = block.patch;
                     };
                   });
  }

  bool
  has_end() const override
  {
    return series->run->context.last_step.has_value();
  }

  void
  step(const long n_steps) override
  {
    series->current_run().advance(n_steps, false);
  }

  double
  time() override
  {
    return series->current_run().solver->time();
  }

  double
  time_step() const override
  {
    return series->run->discretization.time_step;
  }

  void
  set_field(const std::function<Amplitude(const Position &)> &field) override
  {
    const Setup<dim> &setup = series->setup;
    if (setup.excitation || setup.initial_data || setup.n_levels > 1)
      throw InputError("set_electric_field() needs parameters without a source, initial data or "
                       "levels of refinement.");
    KnownField<dim> known;
    known.at_rest = true;
    known.value = [&](const Point<dim> &point, unsigned int /*region*/, double /*time*/) {
      return field(coordinates_of(point));
    };
    Run<dim> &run = series->current_run();
    run.solver->set_field(known);
    for (const auto &postprocessor : run.postprocessors)
      postprocessor.second->forget_field();
  }

  std::vector<double>
  field_now(const std::vector<Position> &positions) override
  {
    std::vector<Point<dim>> points(positions.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      std::copy_n(positions[i].begin(), dim, &points[i][0]);
    const Run<dim> &run = series->current_run();
    return PointValues<dim>(run.context, *run.dof_handler, points).evaluate(*run.solver);
  }

  GridPatches<dim>
  patches() override
  {
    return create_grid_patches(series->current_run());
  }

private:
  /// A step adds a change that is (omega dt)^2 of the field. The factor is measured on films.
  double
  rounding_error(const unsigned int level) const
  {
    const double step = time_step() * std::pow(spacing_ratio, 1. * level - own_level);
    return 1e-14 / square(problem.band->lowest * step);
  }

  const Problem &problem;
  Surroundings surroundings;
  std::unique_ptr<Series<dim>> series;
  unsigned int own_level = 0;
};

std::unique_ptr<Method>
create(const Problem &problem, const Surroundings &surroundings)
{
  if (problem.scene.dim == 1)
    return std::make_unique<Differences<1>>(problem, surroundings);
  if (problem.scene.dim == 2)
    return std::make_unique<Differences<2>>(problem, surroundings);
  return std::make_unique<Differences<3>>(problem, surroundings);
}
} // namespace

bool
is_blended(const Body &body)
{
  return dynamic_cast<const ExactShape *>(body.shape.get()) != nullptr &&
         body.shape->smoothing() > 0;
}

MethodKind
differences()
{
  return {"differences", "differences", cost_of_differences, create};
}
} // namespace Polariton::internal
