#ifndef polariton_input_settings_h
#define polariton_input_settings_h

#include <filesystem>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// The names of nested subsections, followed by that of a key.
using Path = std::vector<std::string>;

/// One `set` statement. A later one replaces an earlier one with the same path.
struct Setting
{
  /// An empty key stands for the opening of a subsection.
  Path path;
  std::string value;

  /// File and line, for messages.
  std::string origin;

  /// What a file name in the value is relative to.
  std::filesystem::path directory;

  /// The value before plain() was applied, which a path needs. Empty if it is the same.
  std::string typed = {};

  /// The file that holds the statement, if any.
  std::filesystem::path file = {};
};

/**
 * The statements of a text in deal.II's .prm syntax, with includes resolved against the including
 * file. This pass knows no keys. It exists because dealii::ParameterHandler cannot tell where a
 * value came from, takes the last of two equal keys silently, and crashes on a loop of includes.
 */
std::vector<Setting>
parse_settings(const std::string &text, const std::filesystem::path &file);
} // namespace Polariton::internal

#endif
