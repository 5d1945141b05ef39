#ifndef polariton_differences_run_checkpoint_h
#define polariton_differences_run_checkpoint_h

#include "differences/run/run.h"
#include "method/journal.h"

namespace Polariton::internal
{
/**
 * Write a record with the whole state of a run added. Values are stored by their place in their
 * patch, so that any number of ranks and threads can resume it.
 */
template <int dim>
void
save_run(const std::filesystem::path &file, CheckpointRecord record, Run<dim> &run);

/// The run must have been started, for the plan that the journal's record names.
template <int dim>
void
restore_run(const Journal &journal, Run<dim> &run);
} // namespace Polariton::internal

#endif
