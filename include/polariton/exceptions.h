#ifndef polariton_exceptions_h
#define polariton_exceptions_h

#include <stdexcept>

namespace Polariton
{
/// The input cannot be run. The message gives the place, the cause and a mend.
class InputError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// A run that had started could not finish.
class RunError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};
} // namespace Polariton

#endif
