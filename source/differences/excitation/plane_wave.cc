#include "differences/excitation/excitation.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class IncidentPulse : public Excitation<dim>
{
public:
  IncidentPulse(const PlaneWave &light, const Geometry<dim> &geometry, Log &log)
    : section(light.section)
    , wave(light)
    , geometry(geometry)
    , medium(*geometry.regions[0])
    , meets_bodies(wave.meets_lone_bodies)
    , log(log)
  {
    if (!meets_bodies && std::abs(wave.angle) > 86.001 * Units::deg)
      section.refuse(
        "Angle",
        "a pulse at more than 86 deg is too near cutoff ever to leave. Write a smaller angle.");
    if (wave.azimuth != 0)
      section.refuse("Azimuth",
                     "differences keep the plane of incidence in x and y. Remove this line.");
    if (!meets_bodies && std::count(geometry.boundaries.begin() + 1, geometry.boundaries.end(),
                                    Boundary::periodic) < dim - 1)
      section.refuse("",
                     "a plane wave needs the geometry's default 'Boundaries'. Remove that line.");

    this->polarization = wave.polarization;
    this->needs_sweep = wave.has_varying_phase();
    this->direction = meets_bodies ? wave.angle : 0;
    this->axes = axes_of(this->polarization);
    this->axes[0] = this->axes[0] && (wave.angle != 0 || wave.fixed_wavenumber != 0);
  }

  double
  wavenumber(const double omega) const override
  {
    return meets_bodies ? 0 : wave.tangential_wavenumber(omega);
  }

  GridSource<dim>
  create_source(const Layout<dim> &layout, const Band &band) const override
  {
    const double ky = wavenumber(band.lowest);
    if (!is_clear(medium, band) || std::abs(ky) >= wavenumber_in(medium, band.lowest))
      section.refuse("", "differences cannot send light through " + medium.name +
                           ", in which it does not travel without loss.");
    const auto wave_vector = [this, ky](const double omega) {
      const Complex k_square = wavenumber_square(medium, omega);
      if (meets_bodies)
        return std::array<Complex, 2>{{outgoing_root(k_square) * std::cos(wave.angle),
                                       outgoing_root(k_square) * std::sin(wave.angle)}};
      return std::array<Complex, 2>{{outgoing_root(k_square - ky * ky), ky}};
    };

    const auto [lower, upper] = layout.extent();
    double transit = 0;
    for (const double omega : {band.lowest, band.highest})
      for (int axis = 0; axis < std::min(dim, 2); ++axis)
        {
          const double slowness =
            std::abs(wave_vector(omega * 1.000001)[axis] - wave_vector(omega)[axis]) /
            (1e-6 * omega);
          transit =
            std::max(transit, 2 * slowness *
                                std::max(-lower[axis], meets_bodies ? upper[axis] : -lower[axis]));
        }

    const auto incident = [this, wave_vector](const double omega) {
      const std::array<Complex, 2> k = wave_vector(omega);
      const Amplitude direction = field_direction(this->polarization, k[0], k[1]);
      // The faint tail of the pulse may reach where the medium carries no wave.
      const bool travels =
        std::abs((k[0] + k[1]).imag()) <
        0.1 * (std::abs(k[0].real()) + (meets_bodies ? std::abs(k[1].real()) : 0));
      return [=](const Point<dim> &point) {
        const std::array<double, 3> x = coordinates_of(point);
        const Complex phase = travels ? std::exp(imaginary_unit * (k[0] * x[0] + k[1] * x[1])) : 0.;
        return Amplitude{{phase * direction[0], phase * direction[1], phase * direction[2]}};
      };
    };
    const auto polarization_at_entry = [&, entry = lower](const double omega) {
      const Amplitude field = incident(omega)(entry);
      return medium.epsilon(omega) * (field[0] + 2. * field[1] + field[2]);
    };
    return {choose_pulse(
              {band, outer_media(), diffraction_orders(band, ky), transit, polarization_at_entry},
              section, log),
            incident,
            0,
            {}};
  }

  double
  power(const Layout<dim> & /*layout*/, const double omega) const override
  {
    return std::sqrt(square(wavenumber_in(medium, omega)) - square(wavenumber(omega))) /
           (omega * medium.permeability);
  }

private:
  std::vector<const Material *>
  outer_media() const
  {
    if (meets_bodies || geometry.scene.host.ends_in_conductor())
      return {&medium};
    return {&medium, geometry.regions.back()};
  }

  /// The tangential wavenumbers of all orders that can travel at frequencies near the band.
  std::vector<double>
  diffraction_orders(const Band &band, const double ky) const
  {
    std::vector<double> wavenumbers = {ky};
    if (!geometry.scene.is_grating())
      return wavenumbers;
    double largest = 0;
    for (const Material *material : outer_media())
      largest =
        std::max(largest, 2 * outgoing_root(wavenumber_square(*material, band.highest)).real());
    const double grating = 2 * pi / geometry.size[dim - 1];
    for (int m = 1; m * grating < largest + std::abs(ky) && m < 1000; ++m)
      wavenumbers.insert(wavenumbers.end(), {ky + m * grating, ky - m * grating});
    return wavenumbers;
  }

  Section section;
  PlaneWave wave;
  const Geometry<dim> &geometry;
  const Material &medium;
  bool meets_bodies;
  Log &log;
};
} // namespace

template <int dim>
std::unique_ptr<Excitation<dim>>
excite_plane_wave(const PlaneWave &light, const Geometry<dim> &geometry, Log &log)
{
  return std::make_unique<IncidentPulse<dim>>(light, geometry, log);
}

template std::unique_ptr<Excitation<1>>
excite_plane_wave(const PlaneWave &, const Geometry<1> &, Log &);
template std::unique_ptr<Excitation<2>>
excite_plane_wave(const PlaneWave &, const Geometry<2> &, Log &);
template std::unique_ptr<Excitation<3>>
excite_plane_wave(const PlaneWave &, const Geometry<3> &, Log &);
} // namespace Polariton::internal
