#ifndef polariton_differences_solver_block_stepper_h
#define polariton_differences_solver_block_stepper_h

#include "differences/grid/dof_handler.h"
#include "differences/grid/state.h"
#include "differences/kernel/absorbing_sweep.h"

namespace Polariton::internal
{
/// Sweeps one block with the kernel that suits it, and keeps the states of its PMLs.
class BlockStepper
{
public:
  template <int dim>
  BlockStepper(const DoFHandler<dim> &dof_handler, const Block &block);

  /// Overwrite the previous level of E with the next, and advance the convolution states.
  void
  step(const State &state, double *scratch);

  void
  clear_absorbers();

  Kernel::Offset
  scratch_size() const;

  /**
   * Call `visit(layer, component, pass, line, states)` for each grid line of each PML.
   * @p line is a node of the patch, and its states lie Kernel::lanes apart.
   */
  template <typename Visit>
  void
  for_each_absorbing_line(const Visit &visit)
  {
    for (std::size_t c = 0; c < layer_states.size(); ++c)
      {
        double *states = layer_states[c].data();
        for (const Kernel::StretchedLayer &layer : layers)
          for (int pass = 0; pass < Kernel::stretched_passes(op);
               ++pass, states += layer.state_size())
            layer.for_each_line([&](Index line, const Kernel::Offset first) {
              for (int axis = 0; axis < 3; ++axis)
                line[axis] += block.stepped.begin[axis];
              visit(layer, c, pass, line, states + first);
            });
      }
  }

  const Block &block;

private:
  const Kernel::Recursion &recursion;
  Kernel::Operator op;
  std::vector<Kernel::StretchedLayer> layers;

  /// For each component.
  std::vector<Kernel::AlignedVector> layer_states;
};
} // namespace Polariton::internal

#endif
