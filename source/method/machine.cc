#include "method/machine.h"

#include "base/text.h"

#include <polariton/exceptions.h>

#include <dlfcn.h>
#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <limits>
#include <numeric>
#include <thread>

namespace Polariton::internal
{
namespace
{
/// The number after @p label in a file of the system, or its first one if the label is empty.
std::optional<double>
number_in(const std::filesystem::path &file, const std::string &label)
{
  std::ifstream stream(file);
  std::string word;
  while (!label.empty() && stream >> word && word != label)
    {
    }
  return stream >> word ? to_number(word) : std::nullopt;
}

/// The BLAS is chosen when the program loads, so its extensions are looked up then.
template <typename Function>
Function *
openblas(const char *const name)
{
  return reinterpret_cast<Function *>(dlsym(RTLD_DEFAULT, name));
}

/// OpenMP's limit from outside of all BlasThreads, since OpenBLAS may set that one too.
thread_local int openmp_limit_outside = 0;
} // namespace

double
room_in_cgroups(const std::filesystem::path &root)
{
  double bytes = std::numeric_limits<double>::infinity();
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);)
    {
      // A line is `number:controllers:path`, with no controllers in the second version.
      const std::size_t first = line.find(':');
      const std::size_t second = line.find(':', first + 1);
      if (second == std::string::npos)
        continue;
      const bool is_unified = second == first + 1;
      if (!is_unified &&
          !contains("," + line.substr(first + 1, second - first - 1) + ",", ",memory,"))
        continue;
      for (std::filesystem::path group =
             std::filesystem::path(line.substr(second + 1)).relative_path();
           ; group = group.parent_path())
        {
          // The kernel drops cached files before it kills, so only anonymous memory counts as used.
          const auto folder =
            root / (is_unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory") / group;
          if (const auto limit =
                number_in(folder / (is_unified ? "memory.max" : "memory.limit_in_bytes"), ""))
            bytes = std::min(
              bytes,
              *limit -
                number_in(folder / "memory.stat", is_unified ? "anon" : "total_rss").value_or(0));
          if (group.empty())
            break;
        }
    }
  return bytes;
}

unsigned int
Resources::rank() const
{
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

unsigned int
Resources::n_ranks() const
{
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return size;
}

unsigned int
Resources::n_ranks_on_machine() const
{
  if (n_ranks() == 1)
    return 1;
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const unsigned int n = Resources{machine, 0}.n_ranks();
  MPI_Comm_free(&machine);
  return n;
}

unsigned int
Resources::usable_threads() const
{
  if (n_threads > 0)
    return n_threads;
  const unsigned int share = std::thread::hardware_concurrency() / n_ranks_on_machine();
  const auto limit = static_cast<unsigned int>(std::min(
    openmp_limit_outside > 0 ? openmp_limit_outside : omp_get_max_threads(), omp_get_num_procs()));
  return std::max(1U, std::min({share, limit, most_threads > 0 ? most_threads : limit}));
}

std::string
Resources::describe_binding() const
{
  const unsigned int share =
    static_cast<unsigned int>(sysconf(_SC_NPROCESSORS_ONLN)) / n_ranks_on_machine();
  const auto bound = static_cast<unsigned int>(omp_get_num_procs());
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr || bound >= std::max(share, n_threads))
    return "";
  return "This rank may run on only " + std::to_string(bound) + (bound == 1 ? " core" : " cores") +
         ", as mpirun binds it by default. For threads on more, give mpirun '--bind-to none'.";
}

double
Resources::free_memory() const
{
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = 1024 * number_in("/proc/meminfo", "MemAvailable:")
                          .value_or(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page / 1024);
  bytes = std::min(bytes, room_in_cgroups("/"));
  bytes /= n_ranks_on_machine();

  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) -
                              page * number_in("/proc/self/statm", "").value_or(0));
  bytes /= n_sharers;
  if (n_ranks() > 1)
    MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_MIN, communicator);
  return bytes;
}

void
together(MPI_Comm communicator, const std::function<void()> &action)
{
  if (Resources{communicator, 0}.n_ranks() == 1)
    return action();

  // The first letter tells the kind of error.
  std::string failure;
  try
    {
      action();
    }
  catch (const InputError &error)
    {
      failure = std::string("I") + error.what();
    }
  catch (const std::exception &error)
    {
      failure = std::string("R") + error.what();
    }
  for (const std::string &text : gather_texts(communicator, failure))
    if (!text.empty() && text[0] == 'I')
      throw InputError(text.substr(1));
    else if (!text.empty())
      throw RunError(text.substr(1));
}

bool
holds_on_any(MPI_Comm communicator, const bool value)
{
  int any = value ? 1 : 0;
  if (Resources{communicator, 0}.n_ranks() > 1)
    MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, communicator);
  return any != 0;
}

std::vector<std::string>
gather_texts(MPI_Comm communicator, const std::string &own)
{
  const unsigned int n_ranks = Resources{communicator, 0}.n_ranks();
  if (n_ranks == 1)
    return {own};
  const auto size = static_cast<int>(own.size());
  std::vector<int> sizes(n_ranks);
  MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, communicator);
  std::vector<int> starts(n_ranks + 1);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  std::string all(starts.back(), '\0');
  MPI_Allgatherv(own.data(), size, MPI_CHAR, all.data(), sizes.data(), starts.data(), MPI_CHAR,
                 communicator);
  std::vector<std::string> texts(n_ranks);
  for (unsigned int rank = 0; rank < n_ranks; ++rank)
    texts[rank] = all.substr(starts[rank], sizes[rank]);
  return texts;
}

void
for_each_on_threads(const std::size_t n,
                    const unsigned int n_threads,
                    const std::function<void(std::size_t)> &action)
{
  if (n_threads <= 1 || n <= 1)
    {
      for (std::size_t i = 0; i < n; ++i)
        action(i);
      return;
    }
  const BlasThreads one_each(1);
  std::exception_ptr failure;
  std::atomic<bool> has_failed(false);
#pragma omp parallel for schedule(dynamic) num_threads(n_threads)
  for (std::size_t i = 0; i < n; ++i)
    try
      {
        if (!has_failed)
          action(i);
      }
    catch (...)
      {
        if (!has_failed.exchange(true))
          failure = std::current_exception();
      }
  if (failure)
    std::rethrow_exception(failure);
}

BlasThreads::BlasThreads(const unsigned int n_threads)
{
  static const auto get = openblas<int()>("openblas_get_num_threads");
  if (get == nullptr || omp_in_parallel() != 0 || get() == static_cast<int>(n_threads))
    return;
  before = get();
  openmp_before = omp_get_max_threads();
  outside_before = openmp_limit_outside;
  openmp_limit_outside = outside_before > 0 ? outside_before : openmp_before;
  openblas<void(int)>("openblas_set_num_threads")(static_cast<int>(n_threads));
}

BlasThreads::~BlasThreads()
{
  if (before == 0)
    return;
  openblas<void(int)>("openblas_set_num_threads")(before);
  omp_set_num_threads(openmp_before);
  openmp_limit_outside = outside_before;
}

std::string
format_bytes(const double bytes)
{
  return bytes < 1e9    ? rounded(bytes / 1e6, 3) + " MB"
         : bytes < 1e12 ? rounded(bytes / 1e9, 3) + " GB"
                        : rounded(bytes / 1e12, 3) + " TB";
}
} // namespace Polariton::internal
