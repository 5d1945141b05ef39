#include "differences/constraints/jump_conditions.h"

namespace Polariton::internal
{
template <int dim>
JumpConditions<dim>::JumpConditions(const Discretization<dim> &discretization,
                                    const Face &face,
                                    const Index &node)
  : discretization(discretization)
  , patch(discretization.layout.patches[face.patch])
  , stepper(discretization.stepper(face.patch))
  , face(face)
  , node(node)
{
  const Tensor<1, dim> normal = patch.metric(node).gradient[face.axis];
  for (int axis = 0; axis < dim; ++axis)
    frame[0][axis] = normal[axis] / normal.norm();
  frame[2][2] = 1;
  frame[1] = dealii::cross_product_3d(frame[2], frame[0]);
}

template <int dim>
Form
JumpConditions<dim>::value(const int field, const unsigned int component, const Index &at) const
{
  if (field >= static_cast<int>(stepper.n_values()))
    return {};
  if (field == Field::load && at[face.axis] == node[face.axis] - face.inward())
    return extrapolated_load(component, at);
  return Variable{face.patch, field, component, at};
}

template <int dim>
Form
JumpConditions<dim>::extrapolated_load(const unsigned int component, const Index &ghost) const
{
  const auto inside = [&](const int depth) -> Form {
    return Variable{face.patch, Field::load, component,
                    shifted(ghost, face.axis, depth * face.inward())};
  };
  return 3 * inside(1) - 3 * inside(2) + inside(3);
}

template <int dim>
Variable
JumpConditions<dim>::previous_load(const unsigned int component) const
{
  return {face.patch, Field::load, component, shifted(node, face.axis, -2 * face.inward())};
}

template <int dim>
Form
JumpConditions<dim>::weighted(const NodeWeights &weights, const unsigned int component) const
{
  Form result;
  for (unsigned int field = 0; field < weights.size(); ++field)
    result.add(weights[field], value(static_cast<int>(field), component, node));
  return result;
}

template <int dim>
template <typename Value>
Form
JumpConditions<dim>::laplacian(const int order, const Index &at, const Value &u) const
{
  Form result = sum_over(patch.laplacian(at, order), u);
  if (dim == 1)
    result.add(-square(discretization.wavenumber), u(at));
  return stepper.scale * result;
}

template <int dim>
Form
JumpConditions<dim>::inner_drive(const unsigned int component,
                                 const Index &at,
                                 const double load_weight) const
{
  return laplacian(2, at, [&](const Index &i) { return value(Field::current, component, i); }) -
         load_weight * value(Field::load, component, at);
}

template <int dim>
Form
JumpConditions<dim>::predicted(const int field, const unsigned int c) const
{
  Form drive = laplacian(stepper.order, node, [&](const Index &i) {
    return (1 + stepper.rho) * value(Field::current, c, i) -
           stepper.rho * value(Field::previous, c, i);
  });
  if (stepper.order == 4)
    drive.add(stepper.beta / stepper.mass, laplacian(2, node, [&](const Index &i) {
                return inner_drive(c, i, stepper.load_weight);
              }));
  return weighted(stepper.update[field], c) + stepper.from_drive[field] * drive;
}

template <int dim>
Form
JumpConditions<dim>::derivative(const int along, const Component &of, const int level) const
{
  // Along the analytic direction the derivative is a factor i k, which mixes the two parts.
  const bool is_analytic = dim == 1 && along == 1;
  const auto c = discretization.find_component(of.axis, of.imaginary != is_analytic);
  if (!c)
    return {};
  const auto u = [&](const Index &i) {
    return level == 0 ? value(Field::current, *c, i) : (1 / stepper.mass) * inner_drive(*c, i, 1);
  };
  if (is_analytic)
    return (of.imaginary ? 1 : -1) * discretization.wavenumber * u(node);
  return sum_over(patch.derivative(node, along, stepper.order - 2 * level), u);
}

template <int dim>
Form
JumpConditions<dim>::first_derivative(const Component &direction, const int level) const
{
  // Of the weights that make the divergences continuous, only 1 / (mu m) makes them stable.
  const Tensor<1, 3> &n = frame[0];
  const Tensor<1, 3> &t = frame[direction.axis];
  Form result;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      if (const double weight =
            direction.axis == 0 ? (i == j ? 1 / stepper.mass : 0) : n[i] * t[j] - n[j] * t[i];
          weight != 0)
        result.add(weight * stepper.scale, derivative(i, {j, direction.imaginary}, level));
  return result;
}

template <int dim>
Form
JumpConditions<dim>::continuity(const Component &direction, const int level) const
{
  const auto of_component = [&](const unsigned int c) {
    const auto correction = [&] {
      return (1 / stepper.mass) *
             laplacian(2, node, [&](const Index &i) { return inner_drive(c, i, 1); });
    };
    if (direction.axis == 0 && level == 1)
      return correction();
    if (direction.axis == 0)
      {
        const Form drive = laplacian(stepper.order, node, [&](const Index &i) {
          return (1 - stepper.rho / 2) * value(Field::current, c, i) -
                 stepper.rho / 2 * value(Field::previous, c, i);
        });
        return weighted(stepper.displacement_rate, c) + drive +
               (stepper.order == 4 ? 1. / 12 * correction() : Form());
      }
    if (level == 0)
      return predicted(Field::current, c);

    Form fourth_derivative = correction();
    if (stepper.n_values() > Field::load)
      fourth_derivative.add(-1, predicted(Field::load, c) - 2 * value(Field::load, c, node) +
                                  previous_load(c));
    return (1 / stepper.mass) * fourth_derivative;
  };

  Form result;
  for (int axis = 0; axis < 3; ++axis)
    if (const auto c = discretization.find_component(axis, direction.imaginary);
        c && frame[direction.axis][axis] != 0)
      result.add(frame[direction.axis][axis], of_component(*c));
  return result;
}

template class JumpConditions<1>;
template class JumpConditions<2>;
template class JumpConditions<3>;
} // namespace Polariton::internal
