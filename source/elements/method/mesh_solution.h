#ifndef polariton_elements_method_mesh_solution_h
#define polariton_elements_method_mesh_solution_h

#include "elements/response/sampler.h"
#include "elements/solver/band_solver.h"
#include "harmonic/solution.h"

namespace Polariton::internal::Elements
{
/// What the levels of one band hand on to each other, to spare the next some work.
struct LastLevelEstimates
{
  int steps = 0;

  /// Of each azimuthal order in the results.
  std::map<int, double> shares;
};

/**
 * The field of one band on the mesh of one level: the sum of its symmetry classes. Azimuthal orders
 * are added until the rest is negligible, and go side by side on threads and ranks. A lone symmetry
 * class has them all.
 */
class MeshSolution : public Solution
{
public:
  /// Only builds the mesh. The @p frequencies ascend, and lie in the plan's band or next to it.
  MeshSolution(const Plan &plan,
               int degree,
               double accuracy,
               std::vector<double> frequencies,
               const std::vector<Position> &watched);

  /// Collective.
  void
  solve(const ParallelContext &parallel,
        const Supervisor &supervisor,
        LastLevelEstimates &estimates);

  Response
  response(double omega) const override;

  std::vector<FieldValue>
  watched(double omega) const override;

  std::vector<Complex>
  signals(double omega) const override;

  std::vector<FieldValue>
  field_at(double omega, const std::vector<Position> &points) const override;

  CellBlocks
  cell_blocks(std::optional<double> omega) const override;

  const Space space;

private:
  struct Part
  {
    SymmetryClass symmetry_class;

    /// A column for each frequency: the values of the source cells, and the field at the watched
    /// points.
    Matrix values = {};
    std::vector<FieldValue> watched = {};
    SolverStatistics statistics = {};
    int n_unknowns = 0;

    /// At the frequencies of the maps, on the ranks that have solved for them.
    std::shared_ptr<const Unknowns> unknowns = {};
    std::map<double, ComplexVector> fields = {};
  };

  Index
  column_of(double omega) const;

  void
  solve_part(Part &part, const ParallelContext &parallel, const BandTask &rules) const;

  /// Solve each on one thread of one rank, and tell all ranks the results.
  void
  solve_side_by_side(std::vector<Part> &batch,
                     const ParallelContext &parallel,
                     const std::function<BandTask(const Part &)> &rules_for) const;

  /// Add a part to the sums, and return its share in them.
  double
  accept(Part part);

  std::vector<FieldValue>
  sample(const Sampler &sampler, double omega) const;

  const Domain &domain;
  double accuracy;
  const std::vector<double> frequencies;
  const SourceCells source_cells;
  const Sampler probes;
  std::size_t n_watched;

  std::vector<Part> parts;

  /// Over the parts, for each frequency. The field has the background too.
  Matrix sums;
  std::vector<std::vector<FieldValue>> fields;

  /// The ranks that hold different parts.
  std::optional<ParallelContext> holders;
};
} // namespace Polariton::internal::Elements

#endif
