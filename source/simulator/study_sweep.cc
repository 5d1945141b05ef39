// The solves of a sweep are independent, so each goes to one thread of one rank.

#include "postprocess/comparisons.h"
#include "simulator/study.h"

#include <omp.h>

#include <atomic>

namespace Polariton::internal
{
namespace
{
/// A communicator of one rank for each thread, since two threads may not use one at a time.
class Lanes
{
public:
  explicit Lanes(const unsigned int count)
    : communicators(count)
  {
    for (MPI_Comm &communicator : communicators)
      MPI_Comm_dup(MPI_COMM_SELF, &communicator);
  }

  Lanes(const Lanes &) = delete;

  ~Lanes()
  {
    for (MPI_Comm &communicator : communicators)
      MPI_Comm_free(&communicator);
  }

  MPI_Comm
  own() const
  {
    return communicators[communicators.size() > 1 ? omp_get_thread_num() : 0];
  }

private:
  std::vector<MPI_Comm> communicators;
};

bool
threads_may_call_mpi()
{
  int level = 0;
  MPI_Query_thread(&level);
  return level == MPI_THREAD_MULTIPLE;
}
} // namespace

std::string
Study::solve_sweep(const std::function<bool()> &is_interrupted)
{
  choice.first.reset();
  const Resources &all = options.resources;
  const auto name_of = [](const std::size_t number) { return std::to_string(number); };
  std::map<std::string, Results> finished;
  std::vector<std::size_t> open;
  for (std::size_t number = 0; number < cases.size(); ++number)
    if (std::optional<Results> stored = journal->find(name_of(number)))
      finished[name_of(number)] = std::move(*stored);
    else
      open.push_back(number);
  if (!finished.empty())
    log.say("Resuming after " + std::to_string(finished.size()) + " of " +
            std::to_string(cases.size()) + " values.");

  const unsigned int n_threads = all.usable_threads();
  const auto n_lanes =
    threads_may_call_mpi()
      ? static_cast<unsigned int>(std::clamp<std::size_t>(open.size(), 1, n_threads))
      : 1U;
  const Lanes lanes(n_lanes);
  const unsigned int n_sharers = n_lanes * all.n_ranks_on_machine();
  const unsigned int n_ranks = all.n_ranks();
  const unsigned int rank = all.rank();

  // Ranks meet after each round, so that the first can save what the others have found.
  const std::size_t round = n_ranks > 1 ? n_ranks * n_lanes : open.size();
  std::atomic<std::size_t> n_done(finished.size());
  std::string failure;
  bool was_interrupted = false;
  for (std::size_t first = 0; first < open.size() && !was_interrupted; first += round)
    {
      // A record carries the results by name, and the failures by value in place of a fingerprint.
      CheckpointRecord own;
      std::mutex mutex;
      const auto solve = [&](const std::size_t i) {
        const std::size_t number = open[first + i];
        const auto show_total = [&](const std::string &place, double /*done*/, bool /*is_exact*/) {
          show("Value " + std::to_string(n_done + 1) + " of " + std::to_string(cases.size()) +
                 (place.empty() ? "" : ": " + place),
               static_cast<double>(n_done) / static_cast<double>(cases.size()), true);
        };
        if (i % n_ranks != rank || is_interrupted())
          return;
        try
          {
            show_total("", 0, true);
            std::unique_ptr<Method> method;
            Results one = solve_case(
              number, {{lanes.own(), 0, n_threads / n_lanes, n_sharers}, surroundings.directory},
              {is_interrupted, show_total, *journal, ""}, method);
            compare_with_twins(one, log, false, false);
            journal->add(name_of(number), one);
            ++n_done;
            const std::lock_guard lock(mutex);
            own.memories[name_of(number)] = Archived::of(one);
          }
        catch (const Interrupted &)
          {
            return;
          }
        catch (const std::exception &error)
          {
            const std::lock_guard lock(mutex);
            own.fingerprint[sweep->values[number].text] = error.what();
          }
      };
      for_each_on_threads(std::min(round, open.size() - first), n_lanes, solve);

      own.warnings = log.warnings;
      const std::vector<std::string> of_ranks = gather_texts(all.communicator, own.packed());
      together(all.communicator, [&] {
        for (const std::string &bytes : of_ranks)
          {
            CheckpointRecord theirs = CheckpointRecord::unpacked(bytes);
            for (const std::string &warning : theirs.warnings)
              log.warn(warning);
            for (const auto &[value, message] : theirs.fingerprint)
              failure = failure.empty() ? "the solve at " + value + " failed: " + message : failure;
            for (const auto &[name, one] : theirs.memories)
              {
                finished[name] = one.results();
                if (n_ranks > 1)
                  journal->add(name, finished[name]);
              }
          }
      });
      n_done = finished.size();
      was_interrupted =
        finished.size() < cases.size() && holds_on_any(all.communicator, is_interrupted());
    }

  for (std::size_t number = 0; number < cases.size(); ++number)
    if (const auto found = finished.find(name_of(number)); found != finished.end())
      sweep->append(number, found->second, results);
  results.summary.ranks = n_ranks;
  results.summary.threads = n_threads;
  return was_interrupted ? "interrupted after " + std::to_string(finished.size()) + " of " +
                             std::to_string(cases.size()) + " values."
                         : failure;
}
} // namespace Polariton::internal
