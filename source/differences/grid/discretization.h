#ifndef polariton_differences_grid_discretization_h
#define polariton_differences_grid_discretization_h

#include "differences/grid/layout.h"
#include "differences/scheme/stepper.h"

namespace Polariton::internal
{
/// One real array of the field: a Cartesian component or, under a Bloch phase, a part of one.
struct Component
{
  /// The share of a complex value that this component holds.
  double
  of(const Complex value) const
  {
    return imaginary ? value.imag() : value.real();
  }

  int axis;
  bool imaginary;
};

/// Everything that defines the discrete equations of a run.
template <int dim>
struct Discretization
{
  const Stepper &
  stepper(const unsigned int patch) const
  {
    return steppers[layout.patches[patch].region];
  }

  /// The number of a component, or nothing if it is zero throughout the run.
  std::optional<unsigned int>
  find_component(const int axis, const bool imaginary) const
  {
    for (unsigned int c = 0; c < components.size(); ++c)
      if (components[c].axis == axis && components[c].imaginary == imaginary)
        return c;
    return std::nullopt;
  }

  Layout<dim> layout;
  int order = 4;
  double time_step = 0;

  /// For each region.
  std::vector<Stepper> steppers;

  /// The field varies as exp(i wavenumber y): across periodic sides, or analytically in 1D.
  double wavenumber = 0;
  std::vector<Component> components;
};
} // namespace Polariton::internal

#endif
