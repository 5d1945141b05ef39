#ifndef polariton_base_log_h
#define polariton_base_log_h

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// What a run tells its user. Each warning is printed once, and kept for summary.json.
class Log
{
public:
  void
  say(const std::string &line) const
  {
    const std::lock_guard lock(mutex());
    if (prints_news)
      std::cout << (isatty(STDOUT_FILENO) != 0 ? "\r\033[K" : "") << line
                << std::endl; // over a line of progress
  }

  /// For what each solve of a sweep would repeat.
  void
  say_once(const std::string &line)
  {
    if (std::unique_lock lock(mutex()); !said.insert(line).second)
      return;
    say(line);
  }

  void
  warn(const std::string &message)
  {
    const std::lock_guard lock(mutex());
    if (std::find(warnings.begin(), warnings.end(), message) != warnings.end())
      return;
    warnings.push_back(message);
    if (prints_warnings)
      std::cerr << "Warning: " << message << std::endl;
  }

  /// Solves that run side by side share a log.
  static std::mutex &
  mutex()
  {
    static std::mutex only;
    return only;
  }

  bool prints_news = false;
  bool prints_warnings = false;
  std::vector<std::string> warnings;
  std::set<std::string> said = {};
};
} // namespace Polariton::internal

#endif
