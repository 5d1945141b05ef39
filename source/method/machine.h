#ifndef polariton_method_machine_h
#define polariton_method_machine_h

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// What a solve may use of the computer.
struct Resources
{
  unsigned int
  rank() const;

  unsigned int
  n_ranks() const;

  /// Those that share this rank's machine. Collective.
  unsigned int
  n_ranks_on_machine() const;

  /// `n_threads` if it is given, and otherwise this rank's share of the cores, within the limits
  /// that `OMP_NUM_THREADS` and the host program set. Collective.
  unsigned int
  usable_threads() const;

  /// Empty, unless the launcher keeps this rank from cores that it could use. Collective.
  std::string
  describe_binding() const;

  /// The bytes that each rank may take: its share of what its machine, cgroup and limits leave
  /// free. Collective.
  double
  free_memory() const;

  MPI_Comm communicator;

  /// Zero to leave it to the method.
  unsigned int n_threads;

  /// The limit of the host program; zero for none.
  unsigned int most_threads = 0;

  /// How many solves run side by side on this machine, beside those of other ranks.
  unsigned int n_sharers = 1;
};

/// The bytes that the control groups of this process, and all around them, leave free. The files of
/// the system are below @p root.
double
room_in_cgroups(const std::filesystem::path &root);

/// Run an action that is not collective. If it throws on any rank, the same is thrown on all.
void
together(MPI_Comm communicator, const std::function<void()> &action);

bool
holds_on_any(MPI_Comm communicator, bool value);

/// The text of each rank, on all.
std::vector<std::string>
gather_texts(MPI_Comm communicator, const std::string &own);

/// Call `action(i)` for each i below @p n on up to @p n_threads threads, and pass on an exception.
void
for_each_on_threads(std::size_t n,
                    unsigned int n_threads,
                    const std::function<void(std::size_t)> &action);

/// Lets BLAS use this many threads while it lives, if it is OpenBLAS.
class BlasThreads
{
public:
  explicit BlasThreads(unsigned int n_threads);
  BlasThreads(const BlasThreads &) = delete;
  ~BlasThreads();

private:
  int before = 0;
  int openmp_before = 0;
  int outside_before = 0;
};

std::string
format_bytes(double bytes);
} // namespace Polariton::internal

#endif
