#include "input/quantities.h"

#include "base/text.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/erase.hpp>

#include <charconv>
#include <cmath>

namespace Polariton::internal
{
namespace
{
struct Unit
{
  std::string name;
  double size;
};

/// Lengths and times are in ascending order.
std::vector<Unit>
units_of(const Quantity kind)
{
  using namespace Units;
  switch (kind)
    {
      case Quantity::length:
        return {{"nm", nm}, {"µm", um}, {"um", um}, {"mm", 1e6}, {"cm", 1e7}, {"m", m}};
      case Quantity::time:
        return {{"fs", fs}, {"ps", 1e3 * fs}, {"ns", 1e6 * fs}, {"us", 1e9 * fs}, {"s", s}};
      case Quantity::frequency:
        return {{"eV", eV},        {"meV", 1e-3 * eV}, {"Hz", Hz},       {"kHz", 1e3 * Hz},
                {"MHz", 1e6 * Hz}, {"GHz", 1e9 * Hz},  {"THz", THz},     {"PHz", 1e3 * THz},
                {"rad/s", 1 / s},  {"1/s", 1 / s},     {"1/fs", 1 / fs}, {"1/cm", 2 * pi / 1e7}};
      case Quantity::angle:
        return {{"deg", deg}, {"°", deg}, {"rad", 1}};
      case Quantity::wavenumber:
        return {{"rad/nm", 1}, {"rad/um", 1 / um}, {"rad/µm", 1 / um}, {"rad/m", 1 / m}};
      case Quantity::conductivity:
        return {{"S/m", S_per_m}};
      default:
        return {};
    }
}

/// Other spellings, and units that are read but never written.
std::vector<Unit>
synonyms_of(const Quantity kind)
{
  const double inverse_cm = 2 * Units::pi / 1e7;
  if (kind == Quantity::length)
    return {{"\u00C5", 0.1}, {"\u212B", 0.1}, {"angstrom", 0.1}};
  if (kind == Quantity::frequency)
    return {{"cm-1", inverse_cm},     {"cm^-1", inverse_cm}, {"cm⁻¹", inverse_cm},
            {"keV", 1e3 * Units::eV}, {"/cm", inverse_cm},   {"cm^{-1}", inverse_cm},
            {"cm^(-1)", inverse_cm}};
  return {};
}

std::optional<double>
size_of(const std::string &name, const Quantity kind)
{
  // Letter case is forgiven unless it spells a different SI unit.
  for (const char *other : {"MeV", "mHz", "pHz", "Mm", "Ps"})
    if (name == other)
      return std::nullopt;
  for (const std::vector<Unit> &units : {units_of(kind), synonyms_of(kind)})
    for (const Unit &unit : units)
      if (folded(unit.name) == folded(name))
        return unit.size;
  return std::nullopt;
}

std::string
fitting_units(const Quantity kind)
{
  std::vector<std::string> names;
  for (const Unit &unit : units_of(kind))
    names.push_back(unit.name);
  return "Use one of " + join(names, ", ") +
         (kind == Quantity::frequency ? ", or a vacuum wavelength in nm, um, mm, cm or m." : ".");
}

double
convert(const std::string &text, const Quantity kind, const bool dimensionless)
{
  const auto [number, unit] = number_and_unit(text);
  if (!number)
    throw InputError(in_quotes(text) + " does not start with a finite number.");
  if (contains(unit, ";") || (contains(unit, ",") && (unit[0] != ',' || contains(text, ", "))))
    throw InputError(in_quotes(text) + " is a list where one value is expected. To solve for each "
                                       "of several values, use subsection Sweep.");
  if (!unit.empty() && unit[0] == ',')
    throw InputError(in_quotes(text) + " has a comma where one value is expected. Write decimals "
                                       "with a point.");

  if (kind == Quantity::number || (dimensionless && (kind != Quantity::angle || unit.empty())))
    {
      if (!unit.empty())
        throw InputError(in_quotes(text) + " must be a bare number" +
                         (kind == Quantity::number ? "." : ", since Units = dimensionless."));
      return *number;
    }

  if (const auto size = size_of(unit, kind))
    return *number * *size;
  if (kind == Quantity::frequency && is_wavelength(text))
    {
      if (*number <= 0)
        throw InputError("the wavelength " + in_quotes(text) + " must be positive.");
      return 2 * Units::pi / (*number * *size_of(unit, Quantity::length));
    }
  throw InputError(in_quotes(text) + (unit.empty() ? " needs a unit. " : " has the wrong unit. ") +
                   fitting_units(kind));
}
} // namespace

std::pair<std::optional<double>, std::string>
number_and_unit(const std::string &text)
{
  const char *const begin = text.data() + (!text.empty() && text[0] == '+' ? 1 : 0);
  double ignored = 0;
  const auto length = std::from_chars(begin, text.data() + text.size(), ignored).ptr - text.data();
  return {to_number(text.substr(0, length)), boost::erase_all_copy(trim(text.substr(length)), " ")};
}

double
parse_quantity(const std::string &text, const Quantity kind, const bool dimensionless)
{
  const double value = convert(trim(text), kind, dimensionless);
  // Products of a few such values must neither overflow nor vanish.
  if (value != 0 && !(std::abs(value) > 1e-40 && std::abs(value) < 1e40))
    throw InputError(in_quotes(text) + " is too large or too small to compute with.");
  return value;
}

bool
is_wavelength(const std::string &text)
{
  return size_of(number_and_unit(trim(text)).second, Quantity::length).has_value();
}

std::string
format_quantity(const double value, const Quantity kind, const bool dimensionless, const int digits)
{
  if (dimensionless || kind == Quantity::number)
    return rounded(value, digits);
  if (kind == Quantity::frequency)
    return format_quantity(2 * Units::pi / value, Quantity::length, false, digits);

  Unit best = units_of(kind).front();
  if (kind == Quantity::length || kind == Quantity::time)
    for (const Unit &unit : units_of(kind))
      if (std::abs(value) >= (unit.size == Units::um ? 10 : 0.1) * unit.size && unit.name != "cm")
        best = unit;
  return rounded(value / best.size, digits) + " " + best.name;
}
} // namespace Polariton::internal
