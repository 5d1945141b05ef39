#include "input/input.h"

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
  if (!declared->numbers.emplace(lookup_key(path), declared->keys.size()).second)
    throw std::logic_error(join(path, "/") + " is declared twice");
  declared->keys.push_back({path, default_value, description});
  for (std::size_t length = 1; length < path.size(); ++length)
    declared->sections.insert(lookup_key(first(path, length)));
}

const std::string &
Input::default_of(const Path &path)
{
  return entry(path).key->default_value;
}

bool
Input::join_family(const Path &path, const std::string &origin)
{
  const std::string title = join(words(path.back()), " ");
  for (Family &family : declared->families)
    if (lookup_key(family.parent) == lookup_key(parent_of(path)) &&
        folded(title).rfind(folded(family.kind) + " ", 0) == 0)
      {
        const std::string member = title.substr(family.kind.size() + 1);
        if (member.size() > 64 || family.members.size() == 1000)
          throw InputError(origin + ": the limit is 1000 such subsections, each with a name of "
                                    "at most 64 bytes.");
        family.members.push_back(member);
        declared->members.emplace_back(family.parent).push_back(family.kind + " " + member);
        family.declare(Section(*this, family.parent).subsection(family.kind + " " + member));
        return true;
      }
  return false;
}

void
Input::show_families(const std::string &name)
{
  for (const Family &family : declared->families)
    family.declare(Section(*this, family.parent).subsection(family.kind + " " + name));
}

std::vector<std::string>
Input::names_within(const Path &parent, const bool subsections) const
{
  std::set<std::string> names;
  for (const Key &key : declared->keys)
    if (key.path.size() > parent.size() && (key.path.size() > parent.size() + 1) == subsections &&
        lookup_key(first(key.path, parent.size())) == lookup_key(parent))
      names.insert(key.path[parent.size()]);
  for (const Family &family : declared->families)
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
      if (declared->sections.count(lookup_key(section)) == 0 &&
          !join_family(section, setting.origin))
        throw InputError(setting.origin + ": there is no subsection " + in_quotes(section.back()) +
                         " here. " +
                         suggest(section.back(), names_within(parent_of(section), true)));
      if (std::string &origin = section_origins[lookup_key(section)]; origin.empty())
        origin = setting.origin;
    }

  const std::string &key = setting.path.back();
  if (key.empty())
    return;
  if (declared->numbers.count(lookup_key(setting.path)) == 0)
    {
      std::vector<std::string> elsewhere;
      for (const Key &other : declared->keys)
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
  found.value = setting.value;
}

std::vector<Input::Entry>
Input::entries() const
{
  std::vector<Entry> all;
  for (const Key &key : declared->keys)
    all.push_back({&key, key.default_value});
  for (const auto &[number, entry] : touched)
    all[number] = entry;
  return all;
}

Input::Entry &
Input::entry(const Path &path)
{
  const auto found = declared->numbers.find(lookup_key(path));
  if (found == declared->numbers.end())
    throw std::logic_error(join(path, "/") + " is read but was never declared");
  const Key &key = declared->keys[found->second];
  const auto own = touched.find(found->second);
  return own != touched.end() ? own->second : touched[found->second] = {&key, key.default_value};
}

bool
Input::is_given(const Path &path)
{
  return !entry(path).origin.empty() && !entry(path).value.empty();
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
  for (const Path &member : declared->members)
    if (lookup_key(parent_of(member)) == lookup_key(parent))
      titles.push_back(member.back());
  return titles;
}

void
Input::forget_reading(const std::vector<Entry> &earlier)
{
  for (auto &[number, entry] : touched)
    if (number < earlier.size())
      {
        entry.was_read = earlier[number].was_read;
        entry.choice = earlier[number].choice;
      }
}

void
Input::name_files(const Path &path, const std::vector<std::string> &absolute)
{
  entry(path).value = entry(path).typed = join(absolute, "; ");
  files.insert(absolute.begin(), absolute.end());
  data_files.insert(data_files.end(), absolute.begin(), absolute.end());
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
  for (const auto &[number, entry] : touched)
    if (entry.was_read)
      sections_in_use.insert(lookup_key(parent_of(entry.key->path)));

  std::vector<std::string> messages;
  std::set<std::string> reported;
  for (const auto &[number, entry] : touched)
    if (!entry.was_read && entry.value != entry.key->default_value)
      {
        const Path section = parent_of(entry.key->path);
        if (section.empty() || sections_in_use.count(lookup_key(section)) != 0)
          messages.push_back(entry.origin + ": " + in_quotes(join(entry.key->path, "/")) +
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
