#include "input/tree_settings.h"

#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"

#include <polariton/exceptions.h>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS // or the JSON parser prints a note
#include <boost/property_tree/json_parser.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include <set>
#include <sstream>

namespace Polariton::internal
{
namespace
{
namespace fs = std::filesystem;
namespace pt = boost::property_tree;

bool
is_json(const fs::path &file)
{
  return folded(file.extension().string()) == ".json";
}

/// Boost's parsers recurse, and would overflow the stack. This only has to tell a deep text.
bool
nests_too_deep(const std::string &text, const bool json)
{
  const long limit = 1000;
  long depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size() && depth <= limit; ++i)
    if (!json)
      depth += text.compare(i, 2, "</") == 0 || text.compare(i, 2, "/>") == 0 ? -1
               : text[i] == '<'                                               ? 1
                                                                              : 0;
    else if (text[i] == '\\')
      ++i;
    else if (text[i] == '"')
      quoted = !quoted;
    else if (!quoted)
      depth += text[i] == '{' || text[i] == '[' ? 1 : text[i] == '}' || text[i] == ']' ? -1 : 0;
  return depth > limit;
}

/// deal.II writes all but letters and digits as `_` and two hexadecimal digits.
std::string
demangled(const std::string &name)
{
  if (contains(name, " "))
    return name;
  std::string result;
  for (std::size_t i = 0; i < name.size(); ++i)
    if (const std::string digits = name.substr(i + 1, 2);
        name[i] == '_' && digits.size() == 2 &&
        digits.find_first_not_of("0123456789abcdef") == std::string::npos)
      {
        result += static_cast<char>(std::stoi(digits, nullptr, 16));
        i += 2;
      }
    else
      result += name[i];
  return result;
}

void
collect(const pt::ptree &tree,
        const Path &section,
        const fs::path &file,
        std::vector<Setting> &settings)
{
  const fs::path absolute = fs::absolute(file).lexically_normal();
  const auto refuse = [&](const Path &path, const std::string &cause) {
    throw InputError(file.string() + ": " + in_quotes(join(path, "/")) + " " + cause);
  };
  std::set<std::string> names;
  for (const auto &[name, node] : tree)
    {
      if (name.empty())
        refuse(section, "is an array. Write a list as one string, with commas.");
      if (name == "<xmlattr>")
        continue;
      Path path = section;
      path.push_back(join(words(demangled(name)), " "));
      if (!names.insert(folded(path.back())).second)
        refuse(path, "is repeated. Remove one of the two.");
      if (path.size() > Limits::nesting || settings.size() == Limits::settings)
        refuse(path, "is beyond the limits on nesting and on the number of statements.");

      const auto value = node.get_optional<std::string>("value");
      if (!value && !node.empty())
        collect(node, path, file, settings);
      else if (!value || value != node.get_optional<std::string>("default_value"))
        {
          const std::string typed = value.value_or(node.data());
          settings.push_back(
            {path, trim(plain(typed)), file.string(), absolute.parent_path(), typed, absolute});
        }
    }
}
} // namespace

bool
holds_tree(const fs::path &file)
{
  return is_json(file) || folded(file.extension().string()) == ".xml";
}

std::vector<Setting>
parse_tree_settings(const std::string &text, const fs::path &file)
{
  if (nests_too_deep(text, is_json(file)))
    throw InputError(file.string() + ": this nests too deep to be an input.");
  pt::ptree tree;
  try
    {
      std::istringstream stream(text);
      if (is_json(file))
        pt::read_json(stream, tree);
      else
        pt::read_xml(stream, tree, pt::xml_parser::no_comments);
    }
  catch (const pt::file_parser_error &error)
    {
      throw InputError(file.string() + ":" + std::to_string(error.line()) + ": this is not " +
                       (is_json(file) ? "JSON: " : "XML: ") + error.message() + ".");
    }

  const pt::ptree *root = &tree;
  for (const char *const wrapper : {"ParameterHandler", "Polariton"})
    if (root->size() == 1 && root->front().first == wrapper)
      root = &root->front().second;
  std::vector<Setting> settings;
  collect(*root, {}, file, settings);
  return settings;
}
} // namespace Polariton::internal
