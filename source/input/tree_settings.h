#ifndef polariton_input_tree_settings_h
#define polariton_input_tree_settings_h

#include "input/settings.h"

namespace Polariton::internal
{
/// Whether the name of a file ends in `.json` or `.xml`.
bool
holds_tree(const std::filesystem::path &file);

/**
 * The statements of a JSON or XML text, as dealii::ParameterHandler writes them. In the short form
 * an entry is its value. The long form lists every entry with its default, so there an entry that
 * has its default counts as not given.
 */
std::vector<Setting>
parse_tree_settings(const std::string &text, const std::filesystem::path &file);
} // namespace Polariton::internal

#endif
