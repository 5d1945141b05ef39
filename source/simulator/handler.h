#ifndef polariton_simulator_handler_h
#define polariton_simulator_handler_h

#include "input/input.h"

#include <deal.II/base/parameter_handler.h>

namespace Polariton::internal
{
/// Declare a key below the subsection that the @p handler is in. @p action sees each of its values.
void
declare_in(dealii::ParameterHandler &handler,
           const Input::Key &key,
           const std::function<void(const std::string &)> &action = {});

/// Every key with its value, default and description, as deal.II writes `json` or `xml`.
std::string
list_through_handler(const Input &input, const std::string &format);
} // namespace Polariton::internal

#endif
