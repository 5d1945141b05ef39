#include "material/table_header.h"

#include "base/text.h"
#include "input/quantities.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

namespace Polariton::internal
{
namespace
{
std::string
without(std::string text, const std::vector<std::string> &parts)
{
  for (const std::string &part : parts)
    boost::erase_all(text, part);
  return text;
}

bool
is_one_of(const std::string &name, const std::string &names)
{
  return !name.empty() && contains(" " + names + " ", " " + name + " ");
}

/// The unit of a wavelength or a frequency that is all of the text, or an empty string.
std::string
unit_from(const std::string &text)
{
  std::string unit = without(text, {" ", "(", ")", "[", "]"});
  const std::string name = folded(unit);
  if (boost::starts_with(name, "microm") || boost::starts_with(name, "micron"))
    return "um";
  if (boost::starts_with(name, "nanomet"))
    return "nm";
  if (boost::starts_with(name, "angstr") || name == "ang")
    return "angstrom";
  if (unit.empty() || (std::isdigit(unit[0]) != 0 && !boost::starts_with(unit, "1/")))
    return "";
  try
    {
      parse_quantity("1 " + unit, Quantity::frequency, false);
      return unit;
    }
  catch (const InputError &)
    {
      return "";
    }
}

/// The length L of a unit 1/L, or an empty string.
std::string
inverse_length_from(const std::string &text)
{
  const std::string unit = without(text, {" ", "(", ")", "[", "]", "{", "}", "^"});
  for (const char *const length : {"nm", "um", "µm", "mm", "cm", "m"})
    if (const std::string l = length;
        is_one_of(folded(unit), "1/" + l + " /" + l + " " + l + "-1 " + l + "⁻¹ per" + l))
      return length;
  return "";
}

/// The form in which the names of columns are compared.
std::string
bare(const std::string &text)
{
  std::string name = folded(text);
  for (const auto &[from, to] : {std::pair("\"", "''"),
                                 {"\u2033", "''"},
                                 {"\u2032", "'"},
                                 {"\u2019", "'"},
                                 {"epsilon", "eps"},
                                 {"ε", "eps"},
                                 {"ϵ", "eps"},
                                 {"permittivity", "eps"},
                                 {"δ", "delta"},
                                 {"α", "alpha"},
                                 {"β", "beta"},
                                 {"₁", "1"},
                                 {"₂", "2"},
                                 {"imaginary", "im"},
                                 {"imag", "im"},
                                 {"real", "re"},
                                 {"coefficient", "coeff"}})
    boost::replace_all(name, from, to);
  return without(name, {" ", "_", "(", ")", "[", "]", "<", ">", ",", ".", "-", "/"});
}

Role
constant_named(const std::string &name)
{
  if (is_one_of(name, "n n' index refractiveindex refractiveindexn ren nre reindex"))
    return Role::index;
  if (is_one_of(name, "delta decrement 1n"))
    return Role::index_decrement;
  if (is_one_of(name,
                "k κ n'' beta kappa extinction extinctioncoeff extinctioncoeffk imn nim imindex"))
    return Role::extinction;
  if (is_one_of(name, "eps eps1 e1 eps' e' epsr epsr' epsre reeps er er' dk"))
    return Role::real_epsilon;
  if (is_one_of(name, "eps2 e2 eps'' e'' epsi epsr'' epsim imeps er''"))
    return Role::imaginary_epsilon;
  if (is_one_of(name, "tandelta tand losstangent losstan df dissipationfactor"))
    return Role::loss_tangent;
  return Role::other;
}

bool
names_abscissa(const std::string &name)
{
  for (const char *const word : {"wavel", "lambda", "energy", "freq", "wavenumber"})
    if (contains(name, word))
      return true;
  return is_one_of(name, "wl λ e f omega ω w nu ν");
}
} // namespace

Heading::Heading(const std::string &text)
  : text(text)
  , role(constant_named(bare(text)))
  , is_doubtful(bare(text) == "index")
{
  // The unit is the longest end of the text that is one.
  for (std::size_t cut = 0; cut < text.size() && role == Role::other; ++cut)
    {
      if (cut > 0 && !contains(" ([_/,", {text[cut - 1]}) && text[cut] != '/')
        continue;
      const std::string name = bare(text.substr(0, cut));
      const std::string rest = text.substr(cut);
      const bool is_angstrom = names_abscissa(name) && without(rest, {"(", ")", "[", "]"}) == "A";
      if (is_one_of(name, "a alpha absorption absorptioncoeff absorptioncoeffalpha abscoeff") &&
          !(unit = inverse_length_from(rest)).empty())
        role = Role::absorption_coefficient;
      else if (text[cut] == '/' && cut > 0 && !contains("([", {text[cut - 1]}))
        continue; // in `Wavelength/cm` the slash only sets the unit off
      else if (!(unit = is_angstrom ? "angstrom" : unit_from(rest)).empty())
        {
          if (name == "absorptiondepth" || name == "absorptionlength")
            role = is_wavelength("1 " + unit) ? Role::absorption_depth : Role::other;
          else if (constant_named(name) == Role::other && !contains(name, "alpha"))
            role = Role::abscissa;
          // A wavenumber in `cm` has lost its exponent.
          if (contains(name, "wavenumber") && is_wavelength("1 " + unit))
            unit.clear();
          is_doubtful = !name.empty() && !names_abscissa(name);
          return;
        }
    }
  if (role == Role::other && names_abscissa(bare(text)) && words(text).size() <= 3)
    role = Role::abscissa;
}

std::optional<std::vector<Heading>>
header_from(const std::vector<std::string> &cells, const bool between_blanks)
{
  std::vector<Heading> headings;
  for (const std::string &cell : cells)
    {
      // A unit belongs to the name before it, and so does the second half of `tan delta`.
      const Heading joined((headings.empty() ? "" : headings.back().text + " ") + cell);
      const bool completes = !headings.empty() && headings.back().unit.empty() &&
                             !joined.unit.empty() &&
                             (between_blanks ? joined.role != Role::other && !joined.is_doubtful
                                             : headings.back().role == Role::abscissa) &&
                             (!unit_from(cell).empty() || !inverse_length_from(cell).empty());
      const bool is_second_half = between_blanks && !headings.empty() &&
                                  headings.back().role == Role::other &&
                                  constant_named(bare(joined.text)) != Role::other;
      if (completes || is_second_half)
        headings.back() = joined;
      else
        headings.emplace_back(cell);
    }

  // Beside n or Ψ, a `Delta` is an ellipsometer's angle. Beside k, a `beta` is something else.
  const auto has = [&](const std::string &name) {
    return std::any_of(headings.begin(), headings.end(),
                       [&](const Heading &heading) { return bare(heading.text) == name; });
  };
  const bool has_index = std::any_of(headings.begin(), headings.end(), [](const Heading &heading) {
    return heading.role == Role::index || heading.role == Role::real_epsilon;
  });
  const bool has_other_loss = has("k") || has("eps2") || has("e2");
  for (Heading &heading : headings)
    if ((heading.role == Role::index_decrement &&
         (has_index || has("psi") || has("ψ") || has("Ψ"))) ||
        (bare(heading.text) == "beta" && has_other_loss))
      heading.role = Role::other;

  // A doubtful name yields to a clear one.
  const auto count = [&](const auto &holds) {
    return std::count_if(headings.begin(), headings.end(), holds);
  };
  for (Heading &heading : headings)
    if (heading.is_doubtful && count([&](const Heading &other) {
                                 return !other.is_doubtful && (other.role == heading.role ||
                                                               (heading.role == Role::index &&
                                                                other.role == Role::real_epsilon));
                               }) > 0)
      heading.role = Role::other;

  if (count([](const Heading &heading) { return heading.role == Role::abscissa; }) == 0 ||
      count([](const Heading &heading) { return heading.role < Role::abscissa; }) == 0)
    return std::nullopt;
  return headings;
}
} // namespace Polariton::internal
