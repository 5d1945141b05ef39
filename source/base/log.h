#ifndef polariton_base_log_h
#define polariton_base_log_h

#include <algorithm>
#include <iostream>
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
    if (prints_news)
      std::cout << line << std::endl;
  }

  void
  warn(const std::string &message)
  {
    if (std::find(warnings.begin(), warnings.end(), message) != warnings.end())
      return;
    warnings.push_back(message);
    if (prints_warnings)
      std::cerr << "Warning: " << message << std::endl;
  }

  bool prints_news = false;
  bool prints_warnings = false;
  std::vector<std::string> warnings;
};
} // namespace Polariton::internal

#endif
