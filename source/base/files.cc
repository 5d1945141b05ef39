#include "base/files.h"

#include "base/limits.h"
#include "base/text.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <iconv.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>
#include <utility>

namespace Polariton::internal
{
namespace
{
const std::array<std::pair<std::string, std::string>, 13> look_alikes = {{{"\u200B", ""},
                                                                          {"\u00A0", " "},
                                                                          {"\u2007", " "},
                                                                          {"\u2009", " "},
                                                                          {"\u202F", " "},
                                                                          {"\u3000", " "},
                                                                          {"\u2212", "-"},
                                                                          {"\u2013", "-"},
                                                                          {"\u03BC", "\u00B5"},
                                                                          {"\uFF08", "("},
                                                                          {"\uFF09", ")"},
                                                                          {"\u201C", "\""},
                                                                          {"\u201D", "\""}}};

std::optional<std::string>
to_utf8(std::string bytes, const char *const encoding)
{
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    return std::nullopt;
  std::string result(3 * bytes.size() + 4, '\0');
  char *in = bytes.data();
  char *out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0)
    return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

/// Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
const char *
encoding_of(const std::string &bytes)
{
  using namespace std::string_view_literals;
  const auto starts_with = [&](const std::string_view mark) {
    return bytes.compare(0, mark.size(), mark) == 0;
  };
  if (starts_with("\xFF\xFE\0\0"sv) || starts_with("\0\0\xFE\xFF"sv))
    return "UTF-32";
  if (starts_with("\xFF\xFE") || starts_with("\xFE\xFF"))
    return "UTF-16";
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  return "UTF-8";
}
} // namespace

std::string
decode(const std::string &bytes)
{
  std::optional<std::string> text = to_utf8(bytes, encoding_of(bytes));
  if (!text)
    text = to_utf8(bytes, "WINDOWS-1252");
  if (!text)
    text = to_utf8(bytes, "ISO-8859-1");
  if (text && !text->empty() && text->back() == '\x1A') // the end-of-file mark of DOS
    text->pop_back();
  const auto is_control = [](const unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); };
  if (!text || std::any_of(text->begin(), text->end(), is_control))
    throw InputError("this is not a text file. Save it as plain text or CSV.");

  for (const auto &[from, to] : {std::pair("\r\n", "\n"), {"\r", "\n"}, {"\uFEFF", ""}})
    boost::replace_all(*text, from, to);
  return *text;
}

std::string
plain(std::string text)
{
  for (const auto &[from, to] : look_alikes)
    boost::replace_all(text, from, to);
  return text;
}

std::filesystem::path
as_path(std::string typed)
{
  for (std::size_t before = 0; std::exchange(before, typed.size()) != typed.size();)
    {
      for (const auto &[from, to] : look_alikes)
        if (trim(to).empty() || to == "\"")
          {
            if (boost::starts_with(typed, from))
              boost::replace_first(typed, from, to);
            if (boost::ends_with(typed, from))
              boost::replace_last(typed, from, to);
          }
      typed = trim(typed);
    }
  if (typed.size() > 1 && typed.front() == typed.back() && contains("\"'", {typed.front()}))
    typed = typed.substr(1, typed.size() - 2);
  if (typed.empty() || typed[0] != '~')
    return typed;

  const std::size_t slash = std::min(typed.find('/'), typed.size());
  const char *home = slash == 1 ? std::getenv("HOME") : nullptr;
  if (home == nullptr)
    if (const passwd *const user =
          slash == 1 ? getpwuid(getuid()) : getpwnam(typed.substr(1, slash - 1).c_str()))
      home = user->pw_dir;
  return home != nullptr ? home + typed.substr(slash) : typed;
}

std::string
read_text(const std::filesystem::path &file)
{
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored))
    throw InputError(file.string() + ": this is a directory. Name a file.");
  std::ifstream stream(file, std::ios::binary);
  if (!stream)
    throw InputError(file.string() + ": cannot be read (" + std::strerror(errno) +
                     "). Check the path.");

  // Read in pieces, since a pipe does not tell its size.
  std::string bytes;
  std::string piece(1UL << 16, '\0');
  while (stream.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0)
    {
      bytes.append(piece, 0, stream.gcount());
      if (bytes.size() > Limits::file_bytes)
        throw InputError(file.string() + ": larger than the limit of " +
                         std::to_string(Limits::file_bytes >> 20) + " MiB for an input file.");
    }
  try
    {
      return decode(bytes);
    }
  catch (const InputError &error)
    {
      throw InputError(file.string() + ": " + error.what());
    }
}

void
write_file(const std::filesystem::path &file,
           const std::string &content,
           const std::filesystem::path &staged)
{
  const std::filesystem::path partial = file.string() + ".partial";
  std::ofstream stream(partial, std::ios::binary);
  stream << content;
  stream.close();
  if (!stream || std::rename(partial.c_str(), (staged.empty() ? file : staged).c_str()) != 0)
    {
      const std::string cause = std::strerror(errno);
      std::remove(partial.c_str());
      throw RunError("cannot write " + file.string() + ": " + cause + ".");
    }
}

std::string
file_name_part(const std::string &name)
{
  const char *const digits = "0123456789ABCDEF";
  std::string result;
  for (const unsigned char c : name)
    if (c >= 0x80 || std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' || c == ' ')
      result += static_cast<char>(c);
    else
      result += {'%', digits[c / 16], digits[c % 16]};
  return result;
}
} // namespace Polariton::internal
