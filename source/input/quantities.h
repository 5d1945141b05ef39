#ifndef polariton_input_quantities_h
#define polariton_input_quantities_h

#include <polariton/units.h>

#include <optional>
#include <string>

namespace Polariton::internal
{
/**
 * The value in the library's units of a text such as `40 nm`. Throws an InputError, without a
 * place, that lists the units that would fit.
 */
double
parse_quantity(const std::string &text, Quantity kind, bool dimensionless);

/// The number that a text starts with, and the rest of it without blanks.
std::pair<std::optional<double>, std::string>
number_and_unit(const std::string &text);

/// Whether a frequency is written as a vacuum wavelength.
bool
is_wavelength(const std::string &text);

/// A value in the unit that suits its size. Frequencies are written as wavelengths.
std::string
format_quantity(double value, Quantity kind, bool dimensionless, int digits = 4);
} // namespace Polariton::internal

#endif
