#ifndef polariton_base_table_h
#define polariton_base_table_h

#include <map>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// Named values that make up one row of a Table.
using Row = std::vector<std::pair<std::string, double>>;

/// One row for each of some tables, by their names.
using Rows = std::map<std::string, Row>;

/// Whether a column holds the wavelength or the energy that the others are functions of.
bool
is_frequency_column(const std::string &name);

/// Numbers in named columns: the content of one CSV file.
struct Table
{
  /// Append a row. A column that it lacks gets a zero, and so do earlier rows for a new one.
  void
  add(const Row &row);

  /// Throws std::out_of_range for an unknown name.
  std::vector<double>
  column(const std::string &name) const;

  bool
  has(const std::string &name) const;

  double
  at(std::size_t row, const std::string &column) const;

  /// A row without the columns of its frequency.
  std::vector<double>
  values(std::size_t row) const;

  /**
   * The largest difference from another table with the same rows, in the columns that both have.
   * If @p relative, each is over its column's peak, but at least over a hundredth of the highest
   * peak; a column of zeros takes all of that. The columns of a spectrum's frequency are left out.
   * Tables that cannot be compared, for want of a common column or of equal rows, differ
   * infinitely.
   */
  double
  difference(const Table &other, bool relative) const;

  /// Append the rows of another table.
  void
  append(const Table &other);

  Row
  row(std::size_t number) const;

  /// One header row, then the numbers at full precision.
  std::string
  csv() const;

  template <typename Archive>
  void
  serialize(Archive &archive, unsigned int /*version*/)
  {
    archive &columns &rows;
  }

  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;
};

} // namespace Polariton::internal

#endif
