#ifndef polariton_elements_domain_plan_h
#define polariton_elements_domain_plan_h

#include "elements/domain/corners.h"
#include "elements/domain/extruded_layers.h"
#include "elements/mesh/quads.h"

namespace Polariton::internal::Elements
{
/// A lower bound for the bytes of a solve, from measurements of large ones.
double
least_bytes_for(double n_cells, int degree, bool is_solid);

/// The cells of one level: each quad of the plane times each extruded layer.
struct Mesh
{
  int degree;
  Quads quads;
  std::vector<ExtrudedLayer> extruded_layers;

  /// The error that finer levels would leave as it is: that of rings and PMLs at their limits.
  double lasting_error = 0;
};

/**
 * All that the levels of one band have in common, and the rule for each. From one level to the next
 * the degree rises by one, corners and edges get more rings, and PMLs reflect less. So the
 * change between two levels sees the errors of them all.
 */
class Plan
{
public:
  /// The cells are smaller at each place of @p trouble. Throws a MeshFailure.
  Plan(const Problem &problem,
       const Symmetry &symmetry,
       std::vector<double> frequencies,
       const std::vector<Complex> &trouble);

  /// Throws TooLarge if its solve plainly needs more than `most_bytes`.
  Mesh
  mesh(int degree) const;

  /// A bound on the error of the mesh of a degree, over the change of the results from the one
  /// before.
  double
  error_over_change(int degree) const;

  /// Of all ranks together.
  double most_bytes = std::numeric_limits<double>::infinity();

  Domain domain;
  const Waves waves;
  const Arrangement arrangement;
  const Corners corners;

private:
  Sizes
  sizes(const std::vector<Complex> &trouble) const;

  /// The length on which the field changes near the edges of prisms.
  double
  least_dimension() const;

  /// Of the rings along the outlines and the faces of prisms, descending.
  std::vector<double>
  depths_at_prisms(int degree) const;

  void
  cut_skins(Quads &quads) const;

  void
  cut_corners(Mesh &mesh) const;

  std::vector<ExtrudedLayer>
  extruded_layers(int degree) const;

  void
  add_pmls(Mesh &mesh) const;

  const Patches patches;
};
} // namespace Polariton::internal::Elements

#endif
