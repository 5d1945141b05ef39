#include "simulator/sweep.h"

#include "base/limits.h"
#include "base/text.h"
#include "input/quantities.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// The number of a text in another unit, if it is one quantity of the same kind.
std::optional<double>
number_in(const std::string &unit, const std::string &text)
{
  const auto [number, own_unit] = number_and_unit(text);
  if (!number || contains(own_unit, ","))
    return std::nullopt;
  if (own_unit == unit)
    return number;
  for (const Quantity kind : {Quantity::length, Quantity::time, Quantity::angle,
                              Quantity::wavenumber, Quantity::frequency})
    try
      {
        const double value = parse_quantity(text, kind, false);
        const double one = parse_quantity("1 " + unit, kind, false);
        return kind == Quantity::frequency && is_wavelength("1 " + unit) ? one / value
                                                                         : value / one;
      }
    catch (const InputError &)
      {
        continue;
      }
  return std::nullopt;
}

std::vector<Sweep::Value>
read_list(const Section &section)
{
  for (const char *const key : {"From", "To", "Points"})
    if (section.has(key))
      section.refuse(key,
                     "Values takes the place of From, To and Points. Keep one of the two ways.");
  std::vector<Sweep::Value> values;
  bool are_numbers = true;
  const std::vector<std::string> texts = split(section.text("Values"), ';');
  for (const std::string &text : texts)
    if (!text.empty())
      {
        const std::optional<double> number = number_in(number_and_unit(texts[0]).second, text);
        are_numbers = are_numbers && number;
        values.push_back({number.value_or(0), text});
      }
  if (values.empty() || values.size() > Limits::list_length)
    section.refuse("Values", "give from 1 to " + std::to_string(Limits::list_length) +
                               " values, separated by semicolons.");
  for (std::size_t i = 0; i < values.size() && !are_numbers; ++i)
    values[i].number = static_cast<double>(i);
  return values;
}

std::vector<Sweep::Value>
read_range(const Section &section)
{
  struct Part
  {
    std::string unit;
    double from;
    double to;
  };
  const std::vector<std::string> froms = split(section.text("From"), ',');
  const std::vector<std::string> tos = split(section.text("To"), ',');
  std::vector<Part> parts;
  for (std::size_t i = 0; i < froms.size(); ++i)
    {
      const auto [from, unit] = number_and_unit(froms[i]);
      const std::optional<double> to =
        tos.size() == froms.size() ? number_in(unit, tos[i]) : std::nullopt;
      if (!from || !to)
        section.refuse(from ? "To" : "From",
                       "From and To must each be one number, or as many as a point has, with units "
                       "of one kind. For other values use Values.");
      parts.push_back({unit, *from, *to});
    }
  const auto leader =
    std::find_if(parts.begin(), parts.end(), [](const Part &part) { return part.from != part.to; });
  const long n = section.integer("Points", leader == parts.end() ? 1 : 2, Limits::list_length);

  std::vector<Sweep::Value> values;
  for (long i = 0; i < n; ++i)
    {
      const double share = static_cast<double>(i) / static_cast<double>(std::max(n - 1, 1L));
      const auto number_of = [&](const Part &part) {
        return rounded((1 - share) * part.from + share * part.to, 13);
      };
      std::vector<std::string> texts(parts.size());
      std::transform(parts.begin(), parts.end(), texts.begin(),
                     [&](const Part &part) { return trim(number_of(part) + " " + part.unit); });
      const std::string &text = texts.at(leader == parts.end() ? 0 : leader - parts.begin());
      values.push_back(
        {number_in(parts[0].unit, text).value_or(static_cast<double>(i)), join(texts, ", ")});
    }
  return values;
}

/// Values that print alike get their places too.
std::vector<Sweep::Value>
with_suffixes(std::vector<Sweep::Value> values)
{
  std::map<std::string, int> counts;
  for (Sweep::Value &value : values)
    ++counts[value.suffix = "-at-" + rounded(value.number, 9)];
  for (std::size_t i = 0; i < values.size(); ++i)
    if (counts[values[i].suffix] > 1)
      values[i].suffix += "-" + std::to_string(i);
  return values;
}
} // namespace

void
declare_sweep(const Section &section)
{
  section.declare(
    "Parameter", "",
    "The path of a key of the problem, such as `Source/Plane wave/Angle`. The problem is solved "
    "for each of its values.");
  section.declare("From", "", "The first value, with its unit.");
  section.declare("To", "", "The last value.");
  section.declare("Points", "", "The number of evenly spaced values.");
  section.declare("Values", "",
                  "In place of From, To and Points: values of any kind, separated by semicolons.");
}

std::optional<Sweep>
read_sweep(Input &input)
{
  const Section section = input.root().subsection("Sweep");
  for (const char *const key : {"From", "To", "Points", "Values"})
    if (input.is_given({"Sweep", key}) && !section.has("Parameter"))
      section.refuse("Parameter", "name the key to sweep, such as 'Source/Plane wave/Angle'.");
  if (!section.has("Parameter"))
    return std::nullopt;

  const Path path = split(section.text("Parameter"), '/');
  if (path.back().empty() ||
      contains("|sweep|checkpoint|output directory|plots|additional shared libraries|",
               "|" + folded(path[0]) + "|") ||
      folded(join(path, "/")) == "scheme/method")
    section.refuse("Parameter", "name a key that describes the problem, as SUBSECTION/KEY.");
  return Sweep{section, path,
               with_suffixes(section.has("Values") ? read_list(section) : read_range(section))};
}

void
Sweep::apply(const std::size_t number, Input &input) const
{
  const Input::Entry own = input.entry({"Sweep", "Parameter"});
  input.apply({path, values[number].text,
               own.origin + ": Sweep, at " + in_quotes(values[number].text), own.directory});
}

void
Sweep::require_effect(Input &input) const
{
  for (const Input::Entry &entry : input.entries())
    if (folded(join(entry.key->path, "/")) == folded(join(path, "/")) && !entry.was_read)
      section.refuse("Parameter", "this problem does not use " + in_quotes(join(path, "/")) +
                                    ", so every solve would be the same.");
}

void
Sweep::append(const std::size_t number, const Results &one, Results &all) const
{
  for (const auto &[name, table] : one.tables)
    {
      const TableKind &kind = TableKind::of(name);
      if (kind.has(TableKind::is_picture))
        all.tables[name + values[number].suffix] = table;
      else if (!kind.has(TableKind::is_in_time) && !kind.has(TableKind::is_internal))
        {
          // The spectrum and its twins lend the sweep's own name.
          const std::string &first = Tables::spectrum;
          Table &whole = all.tables["sweep" + (boost::starts_with(name + "-", first + "-")
                                                 ? name.substr(first.size())
                                                 : "-" + name)];
          if (whole.columns.empty())
            {
              whole.columns = table.columns;
              whole.columns.insert(whole.columns.begin(), "value");
            }
          for (std::size_t i = 0; i < table.rows.size(); ++i)
            {
              Row row = table.row(i);
              row.insert(row.begin(), {"value", values[number].number});
              whole.add(row);
            }
        }
    }
  all.summary.merge(one.summary);
}
} // namespace Polariton::internal
