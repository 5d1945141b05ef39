#ifndef polariton_results_table_kind_h
#define polariton_results_table_kind_h

#include "base/table.h"

namespace Polariton::internal
{
/**
 * What a table is, and so how it is compared, averaged and swept. A study needs to know no more.
 * Define one beside the code that fills the table, and use it as the table's name:
 *
 * @code
 * const TableKind forces("forces", TableKind::adds | TableKind::counts_towards_accuracy);
 * rows[forces] = {{"Fx", value}};
 * @endcode
 */
class TableKind
{
public:
  enum Trait : unsigned int
  {
    /// It holds powers, which are averaged over incoherent light. Fields are kept apart instead.
    adds = 1U << 0,

    /// Its values are shares of 1. Others have their errors over each column's peak.
    holds_shares = 1U << 1,
    counts_towards_accuracy = 1U << 2,

    /// Each value of a sweep keeps its own, where other tables are stacked.
    is_picture = 1U << 3,

    /// A sweep leaves it out.
    is_in_time = 1U << 4,

    /// It is never written.
    is_internal = 1U << 5
  };

  /// This registers the kind, so it must live as long as the program.
  TableKind(std::string name, unsigned int traits);
  TableKind(const TableKind &) = delete;

  /// That with this name, or with what is left without endings such as `-analytic`. The table of a
  /// plugin has no traits.
  static const TableKind &
  of(const std::string &name);

  bool
  has(const Trait trait) const
  {
    return (traits & trait) != 0;
  }

  /// A spectrum holds shares where it has R, and otherwise cross-sections or rates.
  bool
  has_absolute_errors(const Table &table) const
  {
    return has(holds_shares) || table.has("R");
  }

  operator const std::string &() const
  {
    return name;
  }

  const std::string name;

private:
  unsigned int traits;
};

/// The tables that several parts of the library share. doc/output.md has their columns.
namespace Tables
{
extern const TableKind amplitudes;
extern const TableKind bodies;
extern const TableKind convergence;
extern const TableKind far_field;
extern const TableKind history;
extern const TableKind layers;
extern const TableKind map;
extern const TableKind maps;
extern const TableKind orders;
extern const TableKind outlines;
extern const TableKind probe_spectra;
extern const TableKind probes;
extern const TableKind resonances;
extern const TableKind spectrum;
extern const TableKind spectrum_error;

/// The closed form with the measured constants, and with their fits.
extern const TableKind spectrum_of_data;
extern const TableKind spectrum_of_model;

/// A few fixed mixtures of many values, which have the poles of them all.
extern const TableKind signals;
} // namespace Tables

/// Ends the name of a table's closed form.
inline const std::string closed_form_ending = "-analytic";
} // namespace Polariton::internal

#endif
