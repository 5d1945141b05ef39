#ifndef polariton_input_input_h
#define polariton_input_input_h

#include "input/settings.h"

#include <polariton/section.h>

#include <deque>
#include <map>
#include <memory>
#include <set>

namespace Polariton::internal
{
/**
 * The declared keys and their values, with what a dealii::ParameterHandler does not keep: where
 * each value came from, and whether anything has read it. Sections are views of it.
 */
class Input
{
public:
  /// What is known of a key before any value is given.
  struct Key
  {
    Path path;
    std::string default_value;
    std::string description;
  };

  struct Entry
  {
    const Key *key;
    std::string value;

    /// Empty unless the user gave the value.
    std::string origin = {};
    std::filesystem::path directory = {};
    std::string typed = {};

    bool was_read = false;

    /// What the program chose for an empty value.
    std::string choice = {};
  };

  Input() = default;

  /// A copy has its own values, and shares the declarations. The original keeps its Sections.
  Input(const Input &) = default;

  Section
  root();

  /// Give a value to a declared key, or throw an InputError that suggests a similar one.
  void
  apply(const Setting &setting);

  /// Asking for it does not count as reading it.
  Entry &
  entry(const Path &path);

  /// In the order of declaration.
  std::vector<Entry>
  entries() const;

  /// Whether the user has given a key a value. Asking does not count as reading it.
  bool
  is_given(const Path &path);

  /// The value of a key as a path: as it was typed, and with `~` expanded.
  std::filesystem::path
  path_in(const Path &path);

  /// The titles of the subsections within one that belong to families, in the order of the input.
  std::vector<std::string>
  members_of(const Path &parent) const;

  /// Forget what has been read and chosen since entries() returned @p earlier.
  void
  forget_reading(const std::vector<Entry> &earlier);

  /// Add a member called @p name to every family, so that its keys can be documented.
  void
  show_families(const std::string &name);

  /// One message for each subsection or key that the user gave and nothing has read.
  std::vector<std::string>
  ignored(const std::string &except_family) const;

  const std::string &
  default_of(const Path &path);

  /// Stands for the place of an error that no line of the input causes.
  std::string name = "input";

  /// Every file that has given a value, or that a value names. No result may replace one.
  std::set<std::filesystem::path> files;

  /// Those that a value names, in the order in which they were read.
  std::vector<std::string> data_files;

private:
  friend class Polariton::Section;

  struct Family
  {
    Path parent;
    std::string kind;
    std::function<void(const Section &)> declare;
    std::vector<std::string> members;
  };

  void
  declare(const Path &path, const std::string &default_value, const std::string &description);

  /// Replace a value by the absolute paths that it names, so that parameters.prm runs from
  /// anywhere.
  void
  name_files(const Path &path, const std::vector<std::string> &absolute);

  /// Declare the subsection at the end of @p path if it belongs to a family.
  bool
  join_family(const Path &path, const std::string &origin);

  std::vector<std::string>
  names_within(const Path &parent, bool subsections) const;

  /// The place of an entry or, if the user did not give it, of the nearest subsection around it.
  std::string
  origin_of(const Path &path);

  struct Declarations
  {
    std::deque<Key> keys;
    std::map<std::string, std::size_t> numbers;
    std::set<std::string> sections;
    std::vector<Family> families;
    std::vector<Path> members;
  };

  std::shared_ptr<Declarations> declared = std::make_shared<Declarations>();

  /// By the number of the key. The others have their defaults, and have not been read.
  std::map<std::size_t, Entry> touched;
  std::map<std::string, std::string> section_origins;
};
} // namespace Polariton::internal

#endif
