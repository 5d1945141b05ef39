#ifndef polariton_shape_point_table_h
#define polariton_shape_point_table_h

#include "base/numbers.h"

#include <optional>
#include <string>
#include <vector>

namespace Polariton::internal
{
/**
 * Points of a plane from a text file, one in each row. A header may name the axes in any order and
 * among other columns, and give their units. Titles may come before it. A row that cannot be read
 * is refused, and never skipped.
 */
struct PointTable
{
  /// Throws an InputError that names the file and the line.
  explicit PointTable(const std::string &file);

  /// In the unit of the first coordinate.
  std::vector<Complex> points;

  /// That of the header, such as `um`; empty if it has none.
  std::string unit;

  /// How the columns were understood, and what is doubtful about that.
  std::string format;
  std::string doubt;
};
} // namespace Polariton::internal

#endif
