#include "differences/grid/numbering.h"

#include "differences/grid/form.h"

namespace Polariton::internal
{
std::size_t
Numbering::first_dof(const Block &block,
                     const int field,
                     const unsigned int component,
                     const int parity) const
{
  const std::size_t slot = field < 0             ? block.n_values - 1 - field
                           : field < Field::load ? field ^ parity
                                                 : field;
  return block.first_dof + (slot * n_components + component) * block.grid.length +
         block.grid.origin;
}

const Block &
Numbering::block_of(const DoFIndex dof) const
{
  const auto is_before = [](const DoFIndex i, const Block &block) { return i < block.first_dof; };
  return *(std::upper_bound(blocks.begin(), blocks.end(), dof, is_before) - 1);
}

DoFIndex
Numbering::in_odd_step(const DoFIndex dof) const
{
  const Block &block = block_of(dof);
  const DoFIndex level = n_components * block.grid.length;
  const std::size_t slot = (dof - block.first_dof) / level;
  return slot == 0 ? dof + level : slot == 1 ? dof - level : dof;
}

bool
Numbering::is_local(const DoFIndex dof) const
{
  return dof >= local_begin && dof < local_end;
}
} // namespace Polariton::internal
