#include "base/isolation.h"

#include <polariton/exceptions.h>

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace Polariton::internal
{
namespace
{
/// The host program may have reaped the child, so its status tells nothing.
void
wait_for(const pid_t child)
{
  while (waitpid(child, nullptr, __WALL) < 0 && errno == EINTR)
    {
    }
}

/// The child ends with this process, and leaves the signals that ask for a stop to it.
void
start_child()
{
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_SETMASK, &signals, nullptr);
  for (const int fatal : {SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGSEGV})
    std::signal(fatal, SIG_DFL);
}

[[noreturn]] void
answer_and_exit(const std::function<std::string()> &action, const int file) noexcept
{
  const int nowhere = open("/dev/null", O_WRONLY);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, stream);

  // If a library calls exit(), the host's files must not be flushed a second time.
  std::atexit([] { _exit(1); });

  // The first byte comes last, and shows that the answer is whole.
  const std::string bytes = action();
  std::size_t done = 0;
  for (ssize_t n = 1; done < bytes.size() && n > 0; done += n)
    n = std::max<ssize_t>(
      pwrite(file, &bytes[done], bytes.size() - done, static_cast<off_t>(1 + done)), 0);
  _exit(done == bytes.size() && pwrite(file, "y", 1, 0) == 1 ? 0 : 1);
}

[[noreturn]] void
fail_to_start()
{
  throw RunError(std::string("a helper process could not be started: ") + std::strerror(errno) +
                 ". Raise the limit on processes, or free some memory.");
}
} // namespace

std::optional<std::string>
in_copy_of_process(const std::function<std::string()> &action, const unsigned int most_seconds)
{
  // Unlike a pipe, a file does not care what the children of other threads have inherited.
  const int file = memfd_create("polariton", MFD_CLOEXEC);
  const pid_t child = file < 0 ? -1 : fork();
  if (child < 0)
    {
      close(file);
      fail_to_start();
    }
  if (child == 0)
    {
      start_child();
      alarm(most_seconds);
      answer_and_exit(action, file);
    }
  wait_for(child);

  std::string bytes(lseek(file, 0, SEEK_END), '\0');
  std::size_t done = 0;
  for (ssize_t n = 1; done < bytes.size() && n > 0; done += n)
    n = std::max<ssize_t>(pread(file, &bytes[done], bytes.size() - done, static_cast<off_t>(done)),
                          0);
  close(file);
  return done == bytes.size() && bytes[0] == 'y' ? std::optional(bytes.substr(1)) : std::nullopt;
}

bool
with_own_signal_handlers(const std::function<void()> &action)
{
  // As in posix_spawn(), the child stands in for this thread, so that it may use its heap.
  struct Task
  {
    const std::function<void()> &action;
    bool is_done;
  } task = {action, false};
  const auto run = [](void *const argument) {
    start_child();
    Task &own = *static_cast<Task *>(argument);
    own.action();
    own.is_done = true;
    return 0;
  };

  constexpr std::size_t stack_bytes = 8UL << 20;
  const std::unique_ptr<char[]> stack(new char[stack_bytes]);
  const pid_t child = clone(run, stack.get() + stack_bytes, CLONE_VM | CLONE_VFORK, &task);
  if (child < 0)
    fail_to_start();
  wait_for(child);
  return task.is_done;
}
} // namespace Polariton::internal
