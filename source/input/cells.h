#ifndef polariton_input_cells_h
#define polariton_input_cells_h

#include <string>
#include <vector>

namespace Polariton::internal
{
/**
 * The cells of one line of a table, without their quotes and without the empty ones at its end.
 * Semicolons or tabs separate them if there are any, and otherwise commas or blanks.
 */
std::vector<std::string>
cells_of(const std::string &line);

/// A line of a table without its comment, or else the text of a line that is all comment.
struct TableLine
{
  /// `#`, `%` or `!` start a whole line's comment, and `#` a later one, but not as in `#DIV/0!`.
  explicit TableLine(const std::string &line);

  std::string content;
  bool is_comment;
};
} // namespace Polariton::internal

#endif
