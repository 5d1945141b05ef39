#include "output/progress_line.h"

#include "base/text.h"

#include <unistd.h>

#include <cmath>

namespace Polariton::internal
{
namespace
{
std::string
format_duration(const double seconds)
{
  if (seconds < 100)
    return exactly(std::ceil(seconds)) + " s";
  return seconds < 6000 ? exactly(std::round(seconds / 60)) + " min"
                        : rounded(seconds / 3600, 3) + " h";
}
} // namespace

ProgressLine::ProgressLine(const Log &log)
  : is_on(log.prints_news)
  , is_terminal(isatty(STDOUT_FILENO) != 0)
{
}

ProgressLine::~ProgressLine()
{
  if (is_terminal && has_printed)
    std::cout << "\r\033[K" << std::flush;
}

bool
ProgressLine::is_due() const
{
  const std::chrono::duration<double> wait(is_terminal ? 0.25 : has_printed ? 10 : 1);
  return is_on && (first_done < 0 || Clock::now() - last > wait);
}

void
ProgressLine::update(const std::string &place, const double done, const bool is_exact)
{
  last = Clock::now();
  const bool is_first = first_done < 0;
  if (is_first || done < first_done)
    {
      first = last;
      first_done = done;
    }
  if (is_first)
    return;

  std::string text = place;
  if (done > first_done && done < 1)
    {
      const double left =
        std::chrono::duration<double>(last - first).count() * (1 - done) / (done - first_done);
      text += ", " + exactly(std::floor(100 * done)) + "%, " + (is_exact ? "" : "at least ") +
              format_duration(left) + " remaining";
    }
  std::cout << (is_terminal ? "\r\033[K" : "") << text << (is_terminal ? "" : "\n") << std::flush;
  has_printed = true;
}
} // namespace Polariton::internal
