#include "base/text.h"
#include "differences/excitation/excitation.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class PlaneWave : public Excitation<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    declare_polarization(section);
    section.declare(
      "Angle", "",
      "From the x axis towards y, at every wavelength; 0 if not given. On layers and gratings "
      "each wavelength then takes a run of its own.");
    section.declare("Tangential wavenumber", "",
                    "In place of Angle, for the whole band in one run.");
  }

  PlaneWave(const Section &section, const Geometry<dim> &geometry, const Band &band, Log &log)
    : section(section)
    , geometry(geometry)
    , medium(*geometry.regions[0])
    , meets_bodies(geometry.kind == Geometry<dim>::Kind::bodies)
    , log(log)
  {
    this->polarization = read_polarization(section);
    check_surroundings(band);

    angle = section.has("Angle") ? section.quantity("Angle", Quantity::angle) : 0;
    if (section.has("Tangential wavenumber"))
      {
        if (angle != 0 || meets_bodies)
          section.refuse(
            "Tangential wavenumber",
            "this takes the place of Angle, on layers and gratings. Keep one of the two.");
        fixed_wavenumber = section.quantity("Tangential wavenumber", Quantity::wavenumber);
        if (std::abs(fixed_wavenumber) > 0.997 * total_wavenumber(band.lowest))
          section.refuse(
            "Tangential wavenumber",
            "at " + section.format(band.lowest, Quantity::frequency) +
              " the band is below cutoff, or too near it: no wave arrives. Write at most " +
              section.format(0.99 * total_wavenumber(band.lowest), Quantity::wavenumber) +
              ", shorten the longest wavelength, or give an Angle.");
      }
    if (!meets_bodies && std::abs(angle) > 86.001 * Units::deg)
      section.refuse(
        "Angle",
        "a pulse at more than 86 deg is too near cutoff ever to leave. Write a smaller angle.");

    this->needs_sweep = angle != 0 && !meets_bodies;
    this->direction = meets_bodies ? angle : 0;
    this->axes = axes_of(this->polarization);
    this->axes[0] = this->axes[0] && (angle != 0 || fixed_wavenumber != 0);
  }

  double
  wavenumber(const double omega) const override
  {
    return this->needs_sweep ? total_wavenumber(omega) * std::sin(angle) : fixed_wavenumber;
  }

  Source<dim>
  create_source(const Layout<dim> &layout, const Band &band) const override
  {
    const double ky = wavenumber(band.lowest);
    const auto wave_vector = [this, ky](const double omega) {
      const Complex k_square = wavenumber_square(medium, omega);
      if (meets_bodies)
        return std::array<Complex, 2>{
          {outgoing_root(k_square) * std::cos(angle), outgoing_root(k_square) * std::sin(angle)}};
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
    return std::sqrt(square(total_wavenumber(omega)) - square(wavenumber(omega))) /
           (omega * medium.permeability);
  }

private:
  double
  total_wavenumber(const double omega) const
  {
    return outgoing_root(wavenumber_square(medium, omega)).real();
  }

  void
  check_surroundings(const Band &band) const
  {
    if (geometry.kind == Geometry<dim>::Kind::uniform)
      section.refuse(
        "",
        "a plane wave enters at an interface, and a box has none. Choose the geometry 'layers'.");
    for (int axis = 0; axis < dim; ++axis)
      if (geometry.boundaries[axis] !=
          (axis == 0 || meets_bodies ? Boundary::absorbing : Boundary::periodic))
        section.refuse(
          "", "a plane wave needs the geometry's default 'Boundaries'. Remove that line; for a "
              "mirror, end the materials with 'conductor'.");
    if (!is_transparent(medium, band))
      section.refuse(
        "", "light cannot arrive through " + in_quotes(medium.name) +
              ", which absorbs or is below its cutoff in the band. Make the first material, "
              "or the host, a transparent one.");
    for (const double omega : {band.lowest, band.highest})
      if (const Complex epsilon = medium.epsilon(omega); epsilon.imag() > 2e-6 * epsilon.real())
        log.warn("light arrives through " + medium.name +
                 ", which absorbs slightly. Results are not defined to "
                 "better than its Im ε / Re ε, which is below 1e-4.");
  }

  std::vector<const Material *>
  outer_media() const
  {
    if (meets_bodies || geometry.ends_in_conductor)
      return {&medium};
    return {&medium, geometry.regions.back()};
  }

  /// The tangential wavenumbers of all orders that can travel at frequencies near the band.
  std::vector<double>
  diffraction_orders(const Band &band, const double ky) const
  {
    std::vector<double> wavenumbers = {ky};
    if (geometry.kind != Geometry<dim>::Kind::grating)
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
  const Geometry<dim> &geometry;
  const Material &medium;
  bool meets_bodies;
  Log &log;
  double angle;
  double fixed_wavenumber = 0;
};

const bool registered =
  register_plugin<PlaneWave>("plane wave", "a pulse of unit peak that comes from x < 0.");
} // namespace
} // namespace Polariton::internal
