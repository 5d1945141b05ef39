#include "elements/method/elements.h"

#include "base/text.h"
#include "elements/method/limits.h"
#include "elements/method/mesh_solution.h"
#include "elements/method/paraview.h"
#include "elements/method/turned.h"
#include "postprocess/far_field.h"
#include "postprocess/pictures.h"
#include "postprocess/transients.h"

#include <numeric>
#include <set>
#include <utility>

namespace Polariton::internal::Elements
{
namespace
{
/// One mesh, one PML and one length of step serve a band up to this wide.
constexpr double widest_band = 3.2;

constexpr int highest_degree = 10;

/// With a corner that has no limit, further levels would only cost time.
constexpr unsigned int levels_without_limit = 3;

/// Each frequency has its cost, so those of the spectrum serve if they are as dense.
std::vector<double>
signal_frequencies_of(const Problem &problem)
{
  const std::vector<double> &wanted = problem.signal_frequencies;
  std::vector<double> own = problem.frequencies;
  std::sort(own.begin(), own.end());
  own.erase(std::unique(own.begin(), own.end()), own.end());
  const auto is_gap = [&](const double low, const double high) {
    return (high - low) * static_cast<double>(wanted.size()) > 2 * (own.back() - own.front());
  };
  return !wanted.empty() && own.size() >= wanted.size() && own.size() <= 3 * wanted.size() &&
             std::adjacent_find(own.begin(), own.end(), is_gap) == own.end()
           ? own
           : wanted;
}

/// All frequencies that some output needs, ascending, in as few bands as will do.
std::vector<std::vector<double>>
bands_of(const Problem &problem, const std::vector<double> &signal_frequencies)
{
  std::set<double> all;
  for (const std::vector<double> *const list :
       {&problem.frequencies, &problem.map_frequencies, &problem.far_field_frequencies,
        &signal_frequencies})
    all.insert(list->begin(), list->end());
  const double whole = *all.rbegin() / *all.begin();
  const double each =
    std::pow(whole, 1 / std::max(std::ceil(std::log(whole) / std::log(widest_band)), 1.)) *
    (1 + 1e-9);
  std::vector<std::vector<double>> bands;
  for (const double omega : all)
    (bands.empty() || omega > each * bands.back().front() ? bands.emplace_back() : bands.back())
      .push_back(omega);
  return bands;
}

/// The probes, the points of the observables, and a few around the scene.
std::vector<Position>
points_to_watch(const Problem &problem)
{
  std::vector<Position> points = problem.probes;
  for (const ChosenObservable &observable : problem.observables)
    points.insert(points.end(), observable.points.begin(), observable.points.end());
  const auto [lower, upper] = box_to_show(problem);
  for (std::size_t i = 0; i < n_extra_points; ++i)
    {
      Position &point = points.emplace_back();
      for (int axis = 0; axis < problem.scene.dim; ++axis)
        point[axis] =
          lower[axis] + (upper[axis] - lower[axis]) * (0.2 + 0.11 * static_cast<double>(i));
    }
  return points;
}

class ElementMethod : public Method
{
public:
  ElementMethod(const Problem &problem, const Surroundings &surroundings)
    : problem(problem)
    , surroundings(surroundings)
    , signal_frequencies(signal_frequencies_of(problem))
    , bands(bands_of(problem, signal_frequencies))
    , watched(points_to_watch(problem))
    , turn(TurnedProblem::of(problem))
    , estimates(bands.size())
  {
    if (problem.scene.is_stack() && problem.light->wave)
      return;
    const Problem &meshed = turn ? turn->problem : problem;
    symmetry.emplace(meshed);
    const Resources &resources = surroundings.resources;
    const double most_bytes = resources.free_memory() * (has_prisms() ? resources.n_ranks() : 1);
    require_plausible_size(Domain(meshed, *symmetry, bands.back()), degree_of(0), most_bytes);
    try
      {
        for (const std::vector<double> &band : bands)
          plans.push_back(sound_plan(meshed, *symmetry, band, degree_of(0), most_bytes));
      }
    catch (const MeshFailure &failure)
      {
        problem.scene.section.refuse("", explain(failure));
      }
    catch (const TooLarge &obstacle)
      {
        refuse_first_level(obstacle.what());
      }
  }

  std::string
  describe(const bool thorough) const override
  {
    if (is_exact())
      return "Bare layers scatter nothing, so their field is known in closed form at each "
             "frequency.";
    const Mesh first = plans.back()->mesh(degree_of(0));
    std::string text = "Elements on " + symmetry->describe() +
                       ", refined until the error is below " + rounded(accuracy(), 2) +
                       (bands.size() > 1 ? ", in " + std::to_string(bands.size()) + " bands" : "") +
                       (symmetry->last_order() ? "" : ", one azimuthal order at a time") +
                       ". The first level has " +
                       std::to_string(first.quads.all.size() * first.extruded_layers.size()) +
                       " cells of degree " + std::to_string(degree_of(0)) + ".";
    if (thorough)
      text += "\n  Level 1: " + describe_level(0) + "\n  Level 2: " + describe_level(1) +
              "\n  Each further level, if needed, takes about " +
              (has_prisms() ? "five times" : "twice") + " the memory of the last.";
    return text;
  }

  std::optional<double>
  usual_accuracy() const override
  {
    return has_prisms() ? 1e-2 : 1e-3;
  }

  bool
  is_exact() const override
  {
    return plans.empty();
  }

  double
  error_over_change(const unsigned int level) const override
  {
    double largest = 0;
    for (const auto &plan : plans)
      largest = std::max(largest, plan->error_over_change(degree_of(level)));
    return largest;
  }

  Results
  solve(const unsigned int level, const Supervisor &supervisor) override
  {
    find_solutions(level, supervisor);
    const unsigned int n_threads = surroundings.resources.usable_threads();
    std::vector<Rows> rows(problem.frequencies.size());
    for_each_on_threads(rows.size(), n_threads, [&](const std::size_t i) {
      const double omega = problem.frequencies[i];
      rows[i] = measure(problem, solution_at(omega).response(omega), accuracy() / 10);
    });

    Results results;
    for (std::size_t i = 0; i < rows.size(); ++i)
      {
        merge(rows_of_points(problem.frequencies[i]), rows[i]);
        add_rows(rows[i], problem.frequencies[i], problem.is_dimensionless, results);
      }
    for (const double omega : signal_frequencies)
      add_rows(signal_rows(solution_at(omega).signals(omega)), omega, problem.is_dimensionless,
               results);
    add_figures(results);
    results.summary.power_imbalance = power_imbalance(problem, results.tables.at(Tables::spectrum));
    results.summary.threads = n_threads;
    return results;
  }

  bool
  add_signal_frequencies(const std::vector<double> &frequencies) override
  {
    for (const double omega : frequencies)
      if (std::count(signal_frequencies.begin(), signal_frequencies.end(), omega) == 0)
        {
          signal_frequencies.push_back(omega);
          std::vector<double> &band = bands[band_of(omega)];
          if (!std::binary_search(band.begin(), band.end(), omega))
            band.insert(std::upper_bound(band.begin(), band.end(), omega), omega);
        }
    return true;
  }

  void
  finish(const unsigned int level, Results &results, const Supervisor &supervisor) override
  {
    if (solved_level != level)
      find_solutions(level, supervisor);
    std::vector<std::vector<Amplitude>> fields;
    for (const double omega : problem.frequencies)
      {
        std::vector<Amplitude> &own = fields.emplace_back();
        for (const FieldValue &value : solution_at(omega).watched(omega))
          own.push_back(std::isfinite(norm_square(value.field)) ? value.field : Amplitude{});
        own.erase(own.begin() + static_cast<std::ptrdiff_t>(problem.probes.size()),
                  own.end() - n_extra_points);
      }
    add_transients(problem, fields, results);

    if (problem.scene.has_lone_bodies() || problem.light->dipole)
      {
        std::vector<Response> responses;
        for (const double omega :
             far_field_frequencies(problem, results.tables.at(Tables::spectrum)))
          responses.push_back(solution_at(omega).response(omega));
        results.tables[Tables::far_field] = far_field_table(problem, responses);
        results.summary.far_field_uncertainty = results.summary.error_estimate.value_or(0);
      }
    for (const double omega : problem.map_frequencies)
      add_maps(omega, results);
  }

  std::vector<FieldValue>
  field_at(const double omega, const std::vector<Position> &points) const override
  {
    return solution_at(omega).field_at(omega, points);
  }

  std::size_t
  n_nodes() const override
  {
    if (is_exact())
      return 0;
    const Space last(*plans.back(), degree_of(solved_level.value_or(0)));
    return Unknowns(last, symmetry->largest_class()).size;
  }

  void
  write_mesh() const override
  {
    const std::unique_ptr<Solution> first =
      is_exact()
        ? solution_of_layers(problem, {})
        : as_user_sees(std::make_unique<MeshSolution>(*plans.back(), degree_of(0), accuracy(),
                                                      bands.back(), std::vector<Position>()));
    write("mesh", first->cell_blocks(std::nullopt), std::nullopt);
  }

private:
  std::unique_ptr<Solution>
  as_user_sees(std::unique_ptr<Solution> solution) const
  {
    return turn ? turn->turned_back(std::move(solution)) : std::move(solution);
  }

  [[noreturn]] void
  refuse_first_level(const std::string &cause) const
  {
    problem.scene.section.refuse("", "even the coarsest mesh is too large: " + cause + " " +
                                       advice_on_size(problem));
  }

  bool
  has_prisms() const
  {
    return symmetry && symmetry->kind == Symmetry::Kind::prisms;
  }

  double
  accuracy() const
  {
    return problem.accuracy.value_or(*usual_accuracy());
  }

  /// The second level should be about enough.
  int
  degree_of(const unsigned int level) const
  {
    const int first =
      has_prisms() ? 2 : std::clamp(static_cast<int>(-0.5 - std::log10(accuracy())), 3, 6);
    return first + static_cast<int>(level);
  }

  std::string
  explain(const MeshFailure &failure) const
  {
    const std::string axes = has_prisms()                                 ? "(y, z) = "
                             : symmetry->kind == Symmetry::Kind::revolved ? "(x, r) = "
                                                                          : "";
    return "no mesh can be made, since " + std::string(failure.what()) +
           (failure.place
              ? " near " + axes + format_place(problem.scene.section, *failure.place) +
                  ". Move the bodies there a little, so that they clearly overlap or are clearly "
                  "apart."
              : ". " + advice_on_size(problem));
  }

  ParallelContext
  parallel() const
  {
    const Resources &resources = surroundings.resources;
    return {resources.communicator, resources.rank(), resources.n_ranks(),
            resources.usable_threads(), resources.free_memory()};
  }

  std::string
  describe_level(const unsigned int level) const
  {
    ParallelContext all = parallel();
    if (!has_prisms())
      all = {MPI_COMM_SELF, 0, 1, 1, all.free_bytes};
    try
      {
        const Space space(*plans.back(), degree_of(level));
        const Unknowns unknowns(space, symmetry->largest_class());
        const double bytes = bytes_to_solve(unknowns, all);
        all.require_memory(bytes, unknowns.size);
        return std::to_string(unknowns.size) + " unknowns, and about " + format_bytes(bytes) +
               " for the factor and the fields" + (all.n_ranks > 1 ? " on each rank." : ".");
      }
    catch (const std::runtime_error &obstacle)
      {
        if (level == 0)
          refuse_first_level(obstacle.what());
        problem.log.warn("level " + std::to_string(level + 1) +
                         " cannot be solved: " + obstacle.what());
        return obstacle.what();
      }
  }

  void
  require_room_for(const unsigned int level) const
  {
    if (degree_of(level) > highest_degree)
      throw CannotRefine("the elements have reached their highest degree.");
    for (const auto &plan : plans)
      if (level >= levels_without_limit && plan->corners.worst_exponent < least_safe_exponent)
        throw CannotRefine("a corner or a contact has no limit, so finer meshes would not settle.");
    if (level >= levels_without_limit && lasting_error > accuracy())
      throw CannotRefine("the error is that of the absorbers, of rounding at sharp corners or of "
                         "resonances, and not of the cells.");
  }

  /// Keeps the last level's solutions unless this one succeeds.
  void
  find_solutions(const unsigned int level, const Supervisor &supervisor)
  {
    std::vector<std::unique_ptr<Solution>> found;
    if (is_exact())
      found.push_back(solution_of_layers(problem, watched));
    else
      try
        {
          require_room_for(level);
          const BlasThreads small_products(1);
          for (const auto &plan : plans)
            {
              auto mesh = std::make_unique<MeshSolution>(*plan, degree_of(level), accuracy(),
                                                         bands[found.size()],
                                                         turn ? turn->turned(watched) : watched);
              mesh->solve(parallel(), supervisor, estimates[found.size()]);
              found.push_back(as_user_sees(std::move(mesh)));
            }
        }
      catch (const MeshFailure &failure)
        {
          throw CannotRefine(explain(failure));
        }
      catch (const TooLarge &obstacle)
        {
          if (level == 0)
            refuse_first_level(obstacle.what());
          throw;
        }
      catch (const std::bad_alloc &)
        {
          if (surroundings.resources.n_ranks() > 1)
            throw;
          throw CannotRefine(
            "the memory ran out. Ask for less Accuracy, or use mpirun on several machines.");
        }
    solutions = std::move(found);
    solved_level = level;
  }

  std::size_t
  band_of(const double omega) const
  {
    std::size_t band = 0;
    while (band + 1 < bands.size() && omega > bands[band].back())
      ++band;
    return band;
  }

  const Solution &
  solution_at(const double omega) const
  {
    return *solutions.at(is_exact() ? 0 : band_of(omega));
  }

  Rows
  rows_of_points(const double omega) const
  {
    const std::vector<FieldValue> values = solution_at(omega).watched(omega);
    auto value = values.begin();
    std::vector<Amplitude> at_probes;
    while (at_probes.size() < problem.probes.size())
      at_probes.push_back(value++->field);
    Rows rows = at_probes.empty()
                  ? Rows()
                  : probe_rows(at_probes, axes_of(*problem.light, problem.scene.dim));
    for (const ChosenObservable &observable : problem.observables)
      {
        std::vector<HarmonicField> fields;
        for (const Position &point : observable.points)
          fields.push_back(problem.harmonic_field(*value++, point, omega));
        rows[observable.name] = observable.plugin->evaluate(omega, fields);
      }
    return rows;
  }

  void
  add_figures(Results &results)
  {
    Summary &summary = results.summary;
    summary.nodes = summary.steps = summary.spacing = summary.stepping_seconds = 0;
    summary.memory_estimate_bytes = summary.last_spectrum_change = summary.time_step = 0;
    for (const std::unique_ptr<Solution> &solution : solutions)
      summary.merge(solution->summary);
    summary.runs = summary.runs.value_or(1);
    summary.ranks = surroundings.resources.n_ranks();
    lasting_error = *summary.last_spectrum_change;
  }

  void
  add_maps(const double omega, Results &results) const
  {
    const Scene &scene = problem.scene;
    const Solution &solution = solution_at(omega);
    const Response response = solution.response(omega);
    const double absorbed =
      scene.has_lone_bodies() || problem.light->dipole
        ? std::accumulate(response.absorbed.begin(), response.absorbed.end(), 0.) /
            problem.source_power(omega)
        : measure(problem, response, accuracy()).at(Tables::spectrum).at(2).second;
    add_rows({{Tables::maps, {{"absorbed", absorbed}}}}, omega, problem.is_dimensionless, results);
    if (!surroundings.directory)
      return;
    add_map(
      problem, windows_in(problem, box_to_show(problem)), omega,
      [&](const std::vector<Position> &points) { return solution.field_at(omega, points); },
      results);
    write(map_name(omega) + problem.suffix, solution.cell_blocks(omega), omega);
  }

  void
  write(const std::string &stem,
        const CellBlocks &cell_blocks,
        const std::optional<double> omega) const
  {
    together(surroundings.resources.communicator, [&] {
      if (surroundings.directory && surroundings.resources.rank() == 0)
        write_cell_blocks(problem, cell_blocks, omega, *surroundings.directory / (stem + ".vtu"));
    });
  }

  const Problem &problem;
  Surroundings surroundings;
  std::vector<double> signal_frequencies;
  std::vector<std::vector<double>> bands;
  std::vector<Position> watched;
  std::unique_ptr<const TurnedProblem> turn;
  std::optional<Symmetry> symmetry;

  /// For each band; none for bare layers.
  std::vector<std::unique_ptr<const Plan>> plans;
  std::vector<LastLevelEstimates> estimates;

  std::vector<std::unique_ptr<Solution>> solutions;
  std::optional<unsigned int> solved_level;
  double lasting_error = 0;
};
} // namespace
} // namespace Polariton::internal::Elements

namespace Polariton::internal
{
MethodKind
elements()
{
  return {"elements", Elements::cost_of_elements,
          [](const Problem &problem, const Surroundings &surroundings) {
            Elements::require_solvable(problem);
            return std::make_unique<Elements::ElementMethod>(problem, surroundings);
          }};
}
} // namespace Polariton::internal
