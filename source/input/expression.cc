#include "input/expression.h"

#include "base/text.h"

#include <deal.II/base/function_parser.h>

#include <iostream>
#include <sstream>

namespace Polariton::internal
{
Expression::Expression(const Section &section,
                       const std::string &key,
                       const std::string &variables,
                       const unsigned int n_components)
  : formulas(split(section.text(key), ';'))
  , section(section)
  , key(key)
  , parser(std::make_shared<dealii::FunctionParser<3>>(n_components))
{
  if (formulas.size() != n_components)
    section.refuse(key,
                   "give " + std::to_string(n_components) + " formulas, separated by semicolons.");
  for (const std::string &formula : formulas)
    {
      // The parser takes the last of several comma-separated results, which hides a decimal comma.
      int depth = 0;
      for (const char c : formula)
        if (depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
            c == ',' && depth == 0)
          section.refuse(key, in_quotes(formula) + " has a comma. Write decimals with a point.");
    }

  // deal.II finds a syntax error on the first use, and prints it before it throws.
  std::ostringstream printed;
  std::streambuf *const error_stream = std::cerr.rdbuf(printed.rdbuf());
  std::string cause;
  try
    {
      parser->initialize(variables, formulas, {{"pi", Units::pi}}, true);
      for (unsigned int c = 0; c < n_components; ++c)
        parser->value({}, c);
    }
  catch (const dealii::ExceptionBase &error)
    {
      std::ostringstream text;
      error.print_info(text);
      cause = join(words(text.str()), " ");
    }
  std::cerr.rdbuf(error_stream);
  if (!cause.empty())
    section.refuse(key, "cannot read the formula: " + cause);
}

bool
Expression::uses(const std::string &variable) const
{
  std::string names = " " + join(formulas, " ") + " ";
  std::replace_if(
    names.begin(), names.end(), [](const unsigned char c) { return std::isalnum(c) == 0; }, ' ');
  return contains(names, " " + variable + " ");
}

bool
Expression::is_zero(const unsigned int component) const
{
  return to_number(formulas[component]) == 0.;
}

double
Expression::operator()(const std::array<double, 3> &coordinates,
                       const double time,
                       const unsigned int component) const
{
  parser->set_time(time);
  const double value = parser->value({coordinates[0], coordinates[1], coordinates[2]}, component);
  if (!std::isfinite(value))
    section.refuse(key, "the formula is not finite where its first variable is " +
                          rounded(coordinates[0]) + ".");
  return value;
}
} // namespace Polariton::internal
