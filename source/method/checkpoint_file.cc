#include "method/checkpoint_file.h"

#include "base/hash.h"

#include <polariton/exceptions.h>

#include <deal.II/base/mpi.h>

#include <boost/crc.hpp>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

namespace Polariton::internal
{
namespace
{
struct Header
{
  std::array<char, 16> magic;
  std::uint64_t version;
  std::uint64_t record_bytes;
  std::uint64_t n_values;
  std::uint64_t record_checksum;
  std::uint64_t values_checksum;
};

constexpr std::array<char, 16> magic = {"Polariton state"};

std::uint64_t
checksum_of(const std::string &record)
{
  boost::crc_32_type crc;
  crc.process_bytes(record.data(), record.size());
  return crc.checksum();
}

/// A sum, so that ranks can add their parts in any order. A zero adds nothing, like a gap in the
/// file.
std::uint64_t
checksum_of(const std::uint64_t position, const double *const values, const std::size_t n)
{
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < n; ++i)
    {
      std::uint64_t bits = 0;
      std::memcpy(&bits, values + i, sizeof(bits));
      sum += bits == 0 ? 0 : scramble(scramble(position + i) ^ bits);
    }
  return sum;
}

std::uint64_t
sum_over_ranks(std::uint64_t value, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, communicator);
  return value;
}
} // namespace

CheckpointWriter::CheckpointWriter(std::filesystem::path target,
                                   const std::string &own_record,
                                   MPI_Comm communicator)
  : file(std::move(target))
  , partial(file.string() + ".partial")
  , record(dealii::Utilities::MPI::broadcast(communicator, own_record))
  , communicator(communicator)
  , is_root(dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
{
  record.resize((record.size() + 7) / 8 * 8);
  if (is_root)
    descriptor = open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  error = is_root && descriptor < 0 ? errno : 0;
  error = dealii::Utilities::MPI::max(error, communicator);
  if (!is_root && error == 0)
    descriptor = open(partial.c_str(), O_WRONLY);
  error = descriptor < 0 && error == 0 ? errno : error;
}

CheckpointWriter::~CheckpointWriter()
{
  if (descriptor >= 0)
    close(descriptor);
}

void
CheckpointWriter::write_bytes(const std::uint64_t offset,
                              const void *const bytes,
                              const std::size_t n)
{
  for (std::size_t done = 0; done < n && error == 0;)
    if (const ssize_t written = pwrite(descriptor, static_cast<const char *>(bytes) + done,
                                       n - done, static_cast<off_t>(offset + done));
        written > 0)
      done += written;
    else if (errno != EINTR)
      error = errno;
}

void
CheckpointWriter::flush()
{
  checksum += checksum_of(buffer_position, buffer.data(), buffer.size());
  write_bytes(sizeof(Header) + record.size() + sizeof(double) * buffer_position, buffer.data(),
              sizeof(double) * buffer.size());
  buffer.clear();
}

void
CheckpointWriter::write(const std::uint64_t position,
                        const double *const values,
                        const std::size_t n)
{
  if (position != buffer_position + buffer.size() || buffer.size() > (1U << 17))
    {
      flush();
      buffer_position = position;
    }
  buffer.insert(buffer.end(), values, values + n);
}

void
CheckpointWriter::commit(const std::uint64_t n_values)
{
  flush();
  const Header header = {magic,    checkpoint_version,  record.size(),
                         n_values, checksum_of(record), sum_over_ranks(checksum, communicator)};
  const auto note = [&](const int status) { error = error == 0 && status != 0 ? errno : error; };
  if (is_root)
    {
      write_bytes(0, &header, sizeof(header));
      write_bytes(sizeof(header), record.data(), record.size());
      note(ftruncate(descriptor, static_cast<off_t>(sizeof(header) + record.size() +
                                                    sizeof(double) * n_values)));
    }
  note(fsync(descriptor));
  error = dealii::Utilities::MPI::max(error, communicator);
  if (is_root && error == 0)
    note(std::rename(partial.c_str(), file.c_str()));
  error = dealii::Utilities::MPI::max(error, communicator);
  if (error == 0)
    return;
  if (is_root)
    std::remove(partial.c_str());
  throw RunError("cannot write the checkpoint " + file.string() + ": " + std::strerror(error) +
                 ". An earlier checkpoint is kept: make room, and continue with --resume.");
}

CheckpointReader::CheckpointReader(const std::filesystem::path &file, MPI_Comm communicator)
{
  const auto refuse = [&](const std::string &cause) {
    if (mapping != nullptr)
      munmap(mapping, size);
    throw InputError(file.string() + ": " + cause +
                     " Restore it from a copy, or run without --resume to start again.");
  };

  std::error_code failure;
  size = std::filesystem::file_size(file, failure);
  if (failure || size < sizeof(Header))
    refuse("the checkpoint is damaged: it is cut short or cannot be read.");
  const int descriptor = open(file.c_str(), O_RDONLY);
  void *const address = mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0);
  close(descriptor);
  if (address == MAP_FAILED) // NOLINT(performance-no-int-to-ptr): the system's macro
    refuse("the checkpoint cannot be read.");
  mapping = address;

  Header header{};
  std::memcpy(&header, mapping, sizeof(header));
  if (header.magic != magic)
    refuse("this is no checkpoint of Polariton, or it is damaged.");
  if (header.version != checkpoint_version)
    refuse("the checkpoint is damaged, or has the format " + std::to_string(header.version) +
           " of a later Polariton.");
  if (header.record_bytes > size || header.record_bytes % 8 != 0 || header.n_values > size ||
      sizeof(header) + header.record_bytes + sizeof(double) * header.n_values != size)
    refuse("the checkpoint is damaged: it has the wrong length.");

  const char *const bytes = static_cast<const char *>(mapping) + sizeof(header);
  record.assign(bytes, header.record_bytes);
  n_values = header.n_values;
  values = reinterpret_cast<const double *>(bytes + header.record_bytes);

  const std::uint64_t share = n_values / dealii::Utilities::MPI::n_mpi_processes(communicator) + 1;
  const std::uint64_t first =
    std::min(n_values, share * dealii::Utilities::MPI::this_mpi_process(communicator));
  const std::uint64_t sum = sum_over_ranks(
    checksum_of(first, values + first, std::min(share, n_values - first)), communicator);
  if (sum != header.values_checksum || checksum_of(record) != header.record_checksum)
    refuse("the checkpoint is damaged: its checksum is wrong.");
}

CheckpointReader::~CheckpointReader()
{
  munmap(mapping, size);
}
} // namespace Polariton::internal
