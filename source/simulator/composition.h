#ifndef polariton_simulator_composition_h
#define polariton_simulator_composition_h

#include "method/problem.h"

namespace Polariton::internal
{
// Unpolarised light and incoherent layers add powers. Either is a sum over coherent problems, which
// any method can solve.

/// The coherent problems that make up a problem; itself if it is one.
std::vector<Problem>
coherent_parts(const Problem &problem);

/// The results of a problem from those of its parts.
Results
compose(const Problem &problem, const std::vector<Results> &parts);

/// Suggest `Incoherent` for a layer whose fringes no real light would show.
void
warn_of_thick_layers(const Problem &problem);
} // namespace Polariton::internal

#endif
