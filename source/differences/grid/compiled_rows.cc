#include "differences/grid/compiled_rows.h"

#include "base/assertion.h"

namespace Polariton::internal
{
namespace
{
/// Panels pay if at least this share of their weights is not zero.
constexpr double least_fill = 0.3;

using Entries = std::vector<std::vector<Kernel::SparseMatrix::Entry>>;

/// Equal shares of the weights, in whole panels.
std::vector<unsigned int>
even_split(const std::vector<SparseRow> &rows, const unsigned int n_threads)
{
  std::size_t total = 1;
  for (const SparseRow &row : rows)
    total += row.size();
  std::vector<unsigned int> threads;
  std::size_t before = 0;
  for (const SparseRow &row : rows)
    {
      const bool starts_panel = threads.size() % Kernel::lanes == 0;
      threads.push_back(starts_panel ? before * n_threads / total : threads.back());
      before += row.size();
    }
  return threads;
}

std::optional<Kernel::Panels>
as_panels(const Entries &rows)
{
  if (rows.size() % Kernel::lanes != 0)
    return std::nullopt;
  Kernel::Panels panels;
  double n_weights = 0;
  double n_stored = 0;
  for (std::size_t first = 0; first < rows.size(); first += Kernel::lanes)
    {
      Kernel::Panels::Panel panel;
      for (int lane = 0; lane < Kernel::lanes; ++lane)
        for (const auto &[column, weight] : rows[first + lane])
          {
            panel[column][lane] += weight;
            ++n_weights;
          }
      n_stored += static_cast<double>(Kernel::lanes * panel.size());
      panels.add(first, panel);
    }
  return n_weights >= least_fill * n_stored ? std::optional(std::move(panels)) : std::nullopt;
}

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

CompiledRows::CompiledRows(const Numbering &numbering,
                           const std::vector<SparseRow> &rows,
                           const std::vector<unsigned int> &threads)
  : import(numbering, remote_columns(numbering, rows))
{
  ASSERT(threads.size() == rows.size());
  for (const unsigned int thread :
       numbering.are_threads_apart ? threads : even_split(rows, numbering.n_threads))
    if (const std::size_t row = parts.empty() ? 0 : parts.back().end;
        parts.empty() || parts.back().thread != thread)
      parts.push_back({thread, row, row + 1});
    else
      ++parts.back().end;

  for (Part &part : parts)
    {
      Entries local(part.end - part.begin);
      Entries remote(local.size());
      for (std::size_t i = 0; i < local.size(); ++i)
        for (const auto &[dof, weight] : rows[part.begin + i])
          if (numbering.is_local(dof))
            local[i].push_back({local_places(numbering, dof), weight});
          else
            remote[i].push_back({{{import.position(dof, 0), import.position(dof, 1)}}, weight});
      if (std::optional<Kernel::Panels> panels = as_panels(local))
        part.panels = std::move(*panels);
      else
        part.local = Kernel::SparseMatrix(local);
      part.remote = Kernel::SparseMatrix(remote);
    }
}

void
CompiledRows::evaluate(Worker &worker, const State &state, double *const values)
{
  if (worker.leads())
    import.start(state);
  for (const Part &part : parts)
    if (worker.has(part.thread))
      {
        std::fill(values + part.begin, values + part.end, 0.);
        part.panels.add_product(state.parity(), state.values, values + part.begin);
        part.local.add_product(state.parity(), state.values, values + part.begin);
      }
  if (!import.is_needed())
    return;
  if (worker.leads())
    import.finish(state);
  worker.meet();
  for (const Part &part : parts)
    if (worker.has(part.thread))
      part.remote.add_product(state.parity(), import.received.data(), values + part.begin);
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
Targets::assign(const double *const values, State &state) const
{
  const std::vector<unsigned int> &place = places[state.parity()];
  for (std::size_t i = 0; i < place.size(); ++i)
    state.values[place[i]] = values[sources[i]];
}
} // namespace Polariton::internal
