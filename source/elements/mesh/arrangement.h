#ifndef polariton_elements_mesh_arrangement_h
#define polariton_elements_mesh_arrangement_h

#include "shape/arc.h"

#include <optional>
#include <stdexcept>

namespace Polariton::internal::Elements
{
/// What is to be meshed: a rectangle of the plane, and arcs that hold all borders of its regions.
struct Drawing
{
  /// Numbers the sides as deal.II does: the lower and the upper one of each axis.
  double
  wall(int side) const;

  /// The way to the same point of the opposite side, for a point on a periodic @p side.
  std::optional<Complex>
  way_to_twin(Complex point, int side) const;

  Bounds box;
  std::array<bool, 2> is_periodic = {};
  std::vector<Arc> arcs = {};
  std::function<int(Complex)> region_at = {};

  /// Points that are nearer than this are one.
  double tolerance = 0;
};

/// The real part for axis 0, and the imaginary part for axis 1.
inline double
coordinate(const Complex point, const int axis)
{
  return axis == 0 ? point.real() : point.imag();
}

inline Complex
unit_vector(const int axis)
{
  return axis == 0 ? Complex(1, 0) : Complex(0, 1);
}

/// No mesh could be made. The message gives the cause.
struct MeshFailure : std::runtime_error
{
  MeshFailure(const std::string &cause, const std::optional<Complex> place)
    : std::runtime_error(cause)
    , place(place)
  {
  }

  std::optional<Complex> place;
};

/// A smooth border between two regions, or a stretch of a wall.
struct Segment
{
  Arc arc;
  std::array<unsigned int, 2> ends;

  /// On its left and its right. A wall has the region within on both.
  std::array<int, 2> regions;
  bool is_wall;
};

/**
 * The borders of a drawing as a graph: segments that meet only at their ends. Arcs may cross, touch
 * or run along each other, and what is hidden or outside the box is left out.
 */
struct Arrangement
{
  explicit Arrangement(const Drawing &drawing);

  std::vector<Complex> vertices;
  std::vector<Segment> segments;
};

/// The signed distance of a point of one arc from another arc.
struct Separation
{
  double t;
  double distance;

  /// Whether it was found as a nearest approach, and not as one of the evenly spaced points.
  bool is_nearest;
};

/// Along @p arc in order, at enough points to show each crossing of @p other.
std::vector<Separation>
separations(const Arc &arc, const Arc &other, double tolerance);
} // namespace Polariton::internal::Elements

#endif
