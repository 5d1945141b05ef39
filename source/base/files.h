#ifndef polariton_base_files_h
#define polariton_base_files_h

#include <filesystem>
#include <string>

namespace Polariton::internal
{
/**
 * Turn the bytes of a text file into UTF-8 with plain line ends. UTF-16 and UTF-32 are recognised,
 * and what is not valid UTF-8 is read as Windows-1252.
 */
std::string
decode(const std::string &bytes);

/// With plain spaces, minus signs and quotes for those of word processors.
std::string
plain(std::string text);

/// A path as it was typed, less the blanks and quotes around it, and with `~` expanded.
std::filesystem::path
as_path(std::string typed);

/// The decoded content of a file. Throws an InputError that names it.
std::string
read_text(const std::filesystem::path &file);

/**
 * Replace a file atomically, so that a failure leaves the earlier one. Throws a RunError. With
 * @p staged, the new file gets that name, and waits there for the caller to rename it.
 */
void
write_file(const std::filesystem::path &file,
           const std::string &content,
           const std::filesystem::path &staged = {});

/// A user's name as part of a file name, with each awkward byte written as %XX.
std::string
file_name_part(const std::string &name);
} // namespace Polariton::internal

#endif
