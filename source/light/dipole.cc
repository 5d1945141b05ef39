#include "light/dipole.h"

#include "light/green.h"

namespace Polariton::internal
{
namespace
{
/// A part of the moment below this is zero.
constexpr double negligible = 1e-9;

class FreeField : public IncidentField
{
public:
  FreeField(const DipoleField &field, const Position &origin)
    : field(field)
    , origin(origin)
  {
  }

  FieldValue
  at(const Position &point, unsigned int /*host_layer*/) override
  {
    return field.at(displacement(origin, point));
  }

private:
  DipoleField field;
  Position origin;
};

const bool registered =
  Source::Plugins::add<Dipole>("dipole",
                               "a point dipole in 3D, a line of them in 2D, a sheet in 1D. Its "
                               "polarisation is ε0 δ(x) times a pulse of unit peak.");
} // namespace

void
Dipole::declare_parameters(const Section &section)
{
  section.declare("Position", "", "One length for each axis; the origin if not given.");
  section.declare("Direction", "0, 1, 0", "The x, y and z of the moment, which is scaled to 1.");
}

Dipole::Dipole(const Section &section, const Scene &scene, const Band & /*band*/, Log & /*log*/)
  : Source(section)
  , Emitter{}
{
  const int dim = scene.dim;
  const std::vector<double> place = section.list("Position", Quantity::length);
  if (!place.empty() && static_cast<int>(place.size()) != dim)
    section.refuse("Position", "give " + std::to_string(dim) + " lengths, one for each axis.");
  const std::vector<double> direction = section.list("Direction", Quantity::number);
  const double length =
    direction.size() == 3 ? std::hypot(direction[0], direction[1], direction[2]) : 0;
  if (length == 0)
    section.refuse("Direction", "give three numbers, not all zero.");
  if (dim == 1 && direction[0] != 0)
    section.refuse(
      "Direction",
      "a sheet of dipoles along x has no field outside itself. Set the first number to 0.");

  std::copy(place.begin(), place.end(), position.begin());
  for (int axis = 0; axis < 3; ++axis)
    moment[axis] = direction[axis] / length;
}

std::unique_ptr<IncidentField>
Dipole::incident_field(const Scene &scene, const double omega) const
{
  ASSERT(medium(scene, 0) != nullptr);
  return std::make_unique<FreeField>(DipoleField(scene.dim, moment, *medium(scene, 0), omega),
                                     position);
}

double
Dipole::power(const Scene &scene, const double omega) const
{
  const Material *const own = medium(scene, 0);
  return own != nullptr && is_clear(*own, {omega, omega})
           ? DipoleField(scene.dim, moment, *own, omega).power()
           : 0;
}

bool
Dipole::excites(const Polarization polarization, const int dim) const
{
  return dim == 3 ||
         (polarization == Polarization::s ? moment[2] != 0 : moment[0] != 0 || moment[1] != 0);
}

AzimuthalExpansion
Dipole::about(const Complex axis) const
{
  const Complex way = Complex(position[1], position[2]) - axis;
  const Complex lateral(moment[1], moment[2]);
  const bool is_centred = way == 0.;
  const Complex meridian = std::polar(1., std::arg(is_centred ? lateral : way));
  const bool is_axial = std::abs(moment[0]) > negligible;
  const bool is_radial = std::abs(dot(meridian, lateral)) > negligible;
  const bool is_tangential = std::abs(cross(meridian, lateral)) > negligible;
  return {meridian, is_centred ? std::optional(1) : std::nullopt, [=](const int order) {
            return std::array{!is_centred  ? is_axial || is_radial
                              : order == 0 ? is_axial
                                           : is_radial,
                              is_tangential};
          }};
}
} // namespace Polariton::internal
