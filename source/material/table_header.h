#ifndef polariton_material_table_header_h
#define polariton_material_table_header_h

#include <optional>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// What a column of a table of optical constants holds.
enum class Role
{
  index,
  index_decrement, ///< δ = 1 - n, as for X-rays
  extinction,
  absorption_coefficient,
  absorption_depth,
  real_epsilon,
  imaginary_epsilon,
  loss_tangent,
  abscissa,
  other
};

/// One heading, such as `Energy (eV)` or `alpha [1/cm]`, as it is understood.
struct Heading
{
  explicit Heading(const std::string &text);

  std::string text;
  Role role = Role::other;

  /// In the spelling of a .prm file. An absorption coefficient has the length that it is per.
  std::string unit;

  /// Whether the name could mean something else, as `Index` could be the number of the row.
  bool is_doubtful = false;
};

/**
 * The headings of a line that names an abscissa and an optical constant; nothing for any other.
 * @p between_blanks says that blanks separated the cells, and so may have cut a heading in two.
 */
std::optional<std::vector<Heading>>
header_from(const std::vector<std::string> &cells, bool between_blanks);
} // namespace Polariton::internal

#endif
