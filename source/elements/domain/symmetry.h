#ifndef polariton_elements_domain_symmetry_h
#define polariton_elements_domain_symmetry_h

#include "method/problem.h"

namespace Polariton::internal::Elements
{
/// The components of E along the local axes u, v and w, and then those of its curl.
using LocalValue = std::array<Complex, 6>;

/// One of the independent problems into which a symmetry splits a scene.
struct SymmetryClass
{
  /// About the axis, the field in the plane goes as cos mφ, or as sin mφ if it is odd.
  int order = 0;
  bool is_odd = false;

  /// Whether the field has a part in the plane, and one across it.
  bool is_in_plane = true;
  bool is_across = true;
};

/// One copy of the part that is solved for, and what the field is there.
struct Image
{
  Position
  place(const Position &local) const;

  FieldValue
  unfold(const LocalValue &value) const;

  /// The transpose of unfold().
  LocalValue
  fold(const FieldValue &value) const;

  bool
  reverses_orientation() const
  {
    return dot(cross(axes[0], axes[1]), axes[2]) < 0;
  }

  Position origin;
  std::array<Position, 3> axes;
  std::array<double, 6> factors;

  /// Its weight in an integral over the whole scene.
  double share = 1;
};

/**
 * Every scene is a plane (u, v) times a third direction w. This says which, and how much of the
 * plane the symmetries of scene and light leave to be solved.
 *
 * | Kind     | u | v | w |
 * |----------|---|---|---|
 * | plane    | x | y | z |
 * | revolved | x | r | φ |
 * | prisms   | y | z | x |
 */
class Symmetry
{
public:
  enum class Kind
  {
    plane,
    revolved,
    prisms
  };

  struct Mirror
  {
    double position;

    /// Whether the tangential E vanishes on it, and not the tangential H.
    bool is_electric;
  };

  /// A point of the scene as the image of a local one, and the periods that lie between the two.
  struct Preimage
  {
    Image image;
    Position local;
    Complex shift;
  };

  explicit Symmetry(const Problem &problem);

  /// The axis of the scene that a local one starts as.
  int
  scene_axis(const int local) const
  {
    return kind == Kind::prisms ? (local + 1) % 3 : local;
  }

  /// In the first image.
  Position
  place(const Position &local) const;

  /// Those that the light excites. Only revolved scenes have orders above 0.
  std::vector<SymmetryClass>
  classes(int order) const;

  /// That with the most unknowns.
  SymmetryClass
  largest_class() const;

  /// The highest order that the light excites, if there is one.
  std::optional<int>
  last_order() const;

  /// All mirror images, or @p n_azimuths evenly spaced ones.
  std::vector<Image>
  images(const SymmetryClass &symmetry_class, int n_azimuths) const;

  /// The sum over the images of their shares times the square of a factor.
  double
  norm(const SymmetryClass &symmetry_class) const;

  /// Along a periodic axis without a mirror, the local point is within a period above @p lower.
  Preimage
  preimage(const SymmetryClass &symmetry_class, const Position &point, Complex lower) const;

  std::string
  describe() const;

  Kind kind;

  /// Normal to u and to v. The side above a mirror is solved for.
  std::array<std::optional<Mirror>, 2> mirrors;

  /// Of revolution, as y + iz.
  Complex axis = 0;
  AzimuthalExpansion expansion;

private:
  Image
  turned(const SymmetryClass &symmetry_class, double azimuth) const;

  Image
  mirrored(const std::array<bool, 2> &flips) const;

  void
  find_axis();

  std::optional<Mirror>
  find_mirror(int scene_axis) const;

  const Problem &problem;
};
} // namespace Polariton::internal::Elements

#endif
