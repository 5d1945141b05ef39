#ifndef polariton_elements_method_paraview_h
#define polariton_elements_method_paraview_h

#include "elements/method/solution.h"

namespace Polariton::internal::Elements
{
/// Write a VTU file with the materials of some cell blocks or, at a frequency, their field and
/// absorbed power.
void
write_cell_blocks(const Problem &problem,
                  const CellBlocks &cell_blocks,
                  std::optional<double> omega,
                  const std::filesystem::path &file);
} // namespace Polariton::internal::Elements

#endif
