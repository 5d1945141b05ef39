#ifndef polariton_differences_grid_form_h
#define polariton_differences_grid_form_h

#include "differences/grid/box.h"

#include <tuple>
#include <vector>

namespace Polariton::internal
{
/// The arrays that a patch has for each component. The convolution states follow the load.
namespace Field
{
inline constexpr int current = 0;
inline constexpr int previous = 1;
inline constexpr int load = 2;

/// Arrays that postprocessors ask for.
constexpr int
auxiliary(const int number)
{
  return -1 - number;
}
} // namespace Field

/// One value of the solution. Its node may be a ghost, or lie beyond a periodic end or a mirror.
struct Variable
{
  unsigned int patch;
  int field;
  unsigned int component;
  Index node;
};

/// A weighted sum of variables.
struct Form
{
  Form() = default;

  Form(const Variable &variable) // NOLINT(*-explicit-*): a variable is a form
    : terms{{variable, 1.}}
  {
  }

  void
  add(const double factor, const Form &other)
  {
    if (factor != 0)
      for (const auto &[variable, weight] : other.terms)
        terms.emplace_back(variable, factor * weight);
  }

  std::vector<std::pair<Variable, double>> terms;
};

inline Form
operator*(const double factor, const Form &form)
{
  Form result;
  result.add(factor, form);
  return result;
}

inline Form
operator+(Form a, const Form &b)
{
  a.add(1, b);
  return a;
}

inline Form
operator-(Form a, const Form &b)
{
  a.add(-1, b);
  return a;
}

/// A stencil applied to `value(node)`.
template <typename Value>
Form
sum_over(const std::vector<std::pair<Index, double>> &stencil, const Value &value)
{
  Form result;
  for (const auto &[node, weight] : stencil)
    result.add(weight, value(node));
  return result;
}
} // namespace Polariton::internal

#endif
