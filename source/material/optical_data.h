#ifndef polariton_material_optical_data_h
#define polariton_material_optical_data_h

#include "base/band.h"
#include "material/fit.h"

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// One value of a table.
struct OpticalRow
{
  double omega;
  double value;
  std::size_t line;

  /// Each header starts a new block.
  std::size_t block;
};

/// One optical constant against angular frequency, from a table or a formula.
struct OpticalCurve
{
  /// Linear interpolation in a table, given in any order.
  static OpticalCurve
  from_table(std::vector<OpticalRow> rows, const std::string &file);

  std::function<double(double)> value;
  Band range{};

  /// The tabulated frequencies in ascending order; none for a formula.
  std::vector<double> frequencies;

  /// Where the table contradicts itself, and how. This matters only to a band that is there.
  std::vector<std::pair<Band, std::string>> conflicts;
};

/// The measured optical constants of one material.
struct OpticalData
{
  /// Where both parts are known.
  Band
  range() const;

  std::complex<double>
  epsilon(double omega) const;

  /**
   * The permittivity within @p band and just beyond it, at the measured points of both parts.
   * Throws an InputError if the rows disagree there.
   */
  std::vector<OpticalSample>
  samples(const Band &band) const;

  /// Whether the parts are those of epsilon, and not n and k.
  bool is_permittivity = false;
  OpticalCurve real;

  /// Without a value, the material is transparent.
  OpticalCurve imaginary;

  std::string citation;

  /// How the columns and their unit were understood.
  std::string format;
};

/// A file of the refractiveindex.info database. Throws an InputError.
OpticalData
parse_database_entry(const std::string &text, const std::string &file);

/**
 * A table whose header, or else @p columns, names its columns and the unit of its abscissa.
 * Throws an InputError.
 */
OpticalData
parse_optical_table(const std::string &text, const std::string &file, const std::string &columns);

/// The same for one table of the real part and one of the loss, with the @p columns of each.
OpticalData
parse_optical_tables(const std::vector<std::pair<std::string, std::string>> &files_and_texts,
                     const std::vector<std::string> &columns);

/// Two tables, whose @p columns a semicolon separates.
OpticalData
read_optical_data(const std::array<std::string, 2> &files, const std::string &columns);

/// A table or a database's entry, by the content of the file.
OpticalData
read_optical_data(const std::string &file, const std::string &columns);
} // namespace Polariton::internal

#endif
