#ifndef polariton_elements_method_turned_h
#define polariton_elements_method_turned_h

#include "harmonic/solution.h"
#include "numerics/frame.h"

namespace Polariton::internal::Elements
{
/**
 * A sphere in a uniform host looks the same from all sides. So a dipole beside it can be turned
 * onto the axis, where it excites two azimuthal orders and not dozens.
 */
class TurnedProblem
{
public:
  /// Nothing unless the problem is such a one, with its dipole off the axis.
  static std::unique_ptr<const TurnedProblem>
  of(const Problem &problem);

  /// Points of the user's scene in the turned one.
  std::vector<Position>
  turned(std::vector<Position> points) const;

  /// A solution of the turned problem as one of the user's. This object must outlive it.
  std::unique_ptr<Solution>
  turned_back(std::unique_ptr<Solution> solution) const;

  Problem problem;
  Position centre;
  Frame frame;
};
} // namespace Polariton::internal::Elements

#endif
