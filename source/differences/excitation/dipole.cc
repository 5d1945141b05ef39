#include "base/text.h"
#include "differences/excitation/excitation.h"
#include "differences/grid/lagrange.h"
#include "light/green.h"

namespace Polariton::internal
{
namespace
{
/// The nodes along each axis that a dipole on the grid is spread over.
constexpr int width = 6;

/**
 * Among curves the dipole's own field is an incident wave, so that the grids carry only what is
 * scattered and the dipole can be near a surface. Elsewhere it is a force on the grid.
 */
template <int dim>
class PointDipole : public Excitation<dim>
{
public:
  PointDipole(const Dipole &light, const Geometry<dim> &geometry, Log &log)
    : section(light.section)
    , scene(geometry.scene)
    , log(log)
  {
    auto &dipole = this->dipole.emplace();
    std::copy_n(light.position.begin(), dim, &dipole.position[0]);
    dipole.moment = light.moment;
    for (int axis = 0; axis < 3; ++axis)
      this->axes[axis] = dipole.moment[axis] != 0;
    // The gradient of the divergence mixes the components that lie in the grid.
    if (std::count(this->axes.begin(), this->axes.begin() + dim, true) > 0)
      std::fill_n(this->axes.begin(), dim, true);

    if (!scene.bodies.empty() && !scene.is_open())
      section.refuse(
        "Position",
        "a dipole among curves needs absorbing walls all round. Choose bodies in an open host.");
  }

  GridSource<dim>
  create_source(const Layout<dim> &layout, const Band &band) const override
  {
    const unsigned int p = own_patch(layout);
    const Material &medium = layout.material(p);
    const auto [lower, upper] = layout.extent();
    if (dim > 1 && !scene.is_open())
      warn_of_array(upper - lower);
    const double index =
      outgoing_root(wavenumber_square(medium, band.highest)).real() / band.highest;
    const double transit = layout.is_curved() ? 1.5 * index * lower.distance(upper) : 0;
    const auto screening = [&](const double omega) {
      return dim > 1 && this->axes[0] ? 1. / medium.epsilon(omega) : 1.;
    };
    GridSource<dim> source = {
      choose_pulse({band, {&medium}, {0}, transit, screening}, section, log),
      {},
      layout.patches[p].region,
      {}};
    if (!layout.is_curved())
      {
        source.force = force_on(layout, p);
        return source;
      }

    if (!is_clear(medium, band))
      section.refuse("Position", "the dipole lies in " + medium.name +
                                   ", which absorbs, so its decay rate is infinite. "
                                   "Move it into a transparent material.");
    require_distance(layout);
    source.incident = [&medium, dipole = *this->dipole](const double omega) {
      return
        [dipole, field = DipoleField(dim, dipole.moment, medium, omega)](const Point<dim> &point) {
          return point == dipole.position
                   ? Amplitude{}
                   : field(coordinates_of(Point<dim>(point - dipole.position)));
        };
    };
    return source;
  }

  double
  power(const Layout<dim> &layout, const double omega) const override
  {
    const Material &medium = layout.material(own_patch(layout));
    return is_clear(medium, {omega, omega})
             ? DipoleField(dim, this->dipole->moment, medium, omega).power()
             : 0;
  }

private:
  unsigned int
  own_patch(const Layout<dim> &layout) const
  {
    const auto found = layout.interpolate(this->dipole->position);
    if (!found)
      section.refuse(
        "Position",
        "this lies outside the domain, or in a perfect conductor. Move it, or enlarge the domain.");
    return found->patch;
  }

  void
  warn_of_array(const Tensor<1, dim> &size) const
  {
    std::vector<std::string> pitches;
    for (int axis = 0; axis < dim; ++axis)
      if (scene.walls[axis] != Wall::absorbing)
        pitches.push_back(section.format(size[axis], Quantity::length) + " along " + "xyz"[axis]);
    log.warn(
      "walls that do not absorb repeat the dipole, so the results are those of an array of dipoles "
      "with a pitch of " +
      join(pitches, " and ") + "." +
      (scene.is_stack()
         ? " For one emitter, choose the model 'bodies', with these layers as its Host and no body."
         : ""));
  }

  /// Refuse the grid if it has fewer than @p least cells between the dipole and a face.
  void
  require_cells(const double distance,
                const double step,
                const int least,
                const double advised) const
  try
    {
      if (distance < least * step)
        section.refuse("Position", "this is " + section.format(distance, Quantity::length) +
                                     " from a surface, which is less than " +
                                     std::to_string(least) + " cells. Set Scheme/Spacing to " +
                                     section.format(distance / advised, Quantity::length) +
                                     " or less.");
    }
  catch (const InputError &error)
    {
      throw TooCoarse(error, distance / advised);
    }

  /// The grid must resolve the dipole's field on every surface.
  void
  require_distance(const Layout<dim> &layout) const
  {
    double least = std::numeric_limits<double>::infinity();
    double fewest = least;
    for (const Interface &interface : layout.interfaces)
      {
        const Patch<dim> &patch = layout.patches[interface.faces[0].patch];
        layout.nodes_on(interface.faces[0]).for_each([&](const Index &node) {
          const double distance = patch.position(node).distance(this->dipole->position);
          least = std::min(least, distance);
          fewest = std::min(fewest, distance * patch.metric(node).gradient[0].norm());
        });
      }
    require_cells(least, least / std::max(fewest, 1e-300), 4, 5);
  }

  /// F = omega^2 P + grad div P / (epsilon mu), with P spread by the weights of interpolation.
  typename GridSource<dim>::Force
  force_on(const Layout<dim> &layout, const unsigned int p) const
  {
    const Patch<dim> &patch = layout.patches[p];
    const std::array<double, dim> place = patch.index_coordinates(this->dipole->position);
    Box nodes = {{}, {{1, 1, 1}}};
    std::array<std::array<std::array<double, width>, 3>, dim> weights{};
    for (int axis = 0; axis < dim; ++axis)
      {
        nodes.begin[axis] = static_cast<int>(std::floor(place[axis])) + 1 - width / 2;
        nodes.end[axis] = nodes.begin[axis] + width;
        if (patch.boundary[axis][0] != Boundary::periodic &&
            (nodes.begin[axis] < patch.physical().begin[axis] + 4 ||
             nodes.end[axis] > patch.physical().end[axis] - 4))
          {
            for (const double face : scene.host.faces)
              require_cells(std::abs(face - this->dipole->position[0]), patch.step[0], 7, 8);
            section.refuse("Position",
                           "this is within 7 cells of a wall. Move it, or set "
                           "Scheme/Spacing to an eighth of its distance from the wall, or less.");
          }
        for (int derivative = 0; derivative < 3; ++derivative)
          {
            weights[axis][derivative] =
              lagrange_weights<width>(place[axis] - nodes.begin[axis], derivative);
            for (double &weight : weights[axis][derivative])
              weight /= std::pow(patch.step[axis], derivative + 1);
          }
      }

    const auto amplitudes = [=, moment = this->dipole->moment,
                             &medium = layout.material(p)](const double omega) {
      const Complex over_k_square = 1. / wavenumber_square(medium, omega);
      std::vector<Amplitude> forces;
      nodes.for_each([&](const Index &node) {
        const auto delta = [&](const Index &derivatives) {
          double product = 1;
          for (int axis = 0; axis < dim; ++axis)
            product *= weights[axis][derivatives[axis]][node[axis] - nodes.begin[axis]];
          return product;
        };
        Amplitude &force = forces.emplace_back();
        for (int i = 0; i < 3; ++i)
          {
            force[i] = moment[i] * delta({});
            for (int j = 0; j < dim && i < dim; ++j)
              force[i] += over_k_square * moment[j] * delta(shifted(shifted({}, i, 1), j, 1));
            force[i] *= omega * omega;
          }
      });
      return forces;
    };
    return {p, nodes, amplitudes};
  }

  Section section;
  const Scene &scene;
  Log &log;
};
} // namespace

template <int dim>
std::unique_ptr<Excitation<dim>>
excite_dipole(const Dipole &light, const Geometry<dim> &geometry, Log &log)
{
  return std::make_unique<PointDipole<dim>>(light, geometry, log);
}

template std::unique_ptr<Excitation<1>>
excite_dipole(const Dipole &, const Geometry<1> &, Log &);
template std::unique_ptr<Excitation<2>>
excite_dipole(const Dipole &, const Geometry<2> &, Log &);
template std::unique_ptr<Excitation<3>>
excite_dipole(const Dipole &, const Geometry<3> &, Log &);
} // namespace Polariton::internal
