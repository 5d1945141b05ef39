#include "light/light.h"

#include "base/text.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
std::string
describe_transparency()
{
  return "k/n below " + rounded(1 / (4 * pi * least_transparent_wavelengths), 1) +
         ", so that light travels " + rounded(least_transparent_wavelengths) +
         " wavelengths before it fades to 1/e";
}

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

void
require_arrival(const Section &section, const Material &medium, const Band &band, Log &log)
{
  constexpr int n_intervals = 200;
  constexpr double unnoticed_loss = 1e-6;
  double least = std::numeric_limits<double>::infinity();
  for (const double omega : band.samples(band.lowest < band.highest ? n_intervals : 1))
    {
      least = std::min(least, wavelengths_to_fade(medium, omega));
      if (!is_transparent(&medium, omega))
        section.refuse("", "light cannot arrive through " + in_quotes(medium.name) +
                             ", which absorbs or is below its cutoff at " +
                             section.format(omega, Quantity::frequency) + ". It needs " +
                             describe_transparency() +
                             ". Make the first material, or the host, a transparent one.");
    }
  if (const double loss = 1 / (4 * pi * least); loss > unnoticed_loss)
    log.warn(
      "light arrives through " + medium.name + ", which absorbs slightly: k/n reaches " +
      rounded(loss, 2) +
      ". Results refer to the intensity at the first face, or else at the origin, and differ "
      "from those in a clear medium by some times k/n.");
}

PlaneWave
read_plane_wave(const Section &section, const Scene &scene, const Band &band, Log &log)
{
  PlaneWave wave = {scene.host.materials[0]};
  const unsigned int polarization =
    section.choice("Polarization", {"p", "s", "unpolarized", "unpolarised"});
  wave.polarization = polarization == 1 ? Polarization::s : Polarization::p;
  wave.is_unpolarized = polarization > 1;
  wave.meets_lone_bodies = scene.has_lone_bodies();
  check_surroundings(section, scene);
  require_arrival(section, *wave.medium, band, log);

  wave.angle = section.has("Angle") ? section.quantity("Angle", Quantity::angle) : 0;
  wave.azimuth = section.has("Azimuth") ? section.quantity("Azimuth", Quantity::angle) : 0;
  if (wave.azimuth != 0 && scene.dim < 3)
    section.refuse("Azimuth",
                   "below three dimensions, light travels in the x-y plane. Remove this line.");
  if (section.has("Tangential wavenumber"))
    {
      if (wave.angle != 0 || wave.meets_lone_bodies)
        section.refuse(
          "Tangential wavenumber",
          "this takes the place of Angle, on layers and periodic scenes. Keep one of the two.");
      wave.fixed_wavenumber = section.quantity("Tangential wavenumber", Quantity::wavenumber);
      if (const double k = wavenumber_in(*wave.medium, band.lowest);
          std::abs(wave.fixed_wavenumber) > 0.997 * k)
        section.refuse(
          "Tangential wavenumber",
          "at " + section.format(band.lowest, Quantity::frequency) +
            " the band is below cutoff, or too near it: no wave arrives. Write at most " +
            section.format(0.99 * k, Quantity::wavenumber) +
            ", shorten the longest wavelength, or give an Angle.");
    }
  if ((!wave.meets_lone_bodies || !scene.host.faces.empty()) &&
      std::abs(wave.angle) > 89.901 * Units::deg)
    section.refuse("Angle",
                   "light meets layers and periodic scenes from x < 0, at up to 89.9 deg. For "
                   "light from the other side, list the materials the other way round.");
  return wave;
}

Dipole
read_dipole(const Section &section, const int dim)
{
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

  Dipole dipole{};
  std::copy(place.begin(), place.end(), dipole.position.begin());
  for (int axis = 0; axis < 3; ++axis)
    dipole.moment[axis] = direction[axis] / length;
  return dipole;
}
} // namespace

void
warn_of_lossy_half_spaces(const Scene &scene, const std::vector<double> &frequencies, Log &log)
{
  // Below this, a medium is plainly opaque.
  constexpr double least_notable_wavelengths = 2;
  for (const Material *const medium : {scene.host.materials.front(), scene.host.materials.back()})
    {
      std::vector<double> opaque;
      double farthest = 0;
      for (const double omega : medium != nullptr ? frequencies : std::vector<double>())
        {
          farthest = std::max(farthest, wavelengths_to_fade(*medium, omega));
          if (!is_transparent(medium, omega))
            opaque.push_back(omega);
        }
      if (opaque.empty() || farthest < least_notable_wavelengths)
        continue;
      const auto [lowest, highest] = std::minmax_element(opaque.begin(), opaque.end());
      const auto format = [&](const double omega) {
        return scene.section.format(omega, Quantity::frequency);
      };
      log.warn("the half-space of " + medium->name + " absorbs too much to count as transparent " +
               (opaque.size() == 1 ? "at "
                                   : "in " + std::to_string(opaque.size()) + " rows from " +
                                       format(*highest) + " to ") +
               format(*lowest) +
               ". What enters it there is left out of T, the far field, scattering and extinction. "
               "Transparent means " +
               describe_transparency() + ".");
    }
}

double
wavenumber_in(const Material &material, const double omega)
{
  return outgoing_root(wavenumber_square(material, omega)).real();
}

double
PlaneWave::tangential_wavenumber(const double omega) const
{
  return angle != 0 ? wavenumber_in(*medium, omega) * std::sin(angle) : fixed_wavenumber;
}

double
PlaneWave::intensity(const double omega) const
{
  const double along = meets_lone_bodies ? 0 : tangential_wavenumber(omega);
  return std::sqrt(square(wavenumber_in(*medium, omega)) - square(along)) /
         (omega * medium->permeability);
}

bool
Light::excites(const Polarization polarization, const int dim) const
{
  if (dim == 3 || wave)
    return dim == 3 || wave->polarization == polarization;
  const auto [x, y, z] = dipole.value().moment;
  return polarization == Polarization::s ? z != 0 : x != 0 || y != 0;
}

void
declare_light(const Section &source)
{
  source.declare("Model name", "",
                 "A plane wave if only a Spectrum is given. `dipole`: a point dipole in 3D, a line "
                 "of them in 2D, "
                 "a sheet in 1D. Its polarisation is ε0 δ(x) times a pulse of unit peak. `plane "
                 "wave`: a pulse of "
                 "unit peak that comes from x < 0.");
  const Section dipole = source.subsection("Dipole");
  dipole.declare("Position", "", "One length for each axis; the origin if not given.");
  dipole.declare("Direction", "0, 1, 0", "The x, y and z of the moment, which is scaled to 1.");

  const Section wave = source.subsection("Plane wave");
  wave.declare(
    "Polarization", "p",
    "`p` has E in the plane of incidence, which is x–y unless Azimuth turns it, and `s` has E "
    "normal to it. `unpolarized` is the mean of the two.");
  wave.declare("Angle", "",
               "From the x axis towards y, at every wavelength; 0 if not given. Any angle for lone "
               "bodies in a uniform host.");
  wave.declare("Azimuth", "", "In 3D, turns the plane of incidence about x, from y towards z.");
  wave.declare(
    "Tangential wavenumber", "",
    "In place of Angle on layers and periodic scenes. Differences then need only one run.");
}

Light
read_light(const Section &source, const Scene &scene, const Band &band, Log &log)
{
  const bool is_dipole = source.choice("Model name", {"dipole", "plane wave"}) == 0;
  Light light = {source.subsection(is_dipole ? "Dipole" : "Plane wave")};
  if (is_dipole)
    light.dipole = read_dipole(light.section, scene.dim);
  else
    light.wave = read_plane_wave(light.section, scene, band, log);
  return light;
}
} // namespace Polariton::internal
