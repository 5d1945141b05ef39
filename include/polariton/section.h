#ifndef polariton_section_h
#define polariton_section_h

#include <polariton/units.h>

#include <functional>
#include <string>
#include <vector>

namespace Polariton
{
namespace internal
{
class Input;
}

/**
 * One subsection of the input, through which a plugin declares and reads its parameters. Readers
 * convert units, and throw an InputError that names file and line if the text does not fit.
 *
 * @code
 * section.declare("Radius", "", "The distance from the centre to the surface.");
 * ...
 * const double radius = section.positive("Radius", Quantity::length);
 * @endcode
 */
class Section
{
public:
  Section(internal::Input &input, std::vector<std::string> path);

  Section
  subsection(const std::string &name) const;

  /// An empty default makes a key required, unless its reader asks has() first.
  void
  declare(const std::string &key,
          const std::string &default_value,
          const std::string &description) const;

  /// Allow any number of subsections called `kind NAME`, each declared by @p declare_member.
  void
  declare_family(const std::string &kind,
                 const std::function<void(const Section &)> &declare_member) const;

  /// The NAME of each subsection `kind NAME` in the input.
  std::vector<std::string>
  family(const std::string &kind) const;

  /// Whether the key has a value, given or by default.
  bool
  has(const std::string &key) const;

  std::string
  text(const std::string &key) const;

  /// The position of the value among @p options, whatever its letter case.
  unsigned int
  choice(const std::string &key, const std::vector<std::string> &options) const;

  /// The same for each part of a comma-separated value.
  std::vector<unsigned int>
  choices(const std::string &key, const std::vector<std::string> &options) const;

  bool
  flag(const std::string &key) const;

  long
  integer(const std::string &key, long lowest, long highest) const;

  double
  quantity(const std::string &key, Quantity kind) const;

  double
  positive(const std::string &key, Quantity kind) const;

  /// Comma-separated quantities of one kind; none if the value is empty.
  std::vector<double>
  list(const std::string &key, Quantity kind) const;

  /// Semicolon-separated items, each with one comma-separated part for each of @p kinds.
  std::vector<std::vector<double>>
  items(const std::string &key, const std::vector<Quantity> &kinds) const;

  /// The absolute path of a file that the input names relative to itself.
  std::string
  file(const std::string &key) const;

  /// The same for several, with semicolons or commas between them, unless the whole names a file.
  std::vector<std::string>
  files(const std::string &key) const;

  /// Whether all values are bare numbers, by `Units = dimensionless`.
  bool
  is_dimensionless() const;

  /// A value with its unit, as a user would write it.
  std::string
  format(double value, Quantity kind) const;

  /// Record in parameters.prm what was chosen for a key that the user left open.
  void
  note_choice(const std::string &key, const std::string &value) const;

  /// Throw an InputError about this key or, if it is empty, the whole subsection.
  [[noreturn]] void
  refuse(const std::string &key, const std::string &cause_and_mend) const;

private:
  std::vector<std::string>
  path_to(const std::string &key) const;

  double
  parse(const std::string &key, const std::string &part, Quantity kind) const;

  unsigned int
  match(const std::string &key,
        const std::string &part,
        const std::vector<std::string> &options) const;

  internal::Input *input;
  std::vector<std::string> path;
};
} // namespace Polariton

#endif
