#ifndef polariton_differences_monitors_harmonic_point_h
#define polariton_differences_monitors_harmonic_point_h

#include "differences/monitors/sampling.h"

namespace Polariton::internal
{
/// Turns the transforms of some values of the grid into the total complex field at one point.
template <int dim>
class HarmonicPoint
{
public:
  HarmonicPoint(const RunContext<dim> &context, const Position &position, const bool with_curl)
    : context(context)
  {
    std::copy_n(position.begin(), dim, &point[0]);
    const Layout<dim> &layout = context.discretization.layout;
    if (const auto found = layout.interpolate(point))
      weights.push_back(*found);
    for (int axis = 0; axis < dim && with_curl && is_inside(); ++axis)
      weights.push_back(layout.differentiate(point, weights[0].patch, axis));
  }

  bool
  is_inside() const
  {
    return !weights.empty();
  }

  std::size_t
  n_forms() const
  {
    return 3 * weights.size();
  }

  /// The three components of a field, and then those of its derivative along each axis.
  std::vector<Form>
  forms(const int field) const
  {
    std::vector<Form> all;
    for (std::size_t i = 0; i < n_forms(); ++i)
      all.push_back(real_part(context.discretization, weights[i / 3], i % 3, field));
    return all;
  }

  /// @p amplitudes are those of the forms, for a source of unit strength. Not finite outside.
  FieldValue
  total(const double omega, const Complex *const amplitudes) const
  {
    FieldValue value;
    if (!is_inside())
      {
        value.field.fill(std::numeric_limits<double>::quiet_NaN());
        return {value.field, value.field};
      }
    const unsigned int region = context.discretization.layout.patches[weights[0].patch].region;
    const auto incident = [&](const Point<dim> &place) {
      return context.source->incident_in(region, place, omega);
    };
    value.field = incident(point);
    for (int axis = 0; axis < 3; ++axis)
      value.field[axis] += amplitudes[axis];

    std::array<Amplitude, 3> gradient{};
    for (std::size_t along = 0; along + 1 < weights.size(); ++along)
      {
        Tensor<1, dim> step;
        step[along] = 1e-6 / omega;
        const Amplitude after = incident(point + step);
        const Amplitude before = incident(point - step);
        for (int axis = 0; axis < 3; ++axis)
          gradient[along][axis] =
            amplitudes[3 * (along + 1) + axis] + (after[axis] - before[axis]) / (2 * step[along]);
      }
    for (int axis = 0; axis < 3 && dim == 1; ++axis)
      gradient[1][axis] = Complex(0, context.discretization.wavenumber) * value.field[axis];
    for (int i = 0; i < 3; ++i)
      value.curl[i] = gradient[(i + 1) % 3][(i + 2) % 3] - gradient[(i + 2) % 3][(i + 1) % 3];
    return value;
  }

private:
  const RunContext<dim> &context;
  Point<dim> point;
  std::vector<Interpolation> weights;
};
} // namespace Polariton::internal

#endif
