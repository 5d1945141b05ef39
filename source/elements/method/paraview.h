#ifndef polariton_elements_method_paraview_h
#define polariton_elements_method_paraview_h

#include "elements/method/solution.h"

namespace Polariton::internal::Elements
{
/// Write a VTU file with the materials of some bricks or, at a frequency, their field and absorbed
/// power.
void
write_bricks(const Problem &problem,
             const Bricks &bricks,
             std::optional<double> omega,
             const std::filesystem::path &file);
} // namespace Polariton::internal::Elements

#endif
