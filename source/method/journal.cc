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

Journal::Journal(std::optional<std::filesystem::path> file, Log &log)
  : file(std::move(file))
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
      // Keys that start with a dot are facts that the first release did not record.
      if (then[key] != value && (key[0] != '.' || !then[key].empty()))
        throw InputError(file->string() + ": this checkpoint is of another problem: " +
                         key.substr(key[0] == '.' ? 1 : 0) + " was " + in_quotes(then[key]) +
                         " and is now " + in_quotes(value) +
                         ". Resume with the same parameters, or run without --resume.");
    }
  for (const std::string &warning : loaded.warnings)
    log.warn(warning);
}

std::optional<Results>
Journal::find(const std::string &solve) const
{
  const std::lock_guard lock(mutex);
  const auto found = finished.find(solve);
  return found == finished.end() ? std::nullopt : std::optional(found->second);
}

void
Journal::add(const std::string &solve, const Results &results, const bool writes)
{
  const std::lock_guard lock(mutex);
  finished[solve] = results;
  has_news = file.has_value();
  if (writes && std::chrono::steady_clock::now() - last_save > trivial_work)
    flush();
}

void
Journal::flush()
{
  const std::lock_guard lock(mutex);
  if (!std::exchange(has_news, false))
    return;
  CheckpointWriter(*file, record().packed(), MPI_COMM_SELF).commit(0);
  last_save = std::chrono::steady_clock::now();
  is_disposable = true;
}

void
Journal::discard()
{
  if (std::error_code ignored; is_disposable)
    std::filesystem::remove(*file, ignored);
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
  CheckpointRecord result = record();
  result.memories[under_way_prefix + solve];
  has_news = is_disposable = false;
  return result;
}
} // namespace Polariton::internal
