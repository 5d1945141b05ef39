#ifndef polariton_input_expression_h
#define polariton_input_expression_h

#include <polariton/section.h>

#include <array>
#include <memory>

namespace dealii
{
template <int dim>
class FunctionParser;
}

namespace Polariton::internal
{
/// A formula from the input in up to three variables and the time, evaluated by deal.II's parser.
class Expression
{
public:
  /**
   * The value of @p key must have @p n_components formulas, separated by semicolons. @p variables
   * names three coordinates and then the time, separated by commas.
   */
  Expression(const Section &section,
             const std::string &key,
             const std::string &variables,
             unsigned int n_components);

  /// Throws an InputError if the value is not finite.
  double
  operator()(const std::array<double, 3> &coordinates, double time, unsigned int component) const;

  bool
  uses(const std::string &variable) const;

  /// Whether a formula is written as a plain zero.
  bool
  is_zero(unsigned int component) const;

private:
  std::vector<std::string> formulas;
  Section section;
  std::string key;
  std::shared_ptr<dealii::FunctionParser<3>> parser;
};
} // namespace Polariton::internal

#endif
