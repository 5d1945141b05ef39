#include "light/plane_wave.h"

#include "light/transparency.h"

namespace Polariton::internal
{
namespace
{
/// The sine of an angle below this is zero.
constexpr double negligible = 1e-9;

/// On layers: 89.9 degrees, and the share of the wavenumber that is 85.5 degrees.
constexpr double steepest_angle = 89.901 * Units::deg;
constexpr double nearest_to_cutoff = 0.997;

void
check_surroundings(const Section &section, const Scene &scene)
{
  if (scene.is_uniform())
    section.refuse("", "a plane wave needs something to meet, and this scene has one material. "
                       "Choose the geometry 'layers', or add a body.");
  for (int axis = 0; axis < scene.dim; ++axis)
    if (const Wall wall = scene.walls[axis];
        wall != Wall::absorbing && (axis == 0 || wall != Wall::periodic || scene.has_lone_bodies()))
      section.refuse(
        "", "a plane wave needs the geometry's default 'Boundaries'. Remove that line; for a "
            "mirror, end the materials with 'conductor'.");
}

class WaveField : public IncidentField
{
public:
  explicit WaveField(HostWave wave)
    : wave(std::move(wave))
  {
  }

  FieldValue
  at(const Position &point, const unsigned int host_layer) override
  {
    if (last_place != std::pair(point[0], host_layer))
      {
        last_place = {point[0], host_layer};
        last_profile = wave.profile(point[0], host_layer);
      }
    FieldValue value = last_profile;
    return wave.lateral_wave_vector == 0. ? value : value *= wave.phase({point[1], point[2]});
  }

private:
  HostWave wave;
  std::optional<std::pair<double, unsigned int>> last_place;
  FieldValue last_profile;
};

const bool registered =
  Source::Plugins::add<PlaneWave>("plane wave", "a pulse of unit peak that comes from x < 0.");
} // namespace

void
PlaneWave::declare_parameters(const Section &section)
{
  section.declare(
    "Polarization", "p",
    "`p` has E in the plane of incidence, which is x–y unless Azimuth turns it, and `s` has E "
    "normal to it. `unpolarized` is the mean of the two.");
  section.declare(
    "Angle", "",
    "From the x axis towards y, at every wavelength; 0 if not given. Any angle for lone "
    "bodies in a uniform host.");
  section.declare("Azimuth", "", "In 3D, turns the plane of incidence about x, from y towards z.");
  section.declare(
    "Tangential wavenumber", "",
    "In place of Angle on layers and periodic scenes. Differences then need only one run.");
}

PlaneWave::PlaneWave(const Section &section, const Scene &scene, const Band &band, Log &log)
  : Source(section)
  , cover(scene.host.materials[0])
  , meets_lone_bodies(scene.has_lone_bodies())
{
  const unsigned int choice =
    section.choice("Polarization", {"p", "s", "unpolarized", "unpolarised"});
  polarization = choice == 1 ? Polarization::s : Polarization::p;
  is_unpolarized = choice > 1;
  check_surroundings(section, scene);
  require_arrival(section, *cover, band, log);

  angle = section.has("Angle") ? section.quantity("Angle", Quantity::angle) : 0;
  azimuth = section.has("Azimuth") ? section.quantity("Azimuth", Quantity::angle) : 0;
  if (azimuth != 0 && scene.dim < 3)
    section.refuse("Azimuth",
                   "below three dimensions, light travels in the x-y plane. Remove this line.");
  if (section.has("Tangential wavenumber"))
    {
      if (angle != 0 || meets_lone_bodies)
        section.refuse(
          "Tangential wavenumber",
          "this takes the place of Angle, on layers and periodic scenes. Keep one of the two.");
      fixed_wavenumber = section.quantity("Tangential wavenumber", Quantity::wavenumber);
      if (const double k = wavenumber_in(*cover, band.lowest);
          std::abs(fixed_wavenumber) > nearest_to_cutoff * k)
        section.refuse(
          "Tangential wavenumber",
          "at " + section.format(band.lowest, Quantity::frequency) +
            " the band is below cutoff, or too near it: no wave arrives. Write at most " +
            section.format(0.99 * k, Quantity::wavenumber) +
            ", shorten the longest wavelength, or give an Angle.");
    }
  if ((!meets_lone_bodies || !scene.host.faces.empty()) && std::abs(angle) > steepest_angle)
    section.refuse("Angle",
                   "light meets layers and periodic scenes from x < 0, at up to 89.9 deg. For "
                   "light from the other side, list the materials the other way round.");
}

double
PlaneWave::tangential_wavenumber(const double omega) const
{
  return angle != 0 ? wavenumber_in(*cover, omega) * std::sin(angle) : fixed_wavenumber;
}

double
PlaneWave::intensity(const double omega) const
{
  const double along = meets_lone_bodies ? 0 : tangential_wavenumber(omega);
  return std::sqrt(square(wavenumber_in(*cover, omega)) - square(along)) /
         (omega * cover->permeability);
}

HostWave
PlaneWave::in(const Host &host, const double omega) const
{
  return {host,
          omega,
          std::cos(angle) < 0 ? Side::back : Side::front,
          tangential_wavenumber(omega),
          azimuth,
          polarization};
}

std::unique_ptr<IncidentField>
PlaneWave::incident_field(const Scene &scene, const double omega) const
{
  return std::make_unique<WaveField>(in(scene.host, omega));
}

std::optional<SourceMirror>
PlaneWave::mirror(const Scene &scene, const int normal, const double omega) const
{
  const Complex along = lateral_wave_vector(omega);
  if (std::abs(normal == 1 ? along.real() : along.imag()) > negligible * omega)
    return std::nullopt;
  return mirror_of(in(scene.host, omega).incident(), normal, std::nullopt);
}

AzimuthalExpansion
PlaneWave::about(Complex /*axis*/) const
{
  const bool is_axial = std::abs(std::sin(angle)) < negligible;
  return {std::polar(1., azimuth), is_axial ? std::optional(1) : std::nullopt,
          [is_axial, is_s = polarization == Polarization::s](const int order) {
            const bool is_there = !is_axial || order == 1;
            return std::array{is_there && !is_s, is_there && is_s};
          }};
}

std::map<std::string, std::shared_ptr<const Source>>
PlaneWave::incoherent_parts() const
{
  std::map<std::string, std::shared_ptr<const Source>> parts;
  for (const auto &[ending, which] : {std::pair("-p", Polarization::p), {"-s", Polarization::s}})
    if (is_unpolarized)
      {
        auto part = std::make_shared<PlaneWave>(*this);
        part->is_unpolarized = false;
        part->polarization = which;
        parts[ending] = part;
      }
  return parts;
}
} // namespace Polariton::internal
