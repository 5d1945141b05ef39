#ifndef polariton_base_cells_h
#define polariton_base_cells_h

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
} // namespace Polariton::internal

#endif
