#ifndef polariton_method_journal_h
#define polariton_method_journal_h

#include "base/log.h"
#include "method/checkpoint_file.h"
#include "results/results.h"

#include <chrono>
#include <memory>
#include <optional>

namespace Polariton::internal
{
/// What the user chose, less what cannot change a result.
using Fingerprint = std::map<std::string, std::string>;

/// The record of a checkpoint, in the order of format 1.
struct CheckpointRecord
{
  std::string
  packed() const;

  static CheckpointRecord
  unpacked(const std::string &bytes);

  Fingerprint fingerprint;

  /// For differences: the number of the run that is under way, and the results of each level.
  std::size_t plan = 0;
  std::vector<Archived> levels;

  /// By name. Readers take the ones that they know.
  std::map<std::string, Archived> memories;
  std::vector<std::string> warnings;
};

/**
 * The checkpoint of a study: the results of its finished solves by name and, if a method can save
 * it, the state of the one that is under way.
 */
class Journal
{
public:
  /// The name of the only solve of a study of the first release.
  static inline const std::string first_solve = "0 0 0";

  /// Without a file, nothing is kept. Only the rank that @p keeps_file saves and removes it.
  Journal(std::optional<std::filesystem::path> file, bool keeps_file, Log &log);

  /// Returns whether there is a checkpoint. Refuses one that is damaged. Collective.
  bool
  load(MPI_Comm communicator);

  /// That of the loaded checkpoint, or nothing.
  const Fingerprint &
  stored_fingerprint() const;

  /// Refuses a loaded checkpoint of another problem, and repeats its warnings.
  void
  set_fingerprint(const Fingerprint &now);

  std::optional<Results>
  find(const std::string &solve) const;

  /// Whether it is an earlier run that has finished this solve.
  bool
  was_loaded(const std::string &solve) const;

  /// This saves it, unless the work since the last time was trivial.
  void
  add(const std::string &solve, const Results &results);

  /// Save what add() has held back.
  void
  flush();

  /// The study is complete: remove the file, if it holds only what add() saved.
  void
  discard();

  /// Whether the loaded checkpoint holds the state of this solve or, without a name, of any.
  bool
  has_state(const std::string &solve = "") const;

  /// A record to which a method adds the state of a solve. The file is then the method's.
  CheckpointRecord
  record_with_state(const std::string &solve);

  const std::optional<std::filesystem::path> file;
  CheckpointRecord loaded;
  std::unique_ptr<CheckpointReader> reader;

private:
  CheckpointRecord
  record() const;

  /// Move the checkpoint of an earlier run out of the way, before the first is written.
  void
  make_room();

  bool keeps_file;
  Log &log;
  bool has_room = false;
  std::optional<std::filesystem::path> set_aside;
  Fingerprint fingerprint;
  std::map<std::string, Archived> finished;

  using Clock = std::chrono::steady_clock;
  Clock::time_point last_save = Clock::now();
  Clock::duration saving = {};
  bool has_news = false;
  bool is_disposable = false;
  mutable std::recursive_mutex mutex;
};
} // namespace Polariton::internal

#endif
