#ifndef polariton_base_isolation_h
#define polariton_base_isolation_h

#include <functional>
#include <optional>
#include <string>

/// Some libraries take over what belongs to the whole process. These keep them away from ours.
namespace Polariton::internal
{
/**
 * Run @p action in a copy of this process, and return what it returns. Nothing else that it does
 * is seen here: no global state, no output, and neither an abort nor a hang, which give nothing.
 * Only the calling thread is copied, so the action must start no others.
 */
std::optional<std::string>
in_copy_of_process(const std::function<std::string()> &action, unsigned int most_seconds);

/**
 * Run @p action on our memory, but with signal handlers of its own, while this thread waits. It
 * gets no SIGTERM or SIGINT, which stay ours. It must not throw. Returns whether it came to its
 * end.
 */
bool
with_own_signal_handlers(const std::function<void()> &action);
} // namespace Polariton::internal

#endif
