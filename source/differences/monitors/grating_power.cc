#include "differences/monitors/gauge.h"

namespace Polariton::internal
{
namespace
{
/// The orders are the Fourier coefficients of E on one grid line on each side.
class GratingPower : public Gauge
{
public:
  explicit GratingPower(const RunContext<2> &context)
    : context(context)
    , period(context.geometry.size[1])
    , ky(context.discretization.wavenumber)
  {
    are_fractions = true;
    const Layout<2> &layout = context.discretization.layout;
    for (unsigned int p = 0; p < layout.patches.size(); ++p)
      for (const int side : {0, 1})
        if (const Patch<2> &patch = layout.patches[p];
            patch.boundary[0][side] == Boundary::absorbing && lets_light_out(layout.material(p)))
          {
            const Box line = patch.physical().slice(0, side == 0 ? patch.physical().begin[0]
                                                                 : patch.physical().end[0] - 1);
            lines.push_back({&layout.material(p), side == 0 ? "R" : "T", samples.size(),
                             patch.cells[1], patch.position(line.begin)[0], patch.origin[1]});
            line.for_each([&](const Index &node) {
              for (int axis = 0; axis < 3; ++axis)
                samples.push_back(real_part(context.discretization, {p, {{node, 1.}}}, axis));
            });
          }
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    Rows result;
    std::map<std::string, double> totals = {{"R", 0}, {"T", 0}};
    for (const Line &line : lines)
      {
        // What enters an absorbing substrate counts as absorbed.
        if (!is_transparent(line.material, omega))
          continue;
        const double k = wavenumber_in(*line.material, omega);
        for (int m = static_cast<int>(std::ceil((-k - ky) * period / (2 * pi)));
             ky + 2 * pi * m / period < k; ++m)
          {
            const double km = ky + 2 * pi * m / period;
            const Complex normal =
              outgoing_root(wavenumber_square(*line.material, omega) - km * km);
            const double share = norm_square(order_on(line, km, amplitudes)) * normal.real() *
                                 std::exp(2 * normal.imag() * std::abs(line.x)) /
                                 (omega * line.material->permeability) /
                                 context.excitation->power(context.discretization.layout, omega);
            result[Tables::orders].emplace_back(line.name + "_" + std::to_string(m), share);
            totals[line.name] += share;
          }
      }
    result[Tables::spectrum] = {
      {"R", totals["R"]}, {"T", totals["T"]}, {"A", 1 - totals["R"] - totals["T"]}};
    return result;
  }

  Rows
  phases(const double omega, const Complex *const amplitudes) const override
  {
    // The field normal to the plane of incidence, for an order's E and its kx.
    const auto across = [&](const Amplitude &e, const Complex kx, const Material &material) {
      return context.excitation->polarization == Polarization::s
               ? e[2]
               : (kx * e[1] - ky * e[0]) / material.permeability;
    };
    const auto normal_in = [&](const Material &material) {
      return outgoing_root(wavenumber_square(material, omega) - ky * ky);
    };
    const Material &cover = *context.geometry.regions[0];
    const Complex incident =
      across(context.source->incident_in(0, {}, omega), normal_in(cover), cover);
    std::map<std::string, Complex> ratios;
    for (const Line &line : lines)
      {
        if (!is_transparent(line.material, omega))
          continue;
        const Complex kx = (line.name == "R" ? -1. : 1.) * normal_in(*line.material);
        ratios[line.name] = across(order_on(line, ky, amplitudes), kx, *line.material) *
                            std::exp(-imaginary_unit * kx * line.x) / incident;
      }
    return amplitude_rows(ratios["R"], ratios["T"]);
  }

private:
  bool
  lets_light_out(const Material &material) const
  {
    const std::vector<double> &all = context.problem.frequencies;
    return std::any_of(all.begin(), all.end(),
                       [&](const double omega) { return is_transparent(&material, omega); });
  }

  struct Line
  {
    const Material *material;
    std::string name;
    std::size_t first_sample;
    int n_nodes;
    double x;
    double first_y;
  };

  Amplitude
  order_on(const Line &line, const double km, const Complex *const amplitudes) const
  {
    Amplitude order{};
    for (int j = 0; j < line.n_nodes; ++j)
      {
        const Complex weight =
          std::polar(1. / line.n_nodes, -km * (line.first_y + j * period / line.n_nodes));
        for (int axis = 0; axis < 3; ++axis)
          order[axis] += weight * amplitudes[line.first_sample + 3L * j + axis];
      }
    return order;
  }

  const RunContext<2> &context;
  double period;
  double ky;
  std::vector<Line> lines;
};
} // namespace

std::unique_ptr<Gauge>
observe_grating(const RunContext<2> &context)
{
  return std::make_unique<GratingPower>(context);
}
} // namespace Polariton::internal
