#ifndef polariton_output_directory_h
#define polariton_output_directory_h

#include <filesystem>
#include <map>
#include <string>

namespace Polariton::internal
{
/**
 * The directory of a run's results, which is that run's alone while this object lives. The system
 * frees it when the process ends, however that happens.
 */
class OutputDirectory
{
public:
  /// Creates it if need be. Throws an InputError if another run has it.
  explicit OutputDirectory(std::filesystem::path path);
  OutputDirectory(const OutputDirectory &) = delete;
  ~OutputDirectory();

  /// Replace all of the files, or none if one cannot be written. They are given by name.
  void
  write(const std::map<std::string, std::string> &files) const;

  const std::filesystem::path path;

private:
  int descriptor = -1;
};

/// Throws a RunError if that fails.
void
make_directory(const std::filesystem::path &path);

/// The nearest part of the path that exists, if that is no directory that can be written to.
std::string
obstacle_to_writing(std::filesystem::path directory);
} // namespace Polariton::internal

#endif
