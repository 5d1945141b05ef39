#ifndef polariton_input_input_listing_h
#define polariton_input_input_listing_h

#include "input/input.h"

#include <string>

namespace Polariton::internal
{
/// A .prm file with every value that was read. Running it repeats the run.
std::string
list_used_values(const Input &input);

/// A .prm file with every key, its default and its description.
std::string
list_all_keys(const Input &input);

/// The same as tables in Markdown.
std::string
parameter_reference(const Input &input);
} // namespace Polariton::internal

#endif
