#include "method/journal.h"

#include "base/text.h"

#include <polariton/exceptions.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <sstream>
#include <utility>

namespace Polariton::internal
{
namespace
{
const std::string finished_prefix = "finished ";
const std::string under_way_prefix = "under way ";

/// Saving takes some milliseconds, so less work than this is done again instead.
constexpr std::chrono::milliseconds trivial_work(200);

/// Empty if the file is damaged.
Fingerprint
fingerprint_in(const std::filesystem::path &file)
{
  try
    {
      return CheckpointRecord::unpacked(CheckpointReader(file, MPI_COMM_SELF).record).fingerprint;
    }
  catch (const InputError &)
    {
      return {};
    }
}
} // namespace

std::string
CheckpointRecord::packed() const
{
  std::ostringstream bytes;
  boost::archive::binary_oarchive(bytes) << fingerprint << plan << levels << memories << warnings;
  return bytes.str();
}

CheckpointRecord
CheckpointRecord::unpacked(const std::string &bytes)
{
  CheckpointRecord record;
  std::istringstream stream(bytes);
  boost::archive::binary_iarchive(stream) >> record.fingerprint >> record.plan >> record.levels >>
    record.memories >> record.warnings;
  return record;
}

Journal::Journal(std::optional<std::filesystem::path> file, const bool keeps_file, Log &log)
  : file(std::move(file))
  , keeps_file(keeps_file && this->file)
  , log(log)
{
}

bool
Journal::load(MPI_Comm communicator)
{
  if (!std::filesystem::exists(file.value()))
    return false;
  reader = std::make_unique<CheckpointReader>(*file, communicator);
  loaded = CheckpointRecord::unpacked(reader->record);
  for (const auto &[name, results] : loaded.memories)
    if (boost::starts_with(name, finished_prefix))
      finished[name.substr(finished_prefix.size())] = results;
  is_disposable = !has_state();
  has_room = true;
  return true;
}

const Fingerprint &
Journal::stored_fingerprint() const
{
  return loaded.fingerprint;
}

void
Journal::set_fingerprint(const Fingerprint &now)
{
  fingerprint = now;
  if (!reader)
    return;
  Fingerprint then = loaded.fingerprint;
  Fingerprint keys = then;
  keys.insert(now.begin(), now.end());
  for (const auto &entry : keys)
    {
      const std::string &key = entry.first;
      const std::string value = now.count(key) != 0 ? now.at(key) : "";
      // Keys that start with a dot are facts that earlier releases may not have recorded.
      if (then[key] != value && (key[0] != '.' || !then[key].empty()))
        throw InputError(file->string() + ": this checkpoint is of another problem: " +
                         key.substr(key[0] == '.' ? 1 : 0) + " was " + in_quotes(then[key]) +
                         " and is now " + in_quotes(value) +
                         ". Resume with the same parameters and files, or run without --resume.");
    }
  for (const std::string &warning : loaded.warnings)
    log.warn(warning);
}

std::optional<Results>
Journal::find(const std::string &solve) const
{
  const std::lock_guard lock(mutex);
  const auto found = finished.find(solve);
  return found == finished.end() ? std::nullopt : std::optional(found->second.results());
}

bool
Journal::was_loaded(const std::string &solve) const
{
  return loaded.memories.count(finished_prefix + solve) != 0;
}

void
Journal::add(const std::string &solve, const Results &results)
{
  const std::lock_guard lock(mutex);
  finished[solve] = Archived::of(results);
  has_news = keeps_file;

  // A long record takes a while to save, and that must not become most of the work.
  constexpr int work_over_saving = 10;
  if (Clock::now() - last_save > std::max<Clock::duration>(trivial_work, work_over_saving * saving))
    flush();
}

void
Journal::make_room()
{
  std::error_code error;
  if (std::exchange(has_room, true) || !keeps_file || !std::filesystem::exists(*file, error))
    return;
  int number = 1;
  do
    set_aside = file->string() + "-" + std::to_string(number++);
  while (std::filesystem::exists(*set_aside, error));
  if (std::filesystem::rename(*file, *set_aside, error); error)
    throw RunError("cannot move the earlier checkpoint " + file->string() + ": " + error.message() +
                   ".");
  log.say("The checkpoint of an earlier run is now " + set_aside->string() +
          ". To resume that run, give it its old name.");
}

void
Journal::flush()
{
  const std::lock_guard lock(mutex);
  if (!std::exchange(has_news, false))
    return;
  const Clock::time_point start = Clock::now();
  make_room();
  CheckpointWriter(*file, record().packed(), MPI_COMM_SELF).commit(0);
  last_save = Clock::now();
  saving = last_save - start;
  is_disposable = true;
}

void
Journal::discard()
{
  std::error_code ignored;
  if (keeps_file && is_disposable)
    std::filesystem::remove(*file, ignored);
  if (!set_aside)
    return;
  if (fingerprint_in(*set_aside) == fingerprint)
    std::filesystem::remove(*set_aside, ignored);
  else if (!std::filesystem::exists(*file, ignored))
    {
      std::filesystem::rename(*set_aside, *file, ignored);
      log.say("The checkpoint of the earlier run has its old name again.");
    }
  set_aside.reset();
}

bool
Journal::has_state(const std::string &solve) const
{
  const auto &memories = loaded.memories;
  const auto is_named = [](const auto &entry) {
    return boost::starts_with(entry.first, under_way_prefix);
  };
  if (memories.count("") == 0)
    return false;
  return solve.empty() || memories.count(under_way_prefix + solve) != 0 ||
         (solve == first_solve && std::none_of(memories.begin(), memories.end(), is_named));
}

CheckpointRecord
Journal::record() const
{
  CheckpointRecord result;
  result.fingerprint = fingerprint;
  for (const auto &[name, results] : finished)
    result.memories[finished_prefix + name] = results;
  const std::lock_guard lock(Log::mutex());
  result.warnings = log.warnings;
  return result;
}

CheckpointRecord
Journal::record_with_state(const std::string &solve)
{
  make_room();
  CheckpointRecord result = record();
  result.memories[under_way_prefix + solve];
  has_news = is_disposable = false;
  return result;
}
} // namespace Polariton::internal
