#include "differences/grid/compiled_rows.h"

namespace Polariton::internal
{
namespace
{
std::vector<DoFIndex>
remote_columns(const Numbering &numbering, const std::vector<SparseRow> &rows)
{
  std::vector<DoFIndex> dofs;
  for (const SparseRow &row : rows)
    for (const auto &entry : row)
      if (!numbering.is_local(entry.first))
        dofs.push_back(entry.first);
  return dofs;
}
} // namespace

std::array<std::uint32_t, 2>
local_places(const Numbering &numbering, const DoFIndex dof)
{
  return {{static_cast<std::uint32_t>(dof - numbering.local_begin),
           static_cast<std::uint32_t>(numbering.in_odd_step(dof) - numbering.local_begin)}};
}

CompiledRows::CompiledRows(const Numbering &numbering, const std::vector<SparseRow> &rows)
  : import(numbering, remote_columns(numbering, rows))
  , values(rows.size())
{
  std::vector<std::vector<Kernel::SparseMatrix::Entry>> local_rows(rows.size());
  auto remote_rows = local_rows;
  for (std::size_t i = 0; i < rows.size(); ++i)
    for (const auto &[dof, weight] : rows[i])
      if (numbering.is_local(dof))
        local_rows[i].push_back({local_places(numbering, dof), weight});
      else
        remote_rows[i].push_back({{{import.position(dof, 0), import.position(dof, 1)}}, weight});
  local = Kernel::SparseMatrix(local_rows);
  remote = Kernel::SparseMatrix(remote_rows);
}

std::vector<double> &
CompiledRows::evaluate(const State &state)
{
  import.start(state);
  std::fill(values.begin(), values.end(), 0.);
  local.add_product(state.parity(), state.values, values.data(), state.numbering.n_threads);
  import.finish(state);
  remote.add_product(state.parity(), import.received.data(), values.data(),
                     state.numbering.n_threads);
  return values;
}

void
Targets::add(const Numbering &numbering, const DoFIndex dof, const unsigned int source)
{
  if (!numbering.is_local(dof))
    return;
  sources.push_back(source);
  for (const int parity : {0, 1})
    places[parity].push_back(local_places(numbering, dof)[parity]);
}

void
Targets::assign(const std::vector<double> &values, State &state) const
{
  const std::vector<unsigned int> &place = places[state.parity()];
  for (std::size_t i = 0; i < place.size(); ++i)
    state.values[place[i]] = values[sources[i]];
}
} // namespace Polariton::internal
