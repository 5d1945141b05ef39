// The diffraction orders of a periodic scene. Each is what the bare host gives it, plus the
// reaction of one period's currents with the wave that comes the opposite way.

#include "light/diffraction.h"
#include "method/measure.h"

namespace Polariton::internal
{
namespace
{
/// The E of the order with this wave vector along the layers, where the x axis meets the face.
Amplitude
scattered_order(const Problem &problem,
                const Response &response,
                const Side side,
                const Complex lateral,
                const Complex normal)
{
  const Scene &scene = problem.scene;
  const Complex scale =
    Complex(0, medium_on(scene.host, side)->permeability) / (2 * scene.cell_area() * normal);
  const double back = std::arg(lateral) + pi;
  Amplitude field{};
  for (const Polarization polarization : {Polarization::p, Polarization::s})
    if (problem.source->excites(polarization, scene.dim))
      {
        const auto view = [&](const double azimuth) {
          return HostWave(scene.host, response.omega, side, std::abs(lateral), azimuth,
                          polarization);
        };
        const Complex amplitude = scale * response.currents.reactions(view(0), {back})[0];
        const Amplitude direction = view(back).incident();
        for (int axis = 0; axis < 3; ++axis)
          field[axis] += amplitude * direction[axis];
      }
  return field;
}

class Orders
{
public:
  Orders(const Problem &problem, const Response &response)
    : problem(problem)
    , response(response)
    , light(*problem.wave())
    , lit(light.in(problem.scene.host, response.omega))
  {
  }

  /// Returns the sum of the shares of all orders that travel on a side.
  double
  add_shares(const Side side, Row &row) const
  {
    const Scene &scene = problem.scene;
    const Material *const medium = medium_on(scene.host, side);
    double sum = 0;
    for (const auto &[indices, lateral, normal] :
         travelling_orders(scene, light, side, response.omega))
      {
        const auto [m, n] = indices;
        const double fading = side == Side::back ? std::exp(-2 * normal.imag() * face_offset()) : 1;
        const double share =
          norm_square(field(side, lateral, normal, m == 0 && n == 0)) * normal.real() /
          (fading * response.omega * medium->permeability * light.intensity(response.omega));
        row.emplace_back((side == Side::front ? "R_" : "T_") + std::to_string(m) +
                           (scene.dim == 3 ? "_" + std::to_string(n) : ""),
                         share);
        sum += share;
      }
    return sum;
  }

  /// Of the zeroth order over the incident wave, in the field that is normal to the plane of
  /// incidence.
  Complex
  amplitude(const Side side) const
  {
    const Scene &scene = problem.scene;
    const Material *const medium = medium_on(scene.host, side);
    if (medium == nullptr || (scene.is_grating() && !is_transparent(medium, response.omega)))
      return 0;
    const auto normal_in = [&](const Material &material) {
      return outgoing_root(wavenumber_square(material, response.omega) -
                           std::norm(lit.lateral_wave_vector));
    };
    const auto across = [&](const Amplitude &e, const Complex kx, const Material &material) {
      const Complex along = std::polar(1., light.azimuth);
      if (light.polarization == Polarization::s)
        return along.real() * e[2] - along.imag() * e[1];
      return (kx * (along.real() * e[1] + along.imag() * e[2]) -
              light.tangential_wavenumber(response.omega) * e[0]) /
             material.permeability;
    };
    const Complex normal = normal_in(*medium);
    const Complex arriving = normal_in(*light.cover);
    const Complex kx = side == Side::front ? -normal : normal;
    if (normal == 0.)
      return 0;

    return across(field(side, lit.lateral_wave_vector, normal, true), kx, *medium) /
           across(lit.incident(), arriving, *light.cover) *
           std::exp(imaginary_unit * (arriving - kx) * face_offset());
  }

private:
  /// A grating's waves refer to its mean plane. This is how far behind that its host has its face.
  double
  face_offset() const
  {
    return problem.scene.is_grating() ? problem.scene.host.faces[0] : 0;
  }

  Amplitude
  field(const Side side, const Complex lateral, const Complex normal, const bool is_zeroth) const
  {
    Amplitude total = scattered_order(problem, response, side, lateral, normal);
    const Amplitude bare = is_zeroth ? lit.outgoing(side) : Amplitude{};
    for (int axis = 0; axis < 3; ++axis)
      total[axis] += bare[axis];
    return total;
  }

  const Problem &problem;
  const Response &response;
  const PlaneWave &light;
  HostWave lit;
};

struct Efficiencies : Measure
{
  Efficiencies()
    : Measure(Needs::response_or_gauge)
  {
  }

  static bool
  applies(const Problem &problem)
  {
    return problem.wave() != nullptr && !problem.scene.bodies.empty() &&
           !problem.scene.has_lone_bodies();
  }

  Rows
  evaluate(const Problem &problem,
           const Response &response,
           const Fields & /*fields*/) const override
  {
    const Scene &scene = problem.scene;
    const Orders orders(problem, response);
    Rows rows = amplitude_rows(orders.amplitude(Side::front), orders.amplitude(Side::back));
    const double reflected = orders.add_shares(Side::front, rows[Tables::orders]);
    const double transmitted = orders.add_shares(Side::back, rows[Tables::orders]);
    rows[Tables::spectrum] = {
      {"R", reflected}, {"T", transmitted}, {"A", 1 - reflected - transmitted}};
    merge(body_rows(scene, response, scene.cell_area() * problem.source_power(response.omega), ""),
          rows);
    return rows;
  }
};

const bool registered = register_measure<Efficiencies>("orders");
} // namespace
} // namespace Polariton::internal
