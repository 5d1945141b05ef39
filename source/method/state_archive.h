#ifndef polariton_method_state_archive_h
#define polariton_method_state_archive_h

#include "results/results.h"

#include <polariton/exceptions.h>

#include <optional>

namespace Polariton::internal
{
/**
 * Moves the members of an object to a checkpoint or back, each under a name, so that one function
 * describes both ways. A member that a checkpoint lacks keeps its value, and one of another size is
 * refused.
 */
class StateArchive
{
public:
  enum class Direction
  {
    save,
    restore
  };

  StateArchive(Archived &stored, const Direction direction)
    : stored(stored)
    , saves(direction == Direction::save)
  {
  }

  template <typename Number>
  void
  exchange(const std::string &name, Number &value)
  {
    if (saves)
      stored.figures[name] = static_cast<double>(value);
    else if (stored.figures.count(name) != 0)
      value = static_cast<Number>(stored.figures.at(name));
  }

  /// The sizes that are given must be those of the stored table.
  void
  exchange(const std::string &name,
           Table &table,
           const std::optional<std::size_t> n_columns,
           const std::optional<std::size_t> n_rows = {})
  {
    if (saves)
      stored.tables[name] = table;
    else if (stored.tables.count(name) != 0)
      table = stored.tables.at(name);
    bool fits = table.rows.size() == n_rows.value_or(table.rows.size());
    for (const std::vector<double> &row : table.rows)
      fits = fits && row.size() == n_columns.value_or(row.size());
    if (!fits && !saves)
      throw InputError("the checkpoint holds '" + name +
                       "' of another size than this run needs. Run without --resume.");
  }

private:
  Archived &stored;
  bool saves;
};
} // namespace Polariton::internal

#endif
