#ifndef polariton_material_metals_h
#define polariton_material_metals_h

#include <polariton/material.h>

#include <vector>

namespace Polariton::internal
{
/// Vacuum, and the eleven Lorentz-Drude metals of Rakić et al. under their chemical symbols.
const std::vector<Material> &
built_in_materials();
} // namespace Polariton::internal

#endif
