#ifndef polariton_scene_scene_h
#define polariton_scene_scene_h

#include "base/band.h"
#include "shape/outline.h"

#include <polariton/material.h>

namespace Polariton::internal
{
/// What lies beyond the two ends of an axis.
enum class Wall
{
  periodic,
  conductor,
  magnetic,
  absorbing,
  exact
};

/// Flat layers normal to x, or one material alone. A null pointer is a perfect conductor.
struct Host
{
  unsigned int
  layer_at(double x) const;

  bool
  ends_in_conductor() const
  {
    return materials.back() == nullptr;
  }

  /// The materials without the conductor.
  std::vector<const Material *>
  media() const;

  /// As it is seen from x > 0.
  Host
  mirrored() const;

  /// The layers that light from x < 0 can reach.
  Host
  up_to_conductor() const;

  /// From x < 0. One after the first can be a conductor; without bodies, only the last.
  std::vector<const Material *> materials;

  /// Ascending, and one fewer than the materials.
  std::vector<double> faces;

  /// The inner layers across which powers add, and not fields.
  std::vector<unsigned int> incoherent_layers;
};

/// An outline with coatings, and how it extends in the third direction.
struct Body
{
  enum class Form
  {
    endless, ///< The outline is in x and y.
    relief,  ///< The same, but open and periodic: the face of a substrate.
    prism,   ///< The outline is in y and z, and the body fills `extent` along x.
    revolved ///< The outline is in x and the distance from `axis`.
  };

  /// The layer that holds a point of the outline's plane, counted from the core.
  std::optional<unsigned int>
  layer_at(Complex point, double slack = 0) const;

  /// Of the outermost coating, in the outline's plane.
  Bounds
  bounds() const;

  /// Where the input describes it.
  Section section;
  std::string name;
  std::string shape_name;
  Form form = Form::endless;

  /// The shape as it was given, and `outline` after turning and moving it.
  std::shared_ptr<const Shape> shape = {};
  double rotation = 0;
  Complex centre = 0;
  Outline outline = {};

  /// The distance of each layer's outer face from the outline, ascending from zero.
  std::vector<double> offsets = {0};
  std::vector<const Material *> materials = {};

  std::array<double, 2> extent = {};

  /// y + iz
  Complex axis = 0;
};

/// What is at a point.
struct Fill
{
  bool
  operator==(const Fill &other) const
  {
    return material == other.material && body == other.body;
  }

  const Material *material;

  /// None in the host, also where a body is a hole of the host's own clear material.
  std::optional<unsigned int> body;
};

/**
 * Where the materials are, as plain data that knows of no grid or mesh. A body hides the host and
 * the bodies before it, and repeats itself along each axis that has a period.
 */
struct Scene
{
  Fill
  fill_at(const Position &point) const;

  /// Zero along x, and along an axis on which nothing repeats.
  double
  period(int axis) const;

  /// The product of the periods.
  double
  cell_area() const
  {
    return period(1) * (dim == 3 ? period(2) : 1);
  }

  /// The shifts y + iz of all copies of a body that reach into @p window, a rectangle in y and z.
  std::vector<Complex>
  images(const Body &body, const Bounds &window) const;

  /// The corners of a box around a body. A relief has those of one period.
  std::array<Position, 2>
  box_around(const Body &body) const;

  /// Each material once, without the conductor.
  std::vector<const Material *>
  media() const;

  /// One material, and nothing else.
  bool
  is_uniform() const
  {
    return bodies.empty() && host.faces.empty();
  }

  /// Layers, and nothing else.
  bool
  is_stack() const
  {
    return bodies.empty() && !host.faces.empty();
  }

  bool
  is_grating() const
  {
    return !bodies.empty() && bodies[0].form == Body::Form::relief;
  }

  bool
  has_lone_bodies() const
  {
    return !bodies.empty() && period(1) == 0;
  }

  /// Whether all walls absorb.
  bool
  is_open() const;

  /// The subsection of the model.
  Section section;
  int dim = 2;
  Host host = {};
  std::vector<Body> bodies = {};
  std::array<Wall, 3> walls = {{Wall::absorbing, Wall::absorbing, Wall::absorbing}};

  /// The length of each axis that the user has fixed, and zero for the others.
  Position size = {};

  /// The host that the user wants around everything; zero to leave it to the method.
  double padding = 0;
};

/// Layers about one centre, from the host inwards. A conductor in the core has no entry.
struct Concentric
{
  std::vector<const Material *> materials;
  std::vector<double> radii;
  Position centre;
};

/// The scene, if it is one round wire or one sphere in a uniform host.
std::optional<Concentric>
as_concentric(const Scene &scene);

/// The depth, if the scene is a bare sinusoidal grating.
std::optional<double>
as_sinusoid(const Scene &scene);

/// Light must travel so many wavelengths in a transparent medium before it has faded to 1/e.
inline constexpr double least_transparent_wavelengths = 20;

/// The wavelengths within a medium over which the intensity falls to 1/e: n / 4πk.
double
wavelengths_to_fade(const Material &material, double omega);

/// Whether light can arrive and leave through a half-space of this medium. Not for the conductor.
bool
is_transparent(const Material *material, double omega);

/// Whether the loss is negligible next to a method's accuracy, throughout a band.
bool
is_clear(const Material &material, const Band &band);

/// Whether the permittivity is real at all frequencies. That of a perfect conductor counts as such.
bool
is_lossless(const Material *material);
} // namespace Polariton::internal

#endif
