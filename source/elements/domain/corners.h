#ifndef polariton_elements_domain_corners_h
#define polariton_elements_domain_corners_h

#include "elements/domain/domain.h"

namespace Polariton::internal::Elements
{
/// The material within an angle at a corner. A null pointer is a conductor.
struct Wedge
{
  double angle;
  const Material *material;
};

/**
 * Near a corner the potential goes as r^λ. This is the least Re λ, but at most 1, for wedges in
 * order around it. The weight of each is ε for the electric field, and 1/μ for the @p magnetic one.
 */
double
least_exponent(const std::vector<Wedge> &wedges, double omega, bool magnetic);

/// Below this exponent, a result depends on a rounding that is too small to be known.
inline constexpr double least_safe_exponent = 0.3;

/// The places where the field of a domain is singular.
struct Corners
{
  struct Corner
  {
    unsigned int vertex;

    /// The least in the band.
    double exponent;
  };

  /// Warns of the corners, edges and contacts that have no limit.
  Corners(const Domain &domain, const Arrangement &arrangement);

  std::vector<unsigned int>
  vertices() const;

  /// Those of the plane. Points of tangent contact are left out, since rings would not help them.
  std::vector<Corner> all;

  /// With the upper and lower edges of prisms; zero where metals are tangent.
  double worst_exponent = 1;
};
} // namespace Polariton::internal::Elements

#endif
