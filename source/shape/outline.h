#ifndef polariton_shape_outline_h
#define polariton_shape_outline_h

#include "shape/arc.h"

#include <polariton/shape.h>

#include <optional>

namespace Polariton::internal
{
/**
 * The boundary of a region of the plane: smooth arcs, each starting where the last has ended, with
 * the region on their left. Unlike a Curve it may have corners. An open one is a stretch of an
 * endless face.
 */
class Outline
{
public:
  Outline() = default;

  /// A closed outline may run either way round.
  explicit Outline(std::vector<Arc> arcs, bool is_closed = true);

  /// Corner i is rounded by `radii[i]`. Nothing if the sides are too short for that.
  static std::optional<Outline>
  polygon(const std::vector<Complex> &corners, const std::vector<double> &radii);

  /**
   * The outline of a plugin, with its smoothing, or else cut at its corners. With a @p shift, it is
   * a face that repeats itself, of which five periods are kept.
   */
  static Outline
  of(const std::shared_ptr<const Shape> &shape, Complex shift = 0);

  Outline
  moved(Complex rotation, Complex shift) const;

  /// From the nearest point, and negative inside.
  double
  distance(Complex point) const;

  /// Arcs that hold all points at this distance outside, and perhaps some nearer ones.
  std::vector<Arc>
  offset(double distance) const;

  /// Of a closed one: twice its area over its perimeter.
  double
  mean_thickness() const;

  /// A place where the outline meets itself.
  std::optional<Complex>
  crossing() const;

  /// The point after this share of the whole length.
  Complex
  point(double share) const;

  std::vector<Arc> arcs;
  Bounds bounds;

private:
  bool is_closed = true;
};

/// A built-in shape, which knows its arcs. Its smoothing() is for methods that need a Curve.
class ExactShape : public Shape
{
public:
  std::array<double, 2>
  point(const double t) const override
  {
    const Complex place = outline.point(t);
    return {{place.real(), place.imag()}};
  }

  Outline outline;
};

/// A shape that may come from a table, with what the run should say about that.
class TabulatedShape : public Shape
{
public:
  std::string news;
  std::vector<std::string> warnings;

  /// If so, the smoothing is no part of the user's geometry, but an error of it.
  bool has_default_smoothing = false;
};

/// The points of a plugin's outline in the complex plane.
std::function<Complex(double)>
points_of(const std::shared_ptr<const Shape> &shape);

/// Refuse a shape that jumps or is not finite, blaming @p key.
void
require_continuous(const Section &section, const std::string &key, const Shape &shape);

/// The corners in a key with items `x, y`, less repeated ones. Refuses fewer than three.
std::vector<Complex>
read_corners(const Section &section, const std::string &key);

/// The polygon with the section's `Corner radius` at the corners for which @p is_rounded holds.
Outline
read_polygon(const Section &section,
             const std::vector<Complex> &corners,
             const std::function<bool(std::size_t)> &is_rounded = {});

/// Zero if the section does not give one.
double
read_corner_radius(const Section &section);

std::string
format_place(const Section &section, Complex place);
} // namespace Polariton::internal

#endif
