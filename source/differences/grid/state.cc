#include "differences/grid/state.h"

#include <deal.II/lac/la_parallel_vector.h>

#include <sys/mman.h>

namespace Polariton::internal
{
struct State::Storage
{
  explicit Storage(const Numbering &numbering)
  {
    dealii::IndexSet owned(numbering.n_dofs);
    owned.add_range(numbering.local_begin, numbering.local_end);
    vector.reinit(owned, numbering.communicator);
    ask_for_huge_pages();
  }

  /// They spare a sweep most of its address translations. The system is free to decline.
  void
  ask_for_huge_pages()
  {
    constexpr std::size_t page = 2UL << 20;
    void *begin = vector.begin();
    std::size_t bytes = vector.locally_owned_size() * sizeof(double);
    if (std::align(page, page, begin, bytes) != nullptr)
      {
        madvise(begin, bytes / page * page, MADV_HUGEPAGE);
        // The vector has touched its pages; dropping them leaves zeros, in huge ones.
        madvise(begin, bytes / page * page, MADV_DONTNEED);
      }
  }

  dealii::LinearAlgebra::distributed::Vector<double> vector;
};

State::State(const Numbering &numbering)
  : numbering(numbering)
  , storage(std::make_unique<Storage>(numbering))
  , values(storage->vector.begin())
{
  // A page goes to the memory nearest to the thread that touches it first.
  numbering.for_each_local_block([&](const unsigned int b) {
    const Block &block = numbering.blocks[b];
    std::fill_n(
      values + (block.first_dof - numbering.local_begin),
      block.grid.length * numbering.n_components * (block.n_values + numbering.n_auxiliary), 0.);
  });
}

State::State(const State &whole, const long step)
  : numbering(whole.numbering)
  , step(step)
  , values(whole.values)
{
}

State::~State() = default;

double *
State::array(const Block &block, const int field, const unsigned int component) const
{
  return values + (numbering.first_dof(block, field, component, parity()) - numbering.local_begin);
}

double &
State::operator[](const DoFIndex dof) const
{
  return values[(parity() == 0 ? dof : numbering.in_odd_step(dof)) - numbering.local_begin];
}

double
State::local_part(const SparseRow &row) const
{
  double sum = 0;
  for (const auto &[dof, weight] : row)
    if (numbering.is_local(dof))
      sum += weight * (*this)[dof];
  return sum;
}
} // namespace Polariton::internal
