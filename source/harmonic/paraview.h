#ifndef polariton_harmonic_paraview_h
#define polariton_harmonic_paraview_h

#include "harmonic/solution.h"

namespace Polariton::internal
{
/// Write a VTU file with the materials of some cell blocks or, at a frequency, their field and
/// absorbed power.
void
write_cell_blocks(const Problem &problem,
                  const CellBlocks &cell_blocks,
                  std::optional<double> omega,
                  const std::filesystem::path &file);
} // namespace Polariton::internal

#endif
