#ifndef polariton_differences_kernel_absorbing_sweep_h
#define polariton_differences_kernel_absorbing_sweep_h

#include "differences/kernel/stretch.h"

namespace Polariton::internal::Kernel
{
/// How often a step applies each stretched difference. Each use has states of its own.
int
stretched_passes(const Operator &op);

/// The doubles of scratch space that absorbing_sweep() needs.
Offset
absorbing_sweep_scratch(const Grid &grid,
                        const Operator &op,
                        const std::vector<StretchedLayer> &layers);

/**
 * The step of sweep() on a Cartesian block with PMLs, written so that each second
 * difference stands alone and can be stretched. @p layer_states holds, for each layer in turn, the
 * states of each pass.
 */
void
absorbing_sweep(const Grid &grid,
                const Operator &op,
                const Recursion &recursion,
                const std::vector<StretchedLayer> &layers,
                const Fields &fields,
                double *layer_states,
                double *scratch);
} // namespace Polariton::internal::Kernel

#endif
