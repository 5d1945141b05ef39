#include "input/settings.h"

#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <map>

namespace Polariton::internal
{
namespace
{
namespace fs = std::filesystem;

/// The line up to its comment; `\#` is a literal hash.
std::string
without_comment(const std::string &line)
{
  std::string result;
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i)
    result += line.compare(i, 2, "\\#") == 0 ? line[++i] : line[i];
  return trim(result);
}

std::string
without_quotes(const std::string &text)
{
  const bool enclosed = text.size() >= 2 && text[0] == '"' && text.find('"', 1) == text.size() - 1;
  return enclosed ? trim(text.substr(1, text.size() - 2)) : text;
}

class Reader
{
public:
  void
  read(const std::string &text, const fs::path &file);

  std::vector<Setting> settings;

private:
  void
  add(const std::string &key, const std::string &value, const std::string &origin);

  void
  include(const fs::path &file, const std::string &origin);

  Path open_sections;
  std::vector<fs::path> open_files;
  std::size_t n_includes = 0;
};

void
Reader::read(const std::string &text, const fs::path &file)
{
  open_files.push_back(fs::absolute(file).lexically_normal());
  std::vector<std::string> opened_at;
  std::map<std::string, std::size_t> first_set_in;

  const std::vector<std::string> lines = split(text, '\n');
  for (std::size_t next = 0; next < lines.size();)
    {
      const std::size_t number = next + 1;
      std::string typed = without_comment(lines[next++]);
      while (boost::ends_with(trim(plain(typed)), "\\") && next < lines.size())
        {
          typed.resize(typed.rfind('\\'));
          typed += without_comment(lines[next++]);
        }
      const std::string line = trim(plain(typed));
      if (line.empty())
        continue;

      const std::string origin = file.string() + ":" + std::to_string(number);
      const auto refuse = [&](const std::string &cause) {
        throw InputError(origin + ": " + cause);
      };
      const std::size_t gap = std::min(line.find_first_of(" \t"), line.size());
      const std::string keyword = folded(line.substr(0, gap));
      const std::string rest = trim(line.substr(gap));

      if (keyword == "set")
        {
          const std::size_t equals = rest.find('=');
          if (equals == std::string::npos || equals == 0)
            refuse(in_quotes(line) + " is incomplete. Write 'set KEY = VALUE'.");
          const std::string key = trim(rest.substr(0, equals));
          const auto [first, is_new] =
            first_set_in.emplace(folded(join(open_sections, "/") + "/" + key), number);
          if (!is_new)
            refuse(in_quotes(key) + " is repeated: line " + std::to_string(first->second) +
                   " sets it too. Remove one of the two.");
          add(key, without_quotes(trim(rest.substr(equals + 1))), origin);
          settings.back().typed = typed.substr(typed.find('=') + 1);
        }
      else if (keyword == "subsection" && !rest.empty())
        {
          if (open_sections.size() == Limits::nesting)
            refuse("subsections nest deeper than the limit of " + std::to_string(Limits::nesting) +
                   ". Is an 'end' missing?");
          open_sections.push_back(join(words(rest), " "));
          opened_at.push_back(origin);
          add("", "", origin);
        }
      else if (keyword == "end" && rest.empty())
        {
          if (opened_at.empty())
            refuse("this 'end' closes no subsection. Remove it.");
          open_sections.pop_back();
          opened_at.pop_back();
        }
      else if (keyword == "include" && !rest.empty())
        include(file.parent_path() / as_path(typed.substr(typed.find_first_of("eE") + 1)), origin);
      else
        refuse("cannot read " + in_quotes(line) +
               ". A line is 'set KEY = VALUE', 'subsection NAME', 'end', 'include FILE' or a "
               "comment after '#'.");
    }

  if (!opened_at.empty())
    throw InputError(opened_at.back() + ": subsection " + in_quotes(open_sections.back()) +
                     " is never closed. Add an 'end'.");
  open_files.pop_back();
}

void
Reader::add(const std::string &key, const std::string &value, const std::string &origin)
{
  if (settings.size() == Limits::settings)
    throw InputError(origin + ": more statements than the limit of " +
                     std::to_string(Limits::settings) + ".");
  settings.push_back(
    {open_sections, value, origin, open_files.back().parent_path(), "", open_files.back()});
  settings.back().path.push_back(key);
}

void
Reader::include(const fs::path &file, const std::string &origin)
{
  std::error_code ignored;
  const auto is_same = [&](const fs::path &open) { return fs::equivalent(open, file, ignored); };
  if (std::any_of(open_files.begin(), open_files.end(), is_same))
    throw InputError(origin + ": the includes form a loop, since " + file.string() +
                     " is already being read. Remove this line.");
  if (open_files.size() == Limits::nesting || ++n_includes > Limits::included_files)
    throw InputError(origin + ": includes exceed the limit of " + std::to_string(Limits::nesting) +
                     " levels or " + std::to_string(Limits::included_files) + " files.");
  std::string text;
  try
    {
      text = read_text(file);
    }
  catch (const InputError &error)
    {
      throw InputError(origin + ": " + error.what());
    }
  read(text, file);
}
} // namespace

std::vector<Setting>
parse_settings(const std::string &text, const std::filesystem::path &file)
{
  Reader reader;
  reader.read(text, file);
  return reader.settings;
}
} // namespace Polariton::internal
