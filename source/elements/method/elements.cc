#include "elements/method/elements.h"

#include "base/text.h"
#include "elements/method/limits.h"
#include "elements/method/mesh_solution.h"
#include "elements/method/turned.h"
#include "harmonic/harmonic_method.h"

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

/// In as few bands as will do.
std::vector<std::vector<double>>
bands_of(const std::vector<double> &all)
{
  const double whole = all.back() / all.front();
  const double each =
    std::pow(whole, 1 / std::max(std::ceil(std::log(whole) / std::log(widest_band)), 1.)) *
    (1 + 1e-9);
  std::vector<std::vector<double>> bands;
  for (const double omega : all)
    (bands.empty() || omega > each * bands.back().front() ? bands.emplace_back() : bands.back())
      .push_back(omega);
  return bands;
}

class ElementMethod : public HarmonicMethod
{
public:
  ElementMethod(const Problem &problem, const Surroundings &surroundings)
    : HarmonicMethod(problem, surroundings)
    , bands(bands_of(all_frequencies()))
    , turn(TurnedProblem::of(problem))
    , estimates(bands.size())
  {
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

  double
  error_over_change(const unsigned int level) const override
  {
    double largest = 0;
    for (const auto &plan : plans)
      largest = std::max(largest, plan->error_over_change(degree_of(level)));
    return largest;
  }

  bool
  add_signal_frequencies(const std::vector<double> &frequencies) override
  {
    for (const double omega : frequencies)
      if (std::vector<double> &band = bands[band_of(omega)];
          !std::binary_search(band.begin(), band.end(), omega))
        band.insert(std::upper_bound(band.begin(), band.end(), omega), omega);
    return HarmonicMethod::add_signal_frequencies(frequencies);
  }

  std::size_t
  n_nodes() const override
  {
    const Space last(*plans.back(), degree_of(solved_level.value_or(0)));
    return Unknowns(last, symmetry->largest_class()).size;
  }

  void
  write_mesh() const override
  {
    const std::unique_ptr<Solution> first = as_user_sees(std::make_unique<MeshSolution>(
      *plans.back(), degree_of(0), accuracy(), bands.back(), std::vector<Position>()));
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

  Summary
  find_solutions(const unsigned int level, const Supervisor &supervisor) override
  {
    std::vector<std::unique_ptr<Solution>> found;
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
    Summary summary;
    for (const std::unique_ptr<Solution> &solution : solutions)
      summary.merge(solution->summary);
    lasting_error = summary.last_spectrum_change.value();
    return summary;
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
  solution_at(const double omega) const override
  {
    return *solutions.at(band_of(omega));
  }

  std::vector<std::vector<double>> bands;
  std::unique_ptr<const TurnedProblem> turn;
  std::optional<Symmetry> symmetry;

  /// For each band.
  std::vector<std::unique_ptr<const Plan>> plans;
  std::vector<LastLevelEstimates> estimates;

  std::vector<std::unique_ptr<Solution>> solutions;
  double lasting_error = 0;
};
} // namespace
} // namespace Polariton::internal::Elements

namespace Polariton::internal
{
MethodKind
elements()
{
  return {"elements", "elements", Elements::cost_of_elements,
          [](const Problem &problem, const Surroundings &surroundings) {
            Elements::require_solvable(problem);
            return std::make_unique<Elements::ElementMethod>(problem, surroundings);
          }};
}
} // namespace Polariton::internal
