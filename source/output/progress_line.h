#ifndef polariton_output_progress_line_h
#define polariton_output_progress_line_h

#include "base/log.h"

#include <chrono>

namespace Polariton::internal
{
/// Tells how far a run is. On a terminal it is one line that is overwritten.
class ProgressLine
{
public:
  explicit ProgressLine(const Log &log);
  ProgressLine(const ProgressLine &) = delete;
  ~ProgressLine();

  /**
   * @p done is the share of all work that is known to be needed. @p is_exact says that there will
   * be no more than that.
   */
  void
  update(const std::string &place, double done, bool is_exact);

  /// Whether update() would print now.
  bool
  is_due() const;

private:
  using Clock = std::chrono::steady_clock;

  bool is_on;
  bool is_terminal;
  bool has_printed = false;
  Clock::time_point last = Clock::now();
  Clock::time_point first;
  double first_done = -1;
};
} // namespace Polariton::internal

#endif
