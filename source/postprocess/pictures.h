#ifndef polariton_postprocess_pictures_h
#define polariton_postprocess_pictures_h

#include "method/problem.h"

namespace Polariton::internal
{
/// A rectangle or a line through a scene, on which to show a field.
struct Window
{
  /// The point with the coordinates u + iv.
  Position
  position(Complex point) const;

  /// The centres of square pixels, row by row. A line has one row.
  std::vector<Complex>
  pixels(int along_longer_side) const;

  /// Ends the names of its tables.
  std::string suffix;
  std::array<std::string, 2> columns;
  Position origin;
  std::array<Position, 2> axes;
  Bounds bounds;
};

/// The plane of incidence within a box, and for prisms also the plane through the first of them.
std::vector<Window>
windows_in(const Problem &problem, const std::array<Position, 2> &box);

/// A box around the bodies and the dipole with a modest margin, or one period.
std::array<Position, 2>
box_to_show(const Problem &problem);

/// The name of the files of a map, without the ending of a window or a solve.
std::string
map_name(double omega);

using FieldAt = std::function<std::vector<FieldValue>(const std::vector<Position> &)>;

/// The power that is absorbed for each volume, over that of the source. Zero for a field outside
/// its domain.
std::vector<double>
absorbed_power(const Problem &problem,
               double omega,
               const std::vector<Position> &points,
               const std::vector<FieldValue> &fields);

/// Add the raster of |E| and of the absorbed power in each window, and the outlines that it cuts.
void
add_map(const Problem &problem,
        const std::vector<Window> &windows,
        double omega,
        const FieldAt &field_at,
        Results &results);

/// Add the raster `geometry`, which numbers the materials as `Scene::media()` does, from 1.
void
add_geometry(const Problem &problem, Results &results);
} // namespace Polariton::internal

#endif
