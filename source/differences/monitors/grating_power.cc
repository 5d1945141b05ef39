#include "analytic/sinusoid.h"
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
        // What enters an absorbing substrate counts as absorbed.
        if (const Patch<2> &patch = layout.patches[p];
            patch.boundary[0][side] == Boundary::absorbing &&
            is_transparent(layout.material(p), *context.band))
          {
            const Box line = patch.physical().slice(0, side == 0 ? patch.physical().begin[0]
                                                                 : patch.physical().end[0] - 1);
            lines.push_back({&layout.material(p), side == 0 ? "R" : "T", samples.size(),
                             patch.cells[1], patch.origin[1]});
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
        const double k = outgoing_root(wavenumber_square(*line.material, omega)).real();
        for (int m = static_cast<int>(std::ceil((-k - ky) * period / (2 * pi)));
             ky + 2 * pi * m / period < k; ++m)
          {
            const double km = ky + 2 * pi * m / period;
            Amplitude order{};
            for (int j = 0; j < line.n_nodes; ++j)
              {
                const Complex weight =
                  std::polar(1. / line.n_nodes, -km * (line.first_y + j * period / line.n_nodes));
                for (int axis = 0; axis < 3; ++axis)
                  order[axis] += weight * amplitudes[line.first_sample + 3L * j + axis];
              }
            const double share = norm_square(order) * std::sqrt(std::max(k * k - km * km, 0.)) /
                                 (omega * line.material->permeability) /
                                 context.excitation->power(context.discretization.layout, omega);
            result["orders"].emplace_back(line.name + "_" + std::to_string(m), share);
            totals[line.name] += share;
          }
      }
    result["spectrum"] = {
      {"R", totals["R"]}, {"T", totals["T"]}, {"A", 1 - totals["R"] - totals["T"]}};
    return result;
  }

  Rows
  closed_form(const double omega) const override
  {
    const Geometry<2> &geometry = context.geometry;
    if (geometry.dimensions.empty() ||
        std::abs(geometry.dimensions[0]) > greatest_depth_over_period * period)
      return {};
    return {
      {"spectrum",
       {{"R", sinusoid_reflectance(
                *geometry.regions[0], geometry.ends_in_conductor ? nullptr : geometry.regions[1],
                period, geometry.dimensions[0], omega, ky, context.excitation->polarization)}}}};
  }

private:
  struct Line
  {
    const Material *material;
    std::string name;
    std::size_t first_sample;
    int n_nodes;
    double first_y;
  };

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
