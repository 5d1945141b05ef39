#ifndef polariton_method_checkpoint_file_h
#define polariton_method_checkpoint_file_h

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace Polariton::internal
{
/// The format that is written. Every earlier one must stay readable; doc/checkpoints.md has them.
inline constexpr std::uint64_t checkpoint_version = 1;

/**
 * Writes a record and one long array of doubles, to which each rank contributes its own parts. The
 * file takes the place of the earlier one only when it is complete and on the disk.
 */
class CheckpointWriter
{
public:
  /// The record of rank 0 is the one that counts.
  CheckpointWriter(std::filesystem::path file, const std::string &record, MPI_Comm communicator);
  CheckpointWriter(const CheckpointWriter &) = delete;
  ~CheckpointWriter();

  void
  write(std::uint64_t position, const double *values, std::size_t n);

  /// Throws a RunError on all ranks if any of them could not write.
  void
  commit(std::uint64_t n_values);

private:
  void
  write_bytes(std::uint64_t offset, const void *bytes, std::size_t n);

  void
  flush();

  std::filesystem::path file;
  std::filesystem::path partial;
  std::string record;
  MPI_Comm communicator;
  bool is_root;
  int descriptor = -1;
  int error = 0;
  std::uint64_t checksum = 0;
  std::uint64_t buffer_position = 0;
  std::vector<double> buffer;
};

/// Throws an InputError for a file that is damaged, or of a later format.
class CheckpointReader
{
public:
  CheckpointReader(const std::filesystem::path &file, MPI_Comm communicator);
  CheckpointReader(const CheckpointReader &) = delete;
  ~CheckpointReader();

  std::string record;
  std::uint64_t n_values = 0;

  /// Mapped into memory, so a rank loads only what it reads.
  const double *values = nullptr;

private:
  void *mapping = nullptr;
  std::size_t size = 0;
};
} // namespace Polariton::internal

#endif
