#ifndef polariton_simulator_sweep_h
#define polariton_simulator_sweep_h

#include "input/input.h"
#include "results/results.h"

#include <optional>

namespace Polariton::internal
{
/// One key, and the values that it takes in turn.
struct Sweep
{
  struct Value
  {
    /// For the table: in the unit that the user wrote, or the place in the list if it has none.
    double number;
    std::string text;

    /// Ends the names of its maps.
    std::string suffix = {};
  };

  /// Give the key one of its values.
  void
  apply(std::size_t number, Input &input) const;

  /// Refuses a key that the solves have not read.
  void
  require_effect(Input &input) const;

  /// Add the results of one value to those of the sweep.
  void
  append(std::size_t number, const Results &one, Results &all) const;

  Section section;
  Path path;
  std::vector<Value> values;
};

void
declare_sweep(const Section &section);

std::optional<Sweep>
read_sweep(Input &input);
} // namespace Polariton::internal

#endif
