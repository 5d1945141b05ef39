#include "differences/monitors/gauge.h"

namespace Polariton::internal
{
namespace
{
/// The field varies along a stack only by its known phase, so one node of each face tells all.
template <int dim>
class StackPower : public Gauge
{
public:
  explicit StackPower(const RunContext<dim> &context)
    : context(context)
    , regions(context.geometry.regions)
    , ky(context.discretization.wavenumber)
  {
    are_fractions = true;
    const Discretization<dim> &discretization = context.discretization;
    for (const Interface &interface : discretization.layout.interfaces)
      {
        const Face &face = interface.faces[0];
        const Index node = discretization.layout.nodes_on(face).begin;
        const Stencil slope =
          discretization.layout.patches[face.patch].derivative(node, 0, discretization.order);
        for (const Stencil &stencil : {Stencil{{node, 1.}}, slope})
          for (int axis = 0; axis < 3; ++axis)
            samples.push_back(real_part(discretization, {face.patch, stencil}, axis));
      }
  }

  Rows
  evaluate(const double omega, const Complex *const amplitudes) override
  {
    const Layout<dim> &layout = context.discretization.layout;
    const std::size_t n_faces = layout.interfaces.size();
    const Point<dim> place =
      layout.patches[0].position(layout.nodes_on(layout.interfaces[0].faces[0]).begin);
    const Amplitude incident = context.source->incident_in(0, place, omega);
    const int tangent = context.excitation->polarization == Polarization::p ? 1 : 2;
    const double reflected = std::norm(amplitudes[tangent] / incident[tangent]);

    std::vector<double> flux = {1 - reflected};
    for (std::size_t face = 1; face < n_faces; ++face)
      {
        const Complex *const e = amplitudes + 6 * face;
        const Complex curl = e[3 + tangent] - (tangent == 1 ? imaginary_unit * ky * e[0] : 0.);
        flux.push_back((std::conj(e[tangent]) * curl).imag() /
                       (omega * regions[face]->permeability) /
                       context.excitation->power(layout, omega));
      }

    // Only an outgoing wave lies beyond the last face, so E there gives the power without a
    // difference.
    const Complex last =
      amplitudes[6 * (n_faces - 1) + tangent] + (n_faces == 1 ? incident[tangent] : 0.);
    flux.back() = context.geometry.scene.host.ends_in_conductor()
                    ? 0
                    : std::norm(last / incident[tangent]) * admittance(*regions.back(), omega) /
                        admittance(*regions[0], omega);
    Rows rows = stack_rows(context.geometry.scene.host, flux);
    rows[Tables::spectrum] = {
      {"R", reflected}, {"T", flux.back()}, {"A", 1 - reflected - flux.back()}};
    return rows;
  }

  Rows
  phases(const double omega, const Complex *const amplitudes) const override
  {
    const Layout<dim> &layout = context.discretization.layout;
    const std::size_t n_faces = layout.interfaces.size();
    const Point<dim> place =
      layout.patches[0].position(layout.nodes_on(layout.interfaces[0].faces[0]).begin);
    const bool is_p = context.excitation->polarization == Polarization::p;
    const int tangent = is_p ? 1 : 2;
    const Complex incident = context.source->incident_in(0, place, omega)[tangent];
    const Complex reflected = amplitudes[tangent] / incident;
    const Complex last =
      context.geometry.scene.host.ends_in_conductor()
        ? 0.
        : amplitudes[6 * (n_faces - 1) + tangent] / incident + (n_faces == 1 ? 1. : 0.);

    // Hz is Ey times omega epsilon / kx.
    const auto ratio = [&](const Material &material) {
      return material.epsilon(omega) / outgoing_root(wavenumber_square(material, omega) - ky * ky);
    };
    return is_p ? amplitude_rows(-reflected, last * ratio(*regions.back()) / ratio(*regions[0]))
                : amplitude_rows(reflected, last);
  }

private:
  /// The power of a wave over the square of its tangential E, up to a factor omega.
  double
  admittance(const Material &material, const double omega) const
  {
    const Complex kx = outgoing_root(wavenumber_square(material, omega) - ky * ky);
    if (context.excitation->polarization == Polarization::s)
      return kx.real() / material.permeability;
    return kx == 0. ? 0 : (omega * omega * material.epsilon(omega) / kx).real();
  }

  const RunContext<dim> &context;
  const std::vector<const Material *> &regions;
  double ky;
};
} // namespace

template <int dim>
std::unique_ptr<Gauge>
observe_stack(const RunContext<dim> &context)
{
  return std::make_unique<StackPower<dim>>(context);
}

template std::unique_ptr<Gauge>
observe_stack(const RunContext<1> &);
template std::unique_ptr<Gauge>
observe_stack(const RunContext<2> &);
template std::unique_ptr<Gauge>
observe_stack(const RunContext<3> &);
} // namespace Polariton::internal
