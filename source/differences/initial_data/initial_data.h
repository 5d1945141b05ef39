#ifndef polariton_differences_initial_data_initial_data_h
#define polariton_differences_initial_data_initial_data_h

#include "differences/constraints/known_field.h"
#include "differences/geometry/geometry.h"
#include "light/stack.h"

namespace Polariton::internal
{
/// Which of Ex, Ey and Ez something sets going.
using Axes = std::array<bool, 3>;

inline Axes
axes_of(const Polarization polarization)
{
  const bool is_p = polarization == Polarization::p;
  return {{is_p, is_p, !is_p}};
}

inline void
declare_polarization(const Section &section)
{
  section.declare("Polarization", "p", "`p` has E in the x–y plane, `s` has E along z.");
}

inline Polarization
read_polarization(const Section &section)
{
  return static_cast<Polarization>(section.choice("Polarization", {"p", "s"}));
}

/// The field at t = 0 and before: a plugin, whose constructor fills in the members.
template <int dim>
class InitialData
{
public:
  using Plugins = Registry<InitialData<dim>, const Geometry<dim> &>;

  virtual ~InitialData() = default;

  KnownField<dim> field;
  Axes axes{};

  /// For the Bloch phase of periodic sides, and the analytic direction in 1D.
  double wavenumber = 0;

protected:
  /// Set the field to a solution `amplitude(x, y, region) exp(rate t)`.
  template <typename Function>
  void
  set_harmonic_solution(const Complex rate, const Function &amplitude)
  {
    field.rate = rate;
    field.is_solution = true;
    field.value = [=](const Point<dim> &point, const unsigned int region, const double time) {
      Amplitude value = amplitude(point[0], dim > 1 ? point[1 % dim] : 0, region);
      for (Complex &component : value)
        component *= std::exp(rate * time);
      return value;
    };
  }

  /// Whether the walls across @p axis leave alone a solution that does not vary along it.
  bool
  is_undisturbed(const Geometry<dim> &geometry, const int axis) const
  {
    const Boundary wall = geometry.boundaries[axis];
    const bool has_other = axes[(axis + 1) % 3] || axes[(axis + 2) % 3];
    return wall == Boundary::periodic || wall == Boundary::exact ||
           (wall == Boundary::conductor && !has_other) ||
           (wall == Boundary::magnetic && !axes[axis]);
  }
};
} // namespace Polariton::internal

#endif
