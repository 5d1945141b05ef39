#ifndef polariton_elements_response_background_h
#define polariton_elements_response_background_h

#include "light/green.h"
#include "method/problem.h"

namespace Polariton::internal::Elements
{
/// The field that is known in closed form: the host's wave, or the dipole's in its own material
/// alone.
class Background
{
public:
  Background(const Problem &problem, double omega);

  /// The material that the field takes to be in a layer of the host.
  static const Material *
  material(const Problem &problem, unsigned int host_layer);

  /// Quick for points in a row that have one x.
  FieldValue
  at(const Position &point, unsigned int host_layer);

private:
  Position origin = {};
  std::optional<DipoleField> dipole;
  std::optional<HostWave> wave;

  std::optional<std::pair<double, unsigned int>> last_place;
  FieldValue last_profile;
};
} // namespace Polariton::internal::Elements

#endif
