#ifndef polariton_differences_constraints_jump_conditions_h
#define polariton_differences_constraints_jump_conditions_h

#include "differences/grid/discretization.h"
#include "differences/grid/form.h"

namespace Polariton::internal
{
/**
 * One side's share of the conditions at one node of an interface, flat or curved. Each form has
 * the same value on both sides; on a perfect conductor, the divergences and the tangential forms
 * are zero. doc/method.md derives them.
 *
 * Directions are numbered like the axes of a flat interface: 0 is the normal, 1 the tangent in the
 * plane and 2 the z axis. A `level` is 0 for the conditions on E, and 1 for those on its second
 * time derivative, which only order 4 needs.
 */
template <int dim>
class JumpConditions
{
public:
  JumpConditions(const Discretization<dim> &discretization, const Face &face, const Index &node);

  /// The divergence for the normal direction, n x curl for a tangent.
  Form
  first_derivative(const Component &direction, int level) const;

  /// The change of normal D in the coming step, or tangential E after it.
  Form
  continuity(const Component &direction, int level) const;

  /// The load on the first ghost line, where it has no recursion of its own.
  Form
  extrapolated_load(unsigned int component, const Index &ghost) const;

  /// The load of the previous step on the interface is kept on the idle second ghost line.
  Variable
  previous_load(unsigned int component) const;

private:
  Form
  value(int field, unsigned int component, const Index &at) const;

  /// The values of the interface node, with these weights.
  Form
  weighted(const NodeWeights &weights, unsigned int component) const;

  template <typename Value>
  Form
  laplacian(int order, const Index &at, const Value &u) const;

  /// L2 E - load_weight S
  Form
  inner_drive(unsigned int component, const Index &at, double load_weight) const;

  /// A value of the interface node after the coming step.
  Form
  predicted(int field, unsigned int component) const;

  /// The derivative along @p along of one Cartesian component of E or its acceleration.
  Form
  derivative(int along, const Component &of, int level) const;

  const Discretization<dim> &discretization;
  const Patch<dim> &patch;
  const Stepper &stepper;
  Face face;
  Index node;
  std::array<Tensor<1, 3>, 3> frame;
};
} // namespace Polariton::internal

#endif
