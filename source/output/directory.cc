#include "output/directory.h"

#include "base/files.h"

#include <polariton/exceptions.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace Polariton::internal
{
namespace fs = std::filesystem;

OutputDirectory::OutputDirectory(fs::path own_path)
  : path(std::move(own_path))
{
  make_directory(path);

  // Some network file systems have no locks, and there a run goes on without one.
  descriptor = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    {
      close(descriptor);
      throw InputError("another run is writing to the directory " + path.string() +
                       ". Wait for it, or set another 'Output directory'.");
    }
}

OutputDirectory::~OutputDirectory()
{
  if (descriptor >= 0)
    close(descriptor);
}

void
OutputDirectory::write(const std::map<std::string, std::string> &files) const
{
  const auto staged = [&](const std::string &name) { return path / (name + ".new"); };
  std::error_code error;
  try
    {
      for (const auto &[name, content] : files)
        {
          if (fs::is_directory(path / name, error))
            throw RunError("cannot write " + (path / name).string() + ": it is a directory.");
          write_file(path / name, content, staged(name));
        }
    }
  catch (const RunError &failure)
    {
      for (const auto &file : files)
        fs::remove(staged(file.first), error);
      throw RunError(std::string(failure.what()) + " The earlier results are kept.");
    }
  for (const auto &file : files)
    if (fs::rename(staged(file.first), path / file.first, error); error)
      throw RunError("cannot replace " + (path / file.first).string() + ": " + error.message() +
                     ".");
}

void
make_directory(const fs::path &path)
{
  if (std::error_code error; !fs::create_directories(path, error) && !fs::is_directory(path))
    throw RunError("cannot create " + path.string() + ": " + error.message() + ".");
}

std::string
obstacle_to_writing(fs::path directory)
{
  std::error_code ignored;
  directory = fs::absolute(directory, ignored);
  while (!fs::exists(directory, ignored) && directory.has_relative_path())
    directory = directory.parent_path();
  return fs::is_directory(directory, ignored) && access(directory.c_str(), W_OK) == 0
           ? ""
           : directory.string();
}
} // namespace Polariton::internal
