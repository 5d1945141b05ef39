#include "base/input.h"

#include "base/files.h"
#include "base/text.h"

#include <polariton/exceptions.h>

#include <algorithm>
#include <set>

namespace Polariton::internal
{
namespace
{
Path
first(const Path &path, const std::size_t length)
{
  return {path.begin(), path.begin() + static_cast<std::ptrdiff_t>(length)};
}

Path
parent_of(const Path &path)
{
  return first(path, path.size() - 1);
}

std::string
lookup_key(const Path &path)
{
  std::string key;
  for (const std::string &name : path)
    key += folded(name) + '\n';
  return key;
}
} // namespace

Section
Input::root()
{
  return {*this, {}};
}

void
Input::declare(const Path &path, const std::string &default_value, const std::string &description)
{
  if (!entry_numbers.emplace(lookup_key(path), declared.size()).second)
    throw std::logic_error(join(path, "/") + " is declared twice");
  declared.push_back({path, default_value, description, default_value, "", "", "", false, ""});
  for (std::size_t length = 1; length < path.size(); ++length)
    section_origins.emplace(lookup_key(first(path, length)), "");
}

const std::string &
Input::default_of(const Path &path)
{
  return entry(path).default_value;
}

bool
Input::join_family(const Path &path, const std::string &origin)
{
  const std::string title = join(words(path.back()), " ");
  for (Family &family : families)
    if (lookup_key(family.parent) == lookup_key(parent_of(path)) &&
        folded(title).rfind(folded(family.kind) + " ", 0) == 0)
      {
        const std::string member = title.substr(family.kind.size() + 1);
        if (member.size() > 64 || family.members.size() == 1000)
          throw InputError(origin + ": the limit is 1000 such subsections, each with a name of "
                                    "at most 64 bytes.");
        family.members.push_back(member);
        members.push_back(family.parent);
        members.back().push_back(family.kind + " " + member);
        family.declare(Section(*this, family.parent).subsection(family.kind + " " + member));
        return true;
      }
  return false;
}

void
Input::show_families(const std::string &name)
{
  for (const Family &family : families)
    family.declare(Section(*this, family.parent).subsection(family.kind + " " + name));
}

std::vector<std::string>
Input::names_within(const Path &parent, const bool subsections) const
{
  std::set<std::string> names;
  for (const Entry &entry : declared)
    if (entry.path.size() > parent.size() &&
        (entry.path.size() > parent.size() + 1) == subsections &&
        lookup_key(first(entry.path, parent.size())) == lookup_key(parent))
      names.insert(entry.path[parent.size()]);
  for (const Family &family : families)
    if (subsections && lookup_key(family.parent) == lookup_key(parent))
      names.insert(family.kind + " NAME");
  return {names.begin(), names.end()};
}

void
Input::apply(const Setting &setting)
{
  for (std::size_t length = 1; length < setting.path.size(); ++length)
    {
      const Path section = first(setting.path, length);
      if (section_origins.count(lookup_key(section)) == 0 && !join_family(section, setting.origin))
        throw InputError(setting.origin + ": there is no subsection " + in_quotes(section.back()) +
                         " here. " +
                         suggest(section.back(), names_within(parent_of(section), true)));
      if (std::string &origin = section_origins[lookup_key(section)]; origin.empty())
        origin = setting.origin;
    }

  const std::string &key = setting.path.back();
  if (key.empty())
    return;
  if (entry_numbers.count(lookup_key(setting.path)) == 0)
    {
      std::vector<std::string> elsewhere;
      for (const Entry &other : declared)
        if (folded(other.path.back()) == folded(key))
          elsewhere.push_back(join(other.path, "/"));
      const std::string nearby = suggest(key, names_within(parent_of(setting.path), false));
      throw InputError(setting.origin + ": there is no key " + in_quotes(key) + " here. " +
                       (elsewhere.size() != 1  ? nearby
                        : nearby.back() == '?' ? nearby + " Or " + in_quotes(elsewhere[0]) + "?"
                                               : "Did you mean " + in_quotes(elsewhere[0]) + "?"));
    }
  Entry &found = entry(setting.path);
  found.origin = setting.origin;
  found.directory = setting.directory;
  found.typed = setting.typed;
  if (!setting.file.empty())
    files.insert(setting.file);
  set(found, setting.value);
}

const std::vector<Input::Entry> &
Input::entries() const
{
  return declared;
}

Input::Entry &
Input::entry(const Path &path)
{
  const auto found = entry_numbers.find(lookup_key(path));
  if (found == entry_numbers.end())
    throw std::logic_error(join(path, "/") + " is read but was never declared");
  return declared[found->second];
}

std::string
Input::value(const Entry &entry) const
{
  return entry.value;
}

bool
Input::is_given(const Path &path)
{
  return !entry(path).origin.empty() && !value(entry(path)).empty();
}

std::filesystem::path
Input::path_in(const Path &path)
{
  const std::string text = Section(*this, parent_of(path)).text(path.back());
  return as_path(entry(path).typed.empty() ? text : entry(path).typed);
}

std::vector<std::string>
Input::members_of(const Path &parent) const
{
  std::vector<std::string> titles;
  for (const Path &member : members)
    if (lookup_key(parent_of(member)) == lookup_key(parent))
      titles.push_back(member.back());
  return titles;
}

void
Input::forget_reading(const std::vector<Entry> &earlier)
{
  for (std::size_t i = 0; i < earlier.size(); ++i)
    {
      declared[i].was_read = earlier[i].was_read;
      declared[i].choice = earlier[i].choice;
    }
}

void
Input::set(const Entry &entry, const std::string &value)
{
  this->entry(entry.path).value = value;
}

std::string
Input::origin_of(const Path &path)
{
  if (!path.back().empty() && !entry(path).origin.empty())
    return entry(path).origin;
  for (std::size_t length = path.size() - 1; length > 0; --length)
    if (const std::string &origin = section_origins[lookup_key(first(path, length))];
        !origin.empty())
      return origin;
  return name;
}

std::vector<std::string>
Input::ignored(const std::string &except_family) const
{
  std::set<std::string> sections_in_use;
  for (const Entry &entry : declared)
    if (entry.was_read)
      sections_in_use.insert(lookup_key(parent_of(entry.path)));

  std::vector<std::string> messages;
  std::set<std::string> reported;
  for (const Entry &entry : declared)
    if (!entry.was_read && value(entry) != entry.default_value)
      {
        const Path section = parent_of(entry.path);
        if (section.empty() || sections_in_use.count(lookup_key(section)) != 0)
          messages.push_back(entry.origin + ": " + in_quotes(join(entry.path, "/")) +
                             " is ignored: this kind of run does not use it.");
        else if (section[0].rfind(except_family + " ", 0) != 0 &&
                 reported.insert(lookup_key(section)).second)
          messages.push_back(section_origins.at(lookup_key(section)) + ": subsection " +
                             in_quotes(join(section, "/")) +
                             " is ignored: the chosen models do not use it. Check 'Model name'.");
      }
  return messages;
}
} // namespace Polariton::internal
