// Cross-sections and decay rates. By reciprocity, the amplitude that currents send in a direction
// is their reaction with the host's wave from there.

#include "postprocess/far_field.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <numeric>

namespace Polariton::internal
{
namespace
{
/// Null unless light can leave on this side.
const Material *
exit_medium(const Problem &problem, const Side side, const double omega)
{
  const Material *const medium = medium_on(problem.scene.host, side);
  return is_transparent(medium, omega) ? medium : nullptr;
}

/// The power for each radian or steradian, at an angle from the normal and at some azimuths.
std::vector<double>
radiance(const Problem &problem,
         const Response &response,
         const Side side,
         const double polar,
         std::vector<double> azimuths)
{
  const Scene &scene = problem.scene;
  const Material &medium = *medium_on(scene.host, side);
  const double k = wavenumber_in(medium, response.omega);
  const double scale = medium.permeability / response.omega *
                       (scene.dim == 3   ? k / square(4 * pi)
                        : scene.dim == 2 ? 1 / (8 * pi)
                                         : 1 / (4 * k));
  for (double &azimuth : azimuths)
    azimuth += pi;

  std::vector<double> powers(azimuths.size());
  for (const Polarization polarization : {Polarization::p, Polarization::s})
    if (problem.source->excites(polarization, scene.dim))
      {
        const HostWave view(scene.host, response.omega, side, k * std::sin(polar), 0, polarization);
        const std::vector<Complex> reactions = response.currents.reactions(view, azimuths);
        for (std::size_t a = 0; a < powers.size(); ++a)
          powers[a] += scale * std::norm(reactions[a]);
      }
  return powers;
}

/// The same in one direction of the scene.
double
radiance_towards(const Problem &problem, const Response &response, const Position &direction)
{
  const auto [x, y, z] = response.currents.frame.into(direction);
  const Side side = x > 0 ? Side::back : Side::front;
  return exit_medium(problem, side, response.omega) == nullptr
           ? 0
           : radiance(problem, response, side, std::atan2(std::hypot(y, z), std::abs(x)),
                      {std::atan2(z, y)})[0];
}

/// Enough for the trapezoidal rule to be exact.
std::vector<double>
azimuths_for(const Currents &currents, const int dim, const double k)
{
  if (dim < 3)
    return {0, pi};
  Bounds all;
  for (const Currents::Grid &grid : currents.grids)
    for (const Complex lateral : grid.laterals)
      all.include(lateral);
  const double size = k * std::abs(all.size()) / 2;
  const int order =
    currents.highest_order.value_or(static_cast<int>(size + 2 * std::cbrt(size)) + 2);
  std::vector<double> azimuths(2 * order + 1);
  for (std::size_t a = 0; a < azimuths.size(); ++a)
    azimuths[a] = 2 * pi * static_cast<double>(a) / static_cast<double>(azimuths.size());
  return azimuths;
}

double
power_on(const Problem &problem, const Response &response, const Side side, const double tolerance)
{
  const Scene &scene = problem.scene;
  if (exit_medium(problem, side, response.omega) == nullptr)
    return 0;
  if (scene.dim == 1)
    return radiance(problem, response, side, 0, {0})[0];
  const double k = wavenumber_in(*medium_on(scene.host, side), response.omega);
  const std::vector<double> azimuths = azimuths_for(response.currents, scene.dim, k);
  const auto ring = [&](const double polar) {
    const std::vector<double> powers = radiance(problem, response, side, polar, azimuths);
    return std::accumulate(powers.begin(), powers.end(), 0.) *
           (scene.dim == 3 ? 2 * pi * std::sin(polar) / static_cast<double>(powers.size()) : 1);
  };

  using Rule = boost::math::quadrature::gauss_kronrod<double, 15>;
  constexpr unsigned int most_halvings = 12;
  const Material *const other =
    medium_on(scene.host, side == Side::front ? Side::back : Side::front);
  const double ratio = other == nullptr ? 1 : wavenumber_in(*other, response.omega) / k;
  if (ratio >= 1 || other->epsilon(response.omega).real() < 0)
    return Rule::integrate(ring, 0, pi / 2, most_halvings, tolerance);

  // On both sides of the critical angle, the integrand goes as the root of the distance from it.
  const double critical = std::asin(ratio);
  double sum = 0;
  for (const double width : {-critical, pi / 2 - critical})
    sum += Rule::integrate(
      [&](const double t) { return 2 * t * std::abs(width) * ring(critical + width * t * t); }, 0,
      1, most_halvings, tolerance);
  return sum;
}

/// Whether the bare host does not guide, and each of its media is as @p is_fit asks.
bool
keeps_power(const Host &host, const std::function<bool(const Material *)> &is_fit = is_lossless)
{
  const std::vector<const Material *> media = host.media();
  return (host.materials.size() < 3 ||
          (host.materials.size() == 3 && host.materials[1] == nullptr)) &&
         std::all_of(media.begin(), media.end(), is_fit);
}

/// Its imaginary part is the power that the scattered field takes from the reflected and the
/// transmitted wave by interference.
Complex
interference(const Problem &problem, const Response &response)
{
  const Host &host = problem.scene.host;
  const PlaneWave &light = *problem.wave();
  const HostWave lit = light.in(host, response.omega);
  const double tangential = light.tangential_wavenumber(response.omega);
  Complex sum = 0;
  for (const Side side : {Side::front, Side::back})
    if (const Material *const medium = exit_medium(problem, side, response.omega);
        medium != nullptr &&
        (host.faces.empty() || std::abs(tangential) < wavenumber_in(*medium, response.omega)))
      {
        const auto view = [&](const double azimuth) {
          return HostWave(host, response.omega, side, tangential, azimuth, light.polarization);
        };
        const double back = light.azimuth + pi;
        sum += std::conj(dot(view(back).incident(), lit.outgoing(side))) *
               response.currents.reactions(view(0), {back})[0];
      }
  return sum / response.omega;
}

struct CrossSections : Measure
{
  CrossSections()
    : Measure(Needs::response_or_gauge)
  {
  }

  static bool
  applies(const Problem &problem)
  {
    return problem.wave() != nullptr && problem.scene.has_lone_bodies();
  }

  Rows
  evaluate(const Problem &problem,
           const Response &response,
           const Fields & /*fields*/) const override
  {
    const Scene &scene = problem.scene;
    const double intensity = problem.source_power(response.omega);
    const double radiated = radiated_power(problem, response);
    const double absorbed = std::accumulate(response.absorbed.begin(), response.absorbed.end(), 0.);

    // Far below a resonance, the imaginary part drowns in the error of the real one.
    constexpr double least_share = 3e-3;
    const Complex taken = interference(problem, response);
    const bool is_drowned = radiated + absorbed < least_share * std::abs(taken.real());

    // A faint loss of the host turns a part of the real one into an imaginary one.
    const bool is_sum =
      keeps_power(scene.host) ? is_drowned : keeps_power(scene.host, [&](const Material *medium) {
        return is_transparent(medium, response.omega);
      });
    Rows rows = cross_section_rows(scene.dim, radiated / intensity, absorbed / intensity,
                                   (is_sum ? radiated + absorbed : taken.imag()) / intensity);
    merge(body_rows(scene, response, intensity, cross_section_unit(scene.dim)), rows);
    return rows;
  }
};

/// The Purcell factor, and its radiative part.
struct Rates : Measure
{
  Rates()
    : Measure(Needs::response_or_gauge)
  {
  }

  static bool
  applies(const Problem &problem)
  {
    return problem.source->emitter() != nullptr;
  }

  Rows
  evaluate(const Problem &problem,
           const Response &response,
           const Fields & /*fields*/) const override
  {
    const double alone = problem.source_power(response.omega);
    Rows rows = {{Tables::spectrum,
                  {{"decay_rate", 1 + response.omega * response.reaction_on_dipole.imag() / alone},
                   {"radiative_rate", radiated_power(problem, response) / alone}}}};
    merge(body_rows(problem.scene, response, alone, ""), rows);
    return rows;
  }
};

const bool registered =
  register_measure<CrossSections>("cross-sections") && register_measure<Rates>("rates");
} // namespace

double
radiated_power(const Problem &problem, const Response &response)
{
  return power_on(problem, response, Side::front, response.tolerance) +
         power_on(problem, response, Side::back, response.tolerance);
}

double
power_imbalance(const Problem &problem, const Table &spectrum)
{
  if (!problem.wave() || !problem.scene.has_lone_bodies() || !keeps_power(problem.scene.host))
    return 0;
  double worst = 0;
  double peak = std::numeric_limits<double>::min();
  const std::string unit = cross_section_unit(problem.scene.dim);
  for (std::size_t row = 0; row < spectrum.rows.size(); ++row)
    {
      const double sum =
        spectrum.at(row, "scattering" + unit) + spectrum.at(row, "absorption" + unit);
      const double extinction = spectrum.at(row, "extinction" + unit);
      worst = std::max(worst, std::abs(extinction - sum));
      peak = std::max({peak, extinction, sum});
    }
  return worst / peak;
}

Table
far_field_table(const Problem &problem, const std::vector<Response> &responses)
{
  const double plane = problem.source->plane_of_incidence();
  Table table;
  for (int degrees = 0; degrees < 360; ++degrees)
    {
      const double angle = degrees * Units::deg;
      Row row = {{"angle_deg", degrees}};
      for (const Response &response : responses)
        for (int quarter = 0; quarter < (problem.scene.dim == 3 ? 2 : 1); ++quarter)
          {
            const Complex lateral = std::sin(angle) * std::polar(1., plane + quarter * pi / 2);
            row.emplace_back((quarter == 0 ? "" : "across_") + far_field_column(response.omega),
                             radiance_towards(problem, response,
                                              {{std::cos(angle), lateral.real(), lateral.imag()}}) /
                               problem.source_power(response.omega));
          }
      table.add(row);
    }
  return table;
}

std::vector<double>
far_field_frequencies(const Problem &problem, const Table &spectrum)
{
  if (!problem.far_field_frequencies.empty())
    return problem.far_field_frequencies;
  const std::vector<double> first = spectrum.column(spectrum.columns.at(2));
  return {problem.frequencies.at(std::max_element(first.begin(), first.end()) - first.begin())};
}
} // namespace Polariton::internal
