#include "output/gnuplot.h"

#include "base/files.h"

#include <boost/algorithm/string/replace.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <optional>

namespace Polariton::internal
{
namespace
{
/// Returns gnuplot's exit status, or nothing if it could not be started.
std::optional<int>
run_gnuplot(std::vector<std::string> arguments, const std::filesystem::path &directory)
{
  arguments.insert(arguments.begin(), "gnuplot");
  std::vector<char *> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string &argument : arguments)
    pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, directory.c_str());
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  while (error == 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
  return error == 0 ? std::optional(status) : std::nullopt;
}
} // namespace

const char *const heat_palette =
  "set palette defined (0 '#000010', 1 '#50127b', 2 '#b63679', 3 '#fb8861', 4 '#fcfdbf')\n";

std::string
literal(const std::string &text)
{
  return "'" + boost::replace_all_copy(text, "'", "''") + "'";
}

std::string
script_head(const std::string &name, const int width, const int height)
{
  return "reset\nset encoding utf8\nset terminal pngcairo noenhanced font 'sans,11' size " +
         std::to_string(width) + "," + std::to_string(height) + "\nset output " +
         literal(file_name_part(name) + ".png") +
         "\nset datafile separator ','\n"
         // Okabe and Ito's colours, which stay apart for colour-blind readers.
         "set for [i=1:7] linetype i linecolor rgb word('#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 "
         "#56b4e9 #000000', i)\nset linetype cycle 7\n";
}

std::string
data_file(const std::string &name)
{
  return literal(file_name_part(name) + ".csv") + " skip 1";
}

void
run_scripts(const std::map<std::string, std::string> &texts,
            const OutputDirectory &directory,
            Log &log)
{
  std::vector<std::string> scripts;
  std::map<std::string, std::string> files;
  for (const auto &[name, text] : texts)
    if (!text.empty())
      files[scripts.emplace_back(file_name_part(name) + ".gp")] = text + "unset output\n";
  if (scripts.empty())
    return;
  directory.write(files);

  // One process draws them all, since its start takes longer than a picture.
  const std::optional<int> status = run_gnuplot(scripts, directory.path);
  if (!status)
    log.say("gnuplot was not found, so there are no pictures. Install it and run 'gnuplot *.gp' in "
            "the output directory.");
  else if (*status != 0)
    for (const std::string &script : scripts)
      if (run_gnuplot({script}, directory.path) != 0)
        log.say("gnuplot could not draw " + script +
                ". Run it in the output directory to see why.");
}
} // namespace Polariton::internal
