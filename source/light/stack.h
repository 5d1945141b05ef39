#ifndef polariton_light_stack_h
#define polariton_light_stack_h

#include "base/numbers.h"

#include <polariton/material.h>

#include <vector>

namespace Polariton::internal
{
/// A field and its curl at one point.
struct FieldValue
{
  FieldValue &
  operator+=(const FieldValue &other)
  {
    for (int axis = 0; axis < 3; ++axis)
      {
        field[axis] += other.field[axis];
        curl[axis] += other.curl[axis];
      }
    return *this;
  }

  FieldValue &
  operator*=(const Complex factor)
  {
    for (int axis = 0; axis < 3; ++axis)
      {
        field[axis] *= factor;
        curl[axis] *= factor;
      }
    return *this;
  }

  Amplitude field{};
  Amplitude curl{};
};

/// With p, E lies in the x-y plane; with s, along z.
enum class Polarization
{
  p,
  s
};

/// epsilon mu omega^2
Complex
wavenumber_square(const Material &material, double omega);

/// The direction of E in a plane wave, of unit length if the wave vector is real.
Amplitude
field_direction(Polarization polarization, Complex kx, Complex ky);

/// A plane wave of unit amplitude that meets flat layers, by the transfer-matrix method.
class StackSolution
{
public:
  /// With as many faces as materials, a perfect conductor lies beyond the last.
  StackSolution(const std::vector<const Material *> &materials,
                std::vector<double> faces,
                double omega,
                Complex ky,
                Polarization polarization);

  Amplitude
  field(double x, double y, unsigned int layer) const;

  Amplitude
  curl(double x, double y, unsigned int layer) const;

  /// Ratios of Hz for p and of Ez for s to that of the incident wave: at the first face and the
  /// last.
  Complex
  reflection() const;

  Complex
  transmission() const;

  /// The share of the incident power that passes a face.
  double
  flux(unsigned int face) const;

private:
  /// Hz for p and Ez for s is `forward` exp(i kx (x - left)) + `backward` exp(-i kx (x - right)).
  struct Layer
  {
    Complex kx;
    Complex weight;
    double left;
    double right;
    Complex forward;
    Complex backward;
    double permeability;
  };

  /// The forward and the backward wave at a point.
  std::pair<Complex, Complex>
  waves(double x, double y, unsigned int layer) const;

  std::vector<Layer> layers;
  std::vector<double> faces;
  double omega;
  Complex ky;
  Polarization polarization;
};
} // namespace Polariton::internal

#endif
