#ifndef polariton_elements_mesh_sizes_h
#define polariton_elements_mesh_sizes_h

#include "elements/mesh/arrangement.h"

namespace Polariton::internal::Elements
{
/**
 * How long the sides of patches may be. Each feature of a drawing asks for a size at its own place,
 * and for more in proportion to the distance from it. The waves set a limit as well.
 */
class Sizes
{
public:
  struct Rules
  {
    /// The size over the radius of a bend, and its growth with the distance.
    double fineness;
    double growth;

    /// Of one side, in radians.
    double greatest_turn;
  };

  Sizes(const Rules &rules, std::function<double(Complex, int region)> limit_in);

  void
  ask_for(Complex place, double size);

  /// Ask for what the bends, the narrow gaps and the corners need.
  void
  follow(const Arrangement &arrangement,
         const std::vector<unsigned int> &corners,
         double tolerance);

  double
  at(Complex point, int region) const;

  const Rules rules;

private:
  struct Feature
  {
    Complex place;
    double size;
  };

  double
  of_features(Complex point) const;

  std::function<double(Complex, int)> limit_in;
  std::vector<Feature> features;
};
} // namespace Polariton::internal::Elements

#endif
