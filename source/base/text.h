#ifndef polariton_base_text_h
#define polariton_base_text_h

#include <optional>
#include <string>
#include <vector>

namespace Polariton::internal
{
std::string
trim(const std::string &text);

/// Lower case with single spaces: the form in which names are compared.
std::string
folded(const std::string &text);

/// The trimmed parts between separators; none for a blank text.
std::vector<std::string>
split(const std::string &text, char separator);

/// The parts between runs of white space.
std::vector<std::string>
words(const std::string &text);

std::string
join(const std::vector<std::string> &parts, const std::string &separator);

bool
contains(const std::string &text, const std::string &part);

/// In quotes, and shortened if it would swamp a message.
std::string
in_quotes(const std::string &text);

/// The finite number that is the whole of @p text, whatever the locale.
std::optional<double>
to_number(const std::string &text);

/// The shortest text that reads back as the same number.
std::string
exactly(double value);

std::string
rounded(double value, int digits = 4);

/// A sentence that offers the nearest of @p candidates to a misspelt word, or else lists them.
std::string
suggest(const std::string &word, const std::vector<std::string> &candidates);
} // namespace Polariton::internal

#endif
