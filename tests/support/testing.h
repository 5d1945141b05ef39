#ifndef polariton_tests_support_testing_h
#define polariton_tests_support_testing_h

#include "base/numbers.h"
#include "base/text.h"
#include "support/solve.h"

#include <polariton/exceptions.h>

#include <gtest/gtest.h>

namespace Polariton::Testing
{
using namespace internal;

inline testing::AssertionResult
mentions(const std::string &message, const std::string &words)
{
  if (contains(message, words))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << message << "' lacks '" << words << "'";
}

/// The message of the InputError that @p action throws; empty if it throws none.
template <typename Action>
std::string
input_error(const Action &action)
{
  try
    {
      action();
      return "";
    }
  catch (const InputError &error)
    {
      return error.what();
    }
}

/// Names each instance of a test by its parameter.
inline std::string
named_by_text(const testing::TestParamInfo<std::string> &info)
{
  std::string name = info.param;
  for (char &c : name)
    c = std::isalnum(c) != 0 ? c : '_';
  return name;
}

inline double
largest(const std::vector<double> &values)
{
  return *std::max_element(values.begin(), values.end());
}
} // namespace Polariton::Testing

#endif
