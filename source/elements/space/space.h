#ifndef polariton_elements_space_space_h
#define polariton_elements_space_space_h

#include "elements/domain/plan.h"
#include "elements/space/plane_space.h"
#include "numerics/algebra.h"

namespace Polariton::internal::Elements
{
/// A function of s = -iω in A(s): s²ε for a component of E, or 1/μ for one of its curl, times
/// stretches.
struct Coefficient
{
  Complex
  operator()(Complex s) const;

  bool is_curl;
  const Material *material;

  /// 1/μ, times the cells' `curl_share`.
  double reluctivity;

  /// Each with the power 1 or -1.
  std::vector<std::pair<CoordinateStretch, int>> stretches;
};

/// The shape functions of an extruded layer, with a row for each Gauss point.
struct ExtrusionBasis
{
  std::vector<double> abscissae;
  std::vector<double> heights;
  std::vector<double> weights;

  /// Those of the field in the plane are continuous: the two ends come first, then Legendre's
  /// integrals.
  Matrix in_plane;
  Matrix slopes;

  /// Those of the field along w are the slopes of these.
  Matrix across;
};

/**
 * The cells of a mesh, with their materials. The weak form is a sum over Gauss points,
 *
 *     a(E, v) = Σ weight f(s) (value of E) (value of v),
 *
 * where the six values at a point are the components of the field and of its curl. The plane, the
 * half-plane of revolution and prisms differ only in their extruded layers, and in the metric r.
 */
class Space
{
public:
  struct Cell
  {
    Index
    n_plane_points() const
    {
      return static_cast<Index>(plane->points.size());
    }

    Index
    n_points() const
    {
      return n_plane_points() * static_cast<Index>(basis->weights.size());
    }

    /// The place of a value among the cell's. Points run through the plane first.
    Index
    row(const int component, const Index point) const
    {
      return component * n_points() + point;
    }

    unsigned int
    coefficient(const int component, const Index plane_point) const
    {
      return coefficients[component * n_plane_points() + plane_point];
    }

    Position
    local(Index point) const;

    const PlaneSpace::Cell *plane;
    unsigned int extruded_layer;
    const ExtrusionBasis *basis;
    Medium medium;
    bool is_pml;

    /// Of each point, with the metric.
    std::vector<double> weights = {};

    /// For each component and point of the plane. None in a conductor.
    std::vector<unsigned int> coefficients = {};

    /// In a cell that is tiny beside the wavelength, the stiffness only forces the curl to vanish.
    /// This share of it does that as well, and leaves the mass above its rounding. μH is then this
    /// share of the curl, but for the background's own.
    double curl_share = 1;
  };

  Space(const Plan &plan, int degree);

  /// The length of a unit of w: r on a body of revolution, and otherwise 1.
  double
  metric(const PlaneSpace::Point &point) const
  {
    return domain.symmetry.kind == Symmetry::Kind::revolved ? point.place.imag() : 1;
  }

  const Plan &plan;
  const Domain &domain;
  const Mesh mesh;
  const PlaneSpace plane;

  /// Each cell of the plane with all its extruded layers.
  std::vector<Cell> cells;
  std::vector<Coefficient> coefficients;

private:
  /// @p rates are those of the stretch along each axis, or zero.
  unsigned int
  number_of(const Material &material,
            double reluctivity,
            int component,
            const std::array<double, 3> &rates);

  void
  choose_coefficients(Cell &cell);

  std::vector<ExtrusionBasis> extrusion_bases;
  std::map<std::tuple<const Material *, double, std::map<long, int>>, unsigned int> numbers;
};

/// A plan whose cells are valid at this degree and the next. Where some are not, it tries smaller
/// ones.
std::unique_ptr<const Plan>
sound_plan(const Problem &problem,
           const Symmetry &symmetry,
           const std::vector<double> &frequencies,
           int degree,
           double most_bytes = std::numeric_limits<double>::infinity());
} // namespace Polariton::internal::Elements

#endif
