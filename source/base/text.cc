#include "base/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <sstream>

namespace Polariton::internal
{
namespace
{
std::size_t
edit_distance(const std::string &a, const std::string &b)
{
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a)
    {
      std::size_t diagonal = row[0]++;
      for (std::size_t j = 1; j <= b.size(); ++j)
        {
          const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
          diagonal = row[j];
          row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
  return row.back();
}
} // namespace

std::string
trim(const std::string &text)
{
  const char *const blanks = " \t\n\r\f\v";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string::npos)
    return "";
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::string
folded(const std::string &text)
{
  // Most names have only single spaces.
  const bool is_tidy = text.find_first_of("\t\n\r\f\v") == std::string::npos &&
                       !contains(text, "  ") &&
                       (text.empty() || (text.front() != ' ' && text.back() != ' '));
  std::string result = is_tidy ? text : join(words(text), " ");
  for (char &c : result)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return result;
}

std::vector<std::string>
split(const std::string &text, const char separator)
{
  std::vector<std::string> parts;
  if (trim(text).empty())
    return parts;
  for (std::size_t begin = 0; begin <= text.size();)
    {
      const std::size_t end = std::min(text.find(separator, begin), text.size());
      parts.push_back(trim(text.substr(begin, end - begin)));
      begin = end + 1;
    }
  return parts;
}

std::vector<std::string>
words(const std::string &text)
{
  const char *const blanks = " \t\n\r\f\v";
  std::vector<std::string> parts;
  for (auto begin = text.find_first_not_of(blanks); begin != std::string::npos;)
    {
      const auto end = text.find_first_of(blanks, begin);
      parts.push_back(text.substr(begin, end - begin));
      begin = text.find_first_not_of(blanks, end);
    }
  return parts;
}

std::string
join(const std::vector<std::string> &parts, const std::string &separator)
{
  std::string result;
  for (std::size_t i = 0; i < parts.size(); ++i)
    result += (i == 0 ? "" : separator) + parts[i];
  return result;
}

bool
contains(const std::string &text, const std::string &part)
{
  return text.find(part) != std::string::npos;
}

std::string
in_quotes(const std::string &text)
{
  std::size_t length = std::min<std::size_t>(text.size(), 120);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) // do not cut a UTF-8 character
    ++length;
  return "'" + text.substr(0, length) + (length < text.size() ? "...'" : "'");
}

std::optional<double>
to_number(const std::string &text)
{
  const char *const begin = text.data() + (text.size() > 1 && text[0] == '+' ? 1 : 0);
  const char *const end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(begin, end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::string
exactly(const double value)
{
  std::array<char, 32> buffer{};
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  char *const end = buffer.data() + buffer.size();
  return {buffer.data(), whole ? std::to_chars(buffer.data(), end, static_cast<long>(value)).ptr
                               : std::to_chars(buffer.data(), end, value).ptr};
}

std::string
rounded(const double value, const int digits)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(digits);
  text << value;
  return text.str();
}

std::string
suggest(const std::string &word, const std::vector<std::string> &candidates)
{
  const std::string wrong = folded(word.substr(0, 200));
  const std::string *nearest = nullptr;
  std::size_t least = wrong.size() < 5 ? 2 : 2 + wrong.size() / 3;
  for (const std::string &candidate : candidates)
    if (const auto distance = edit_distance(wrong, folded(candidate)); distance < least)
      {
        least = distance;
        nearest = &candidate;
      }
  if (nearest != nullptr)
    return "Did you mean " + in_quotes(*nearest) + "?";
  return candidates.empty() ? "Remove it." : "Choose from: " + join(candidates, ", ") + ".";
}
} // namespace Polariton::internal
