#ifndef polariton_elements_domain_domain_h
#define polariton_elements_domain_domain_h

#include "elements/domain/symmetry.h"
#include "elements/mesh/arrangement.h"

#include <deque>

namespace Polariton::internal::Elements
{
/// What fills a cell, and which layer of the host it replaces.
struct Medium
{
  bool
  operator==(const Medium &other) const
  {
    return fill == other.fill && host_layer == other.host_layer;
  }

  Fill fill;
  unsigned int host_layer;
};

/// At most @p n of some values, evenly spread and with both ends.
std::vector<double>
evenly_chosen(const std::vector<double> &all, std::size_t n);

/// The distance of a point from the nearest face of a layer or a body, even a hidden one.
double
clearance_of(const Scene &scene, const Position &point);

enum class Boundary
{
  absorbing,
  periodic,
  electric,
  magnetic,
  axis
};

/**
 * The part of a scene that is meshed for one band, in the local axes of its symmetry and without
 * its PMLs. Along w it is cut into slabs, of which only prisms have more than one. A region of
 * the plane is where the media of all slabs are the same.
 */
class Domain
{
public:
  /// @p frequencies ascend. The drawing refers to this object, which therefore stays where it is.
  Domain(const Problem &problem, const Symmetry &symmetry, std::vector<double> frequencies);
  Domain(const Domain &) = delete;

  std::vector<double>
  some_frequencies(std::size_t n) const;

  /// The geometric mean of the band's ends.
  double
  centre() const;

  /// Zero along a local axis that has no periodic walls.
  double
  period(int axis) const;

  /// ky + i kz of the light on a periodic scene; zero on others.
  Complex
  bloch_vector(double omega) const;

  const Problem &problem;
  const Symmetry &symmetry;
  const std::vector<double> frequencies;

  /// The least distance from the bodies and the dipole to a PML in a clear medium.
  double padding;

  /// In local axes.
  std::array<Position, 2> box = {};

  /// The lower and the upper one of u, v and w.
  std::array<Boundary, 6> boundaries = {};

  /// For each layer of the host, the material of the incident field.
  std::vector<const Material *> backgrounds;

  /// The ends of the slabs.
  std::vector<double> heights;

  /// The medium of each slab, for each region that the drawing has come across.
  std::deque<std::vector<Medium>> regions;
  Drawing drawing;

  /// Local, with the distance within which its medium is uniform, but at most the padding.
  struct LocalEmitter
  {
    Position place;
    double clearance;
  };
  std::optional<LocalEmitter> emitter;

private:
  /// Around all that must be within the domain, in the axes of the scene.
  std::array<Position, 2>
  scene_box() const;

  void
  choose_box();

  /// Refuses a part that is too thin to be drawn.
  void
  choose_tolerance();

  void
  choose_heights();

  void
  draw();

  void
  move_periodic_walls(int axis);

  int
  region_at(Complex point);
};
} // namespace Polariton::internal::Elements

#endif
