#include "differences/monitors/gauge.h"

namespace Polariton::internal
{
namespace
{
/**
 * Each Cartesian component solves the Helmholtz equation in the host, so Green's identity on a box
 * around the bodies gives both the power and the far field. Summing the Laplacian's own couplings
 * across the box makes that identity discrete: it needs no curl, and no rule for the corners.
 *
 * Extinction then equals scattering plus absorption for any field at all, so that is no check.
 */
class Radiation : public Gauge
{
public:
  explicit Radiation(const RunContext<2> &context)
    : context(context)
    , host(*context.geometry.regions[0])
  {
    const Patch<2> &patch = context.discretization.layout.patches[0];
    const Box inside = patch.physical().grown(-2, 2);
    std::map<Index, std::size_t> numbers;
    const auto number = [&](const Index &node) {
      const auto [place, is_new] = numbers.emplace(node, points.size());
      if (is_new)
        {
          points.push_back(patch.position(node));
          for (unsigned int c = 0; c < context.discretization.components.size(); ++c)
            samples.emplace_back(Variable{0, Field::current, c, node});
        }
      return place->second;
    };

    const Box deep_inside = inside.grown(-2, 2);
    inside.for_each([&](const Index &node) {
      if (!deep_inside.contains(node))
        for (const auto &[other, weight] : patch.laplacian(node, 4))
          if (!inside.contains(other))
            couplings.push_back(
              {number(node), number(other), weight * patch.step[0] * patch.step[1]});
    });
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    std::vector<Amplitude> &incident = incident_fields[omega];
    if (incident.empty())
      incident = incident_field(omega);
    std::vector<Amplitude> field = scattered_field(amplitudes);
    const double scattered = outgoing_power(omega, field);
    add(incident, field);
    if (context.excitation->dipole)
      return {{Tables::spectrum, {{"radiative_rate", outgoing_power(omega, field)}}}};

    const double direction = context.excitation->direction;
    const Amplitude forward = far_amplitude(omega, scattered_field(amplitudes), direction);
    const Amplitude e =
      field_direction(context.excitation->polarization, std::cos(direction), std::sin(direction));
    const double extinction =
      (e[0] * forward[0] + e[1] * forward[1] + e[2] * forward[2]).imag() * power_scale(omega);
    return cross_section_rows(2, scattered, -outgoing_power(omega, field), extinction);
  }

  std::optional<double>
  far_field(const double omega, const Complex *const amplitudes, const double angle) const override
  {
    return norm_square(far_amplitude(omega, radiated_field(omega, amplitudes), angle)) / (8 * pi) *
           power_scale(omega);
  }

  /// Truncation errors radiate like currents, but as much along their rays as across them.
  std::optional<std::pair<double, double>>
  radiated_and_spurious(const double omega, const Complex *const amplitudes) const override
  {
    constexpr int n_rays = 7;
    const std::vector<Amplitude> field = radiated_field(omega, amplitudes);
    double longitudinal = 0;
    for (int ray = 0; ray < n_rays; ++ray)
      {
        const double angle = 2 * pi * ray / n_rays;
        const Amplitude far = far_amplitude(omega, field, angle);
        longitudinal += std::norm(far[0] * std::cos(angle) + far[1] * std::sin(angle));
      }
    return std::pair(outgoing_power(omega, field),
                     longitudinal / (4 * n_rays) * power_scale(omega));
  }

private:
  struct Coupling
  {
    std::size_t inner;
    std::size_t outer;
    double weight;
  };

  static void
  add(const std::vector<Amplitude> &from, std::vector<Amplitude> &to)
  {
    for (std::size_t i = 0; i < to.size(); ++i)
      for (int axis = 0; axis < 3; ++axis)
        to[i][axis] += from[i][axis];
  }

  std::vector<Amplitude>
  scattered_field(const Complex *amplitudes) const
  {
    std::vector<Amplitude> field(points.size());
    for (Amplitude &value : field)
      for (const Component &component : context.discretization.components)
        value[component.axis] = *amplitudes++;
    return field;
  }

  std::vector<Amplitude>
  incident_field(const double omega) const
  {
    std::vector<Amplitude> field(points.size());
    if (context.source->scattered_region == 0)
      std::transform(points.begin(), points.end(), field.begin(), context.source->incident(omega));
    return field;
  }

  /// A dipole's own field counts, and a plane wave does not.
  std::vector<Amplitude>
  radiated_field(const double omega, const Complex *const amplitudes) const
  {
    std::vector<Amplitude> field = scattered_field(amplitudes);
    if (context.excitation->dipole)
      add(incident_field(omega), field);
    return field;
  }

  double
  power_scale(const double omega) const
  {
    return 1 / (omega * host.permeability *
                context.excitation->power(context.discretization.layout, omega));
  }

  double
  outgoing_power(const double omega, const std::vector<Amplitude> &field) const
  {
    double sum = 0;
    for (const auto &[inner, outer, weight] : couplings)
      for (int axis = 0; axis < 3; ++axis)
        sum += weight * (std::conj(field[inner][axis]) * field[outer][axis]).imag();
    return sum * power_scale(omega);
  }

  /// Far away, the field is this times (i / 4) H_0(k r).
  Amplitude
  far_amplitude(const double omega, const std::vector<Amplitude> &field, const double angle) const
  {
    const double k = outgoing_root(wavenumber_square(host, omega)).real();
    const Point<2> wave_vector(k * std::cos(angle), k * std::sin(angle));
    std::vector<Complex> wave(points.size());
    std::transform(points.begin(), points.end(), wave.begin(),
                   [&](const Point<2> &x) { return std::polar(1., -(wave_vector * x)); });
    Amplitude sum{};
    for (const auto &[inner, outer, weight] : couplings)
      for (const Component &component : context.discretization.components)
        sum[component.axis] += weight * (wave[outer] * field[inner][component.axis] -
                                         wave[inner] * field[outer][component.axis]);
    return sum;
  }

  const RunContext<2> &context;
  const Material &host;
  std::vector<Point<2>> points;
  std::vector<Coupling> couplings;

  /// By frequency, since each check of the spectrum needs them again.
  std::map<double, std::vector<Amplitude>> incident_fields;
};
} // namespace

std::unique_ptr<Gauge>
observe_radiation(const RunContext<2> &context)
{
  return std::make_unique<Radiation>(context);
}
} // namespace Polariton::internal
