#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "input/input.h"
#include "input/quantities.h"

#include <polariton/exceptions.h>
#include <polariton/section.h>

#include <algorithm>
#include <cmath>

namespace Polariton
{
using namespace internal;

Section::Section(Input &input, std::vector<std::string> path)
  : input(&input)
  , path(std::move(path))
{
}

std::vector<std::string>
Section::path_to(const std::string &key) const
{
  Path result = path;
  result.push_back(key);
  return result;
}

Section
Section::subsection(const std::string &name) const
{
  return {*input, path_to(name)};
}

void
Section::declare(const std::string &key,
                 const std::string &default_value,
                 const std::string &description) const
{
  input->declare(path_to(key), default_value, description);
}

void
Section::declare_family(const std::string &kind,
                        const std::function<void(const Section &)> &declare_member) const
{
  input->declared->families.push_back({path, kind, declare_member, {}});
}

std::vector<std::string>
Section::family(const std::string &kind) const
{
  for (const Input::Family &family : input->declared->families)
    if (family.parent == path && family.kind == kind)
      return family.members;
  return {};
}

bool
Section::has(const std::string &key) const
{
  Input::Entry &entry = input->entry(path_to(key));
  entry.was_read = true;
  return !entry.value.empty();
}

std::string
Section::text(const std::string &key) const
{
  const Input::Entry &entry = input->entry(path_to(key));
  if (!has(key))
    refuse(key, "a value is required. Add 'set " + key + " = ...'. " + entry.key->description);
  return entry.value;
}

unsigned int
Section::match(const std::string &key,
               const std::string &part,
               const std::vector<std::string> &options) const
{
  for (unsigned int i = 0; i < options.size(); ++i)
    if (folded(options[i]) == folded(part))
      return i;
  refuse(key, in_quotes(part) + " is not one of " + join(options, ", ") + ". " +
                (part.size() > 3 ? suggest(part, options) : "Choose one of these."));
}

unsigned int
Section::choice(const std::string &key, const std::vector<std::string> &options) const
{
  return match(key, text(key), options);
}

std::vector<unsigned int>
Section::choices(const std::string &key, const std::vector<std::string> &options) const
{
  std::vector<unsigned int> result;
  for (const std::string &part : split(text(key), ','))
    result.push_back(match(key, part, options));
  return result;
}

bool
Section::flag(const std::string &key) const
{
  return choice(key, {"false", "true", "no", "yes"}) % 2 == 1;
}

long
Section::integer(const std::string &key, const long lowest, const long highest) const
{
  const auto value = to_number(text(key));
  if (!value || *value != std::trunc(*value) || *value < static_cast<double>(lowest) ||
      *value > static_cast<double>(highest))
    refuse(key, in_quotes(text(key)) + " must be a whole number from " + std::to_string(lowest) +
                  " to " + std::to_string(highest) + ".");
  return static_cast<long>(*value);
}

double
Section::parse(const std::string &key, const std::string &part, const Quantity kind) const
{
  const bool dimensionless = is_dimensionless();
  try
    {
      return parse_quantity(part, kind, dimensionless);
    }
  catch (const InputError &error)
    {
      refuse(key, error.what());
    }
}

double
Section::quantity(const std::string &key, const Quantity kind) const
{
  return parse(key, text(key), kind);
}

double
Section::positive(const std::string &key, const Quantity kind) const
{
  const double value = quantity(key, kind);
  if (value <= 0)
    refuse(key, in_quotes(text(key)) + " must be positive.");
  return value;
}

std::vector<double>
Section::list(const std::string &key, const Quantity kind) const
{
  std::vector<double> values;
  if (!has(key))
    return values;
  // With one part to an item, the two separators mean the same.
  std::string parts = text(key);
  std::replace(parts.begin(), parts.end(), ';', ',');
  for (const std::string &part : split(parts, ','))
    {
      if (values.size() == Limits::list_length)
        refuse(key, "more values than the limit of " + std::to_string(Limits::list_length) + ".");
      values.push_back(parse(key, part, kind));
    }
  return values;
}

std::vector<std::vector<double>>
Section::items(const std::string &key, const std::vector<Quantity> &kinds) const
{
  std::vector<std::vector<double>> result;
  if (!has(key))
    return result;
  for (const std::string &item : split(text(key), ';'))
    {
      const std::vector<std::string> parts = split(item, ',');
      if (parts.empty())
        continue;
      if (parts.size() != kinds.size())
        refuse(key, in_quotes(item) + " has " + std::to_string(parts.size()) + " parts where " +
                      std::to_string(kinds.size()) +
                      " are expected. Commas separate parts, semicolons separate items, and "
                      "decimals take a point.");
      if (result.size() == Limits::list_length)
        refuse(key, "more items than the limit of " + std::to_string(Limits::list_length) + ".");
      result.emplace_back();
      for (std::size_t i = 0; i < parts.size(); ++i)
        result.back().push_back(parse(key, parts[i], kinds[i]));
    }
  return result;
}

namespace
{
std::string
locate(const std::filesystem::path &directory, std::string name)
{
  if (std::error_code ignored; !std::filesystem::exists(directory / name, ignored))
    std::replace(name.begin(), name.end(), '\\', '/'); // a path written on Windows
  return std::filesystem::absolute(directory / name).string();
}
} // namespace

std::string
Section::file(const std::string &key) const
{
  std::string absolute = locate(input->entry(path_to(key)).directory, input->path_in(path_to(key)));
  input->name_files(path_to(key), {absolute});
  return absolute;
}

std::vector<std::string>
Section::files(const std::string &key) const
{
  const Input::Entry &entry = input->entry(path_to(key));
  if (std::error_code ignored;
      std::filesystem::exists(locate(entry.directory, input->path_in(entry.key->path)), ignored))
    return {file(key)};
  const std::string list = entry.typed.empty() ? text(key) : entry.typed;
  std::vector<std::string> names = split(list, contains(list, ";") ? ';' : ',');
  for (std::string &name : names)
    name = locate(entry.directory, as_path(name));
  input->name_files(entry.key->path, names);
  return names;
}

bool
Section::is_dimensionless() const
{
  return input->root().choice("Units", {"physical", "dimensionless"}) == 1;
}

std::string
Section::format(const double value, const Quantity kind) const
{
  return format_quantity(value, kind, is_dimensionless());
}

void
Section::note_choice(const std::string &key, const std::string &value) const
{
  input->entry(path_to(key)).choice = value;
}

void
Section::refuse(const std::string &key, const std::string &cause_and_mend) const
{
  throw InputError(input->origin_of(path_to(key)) + ": " +
                   join(key.empty() ? path : path_to(key), "/") + ": " + cause_and_mend);
}
} // namespace Polariton
