#ifndef polariton_differences_monitors_sampling_h
#define polariton_differences_monitors_sampling_h

#include "differences/monitors/postprocessor.h"

namespace Polariton::internal
{
/// The steps between the samples of a Fourier transform: as many as aliasing allows.
long
sampling_interval(const Pulse &pulse, double time_step);

/// The real part of one Cartesian component of a field, with these weights. Empty if it is zero.
template <int dim>
Form
real_part(const Discretization<dim> &discretization,
          const Interpolation &weights,
          const int axis,
          const int field = Field::current)
{
  const auto component = discretization.find_component(axis, false);
  if (!component)
    return {};
  return sum_over(weights.stencil, [&](const Index &node) {
    return Variable{weights.patch, field, *component, node};
  });
}

/// The total Ex, Ey and Ez at each of some points, at any step. Zero outside the domain.
template <int dim>
class PointValues
{
public:
  PointValues(const RunContext<dim> &context,
              const DoFHandler<dim> &dof_handler,
              const std::vector<Point<dim>> &points);

  /// At nodes of one patch, and so on its side of an interface.
  PointValues(const RunContext<dim> &context,
              const DoFHandler<dim> &dof_handler,
              unsigned int patch,
              const std::vector<Index> &nodes);

  /// On all ranks.
  std::vector<double>
  evaluate(const Solver<dim> &solver);

private:
  void
  add_incident(const RunContext<dim> &context,
               const std::vector<Point<dim>> &points,
               const std::vector<unsigned int> &regions);

  std::vector<SparseRow> rows;
  Signals incident;
};

/// A table against time whose rows are evenly spread, even if the end of the run is not known.
class TimeSeries
{
public:
  TimeSeries(const std::optional<long> &last_step, long n_rows);

  long
  interval() const;

  void
  add(long step, const Row &row);

  /// With one more row, if the last step has none yet.
  Table
  closed_by(long step, const Row &row) const;

  void
  exchange(StateArchive &archive, std::optional<std::size_t> n_columns);

  std::size_t most_rows;

private:
  Table table;
  long steps_between_rows;
  long last_step = -1;
};

/// Call `action(first node, count)` for each run of active nodes along the rows of a block.
template <typename Action>
void
for_each_active_run(const Block &block, const Action &action)
{
  block.stepped.for_each_row([&](const Index &row) {
    block.grid.for_each_span(row[1] - block.stepped.begin[1], [&](const Kernel::Span span) {
      action(shifted(row, 0, span.begin), span.end - span.begin);
    });
  });
}

/// The largest |E| of the stepped field, on all ranks. Infinite if a value is not finite.
template <int dim>
double
largest_field(const Solver<dim> &solver);

/// Add a multiple of one field to another on all nodes of the local blocks, halos included.
void
add_field(State &state, int to, double factor, int from);
} // namespace Polariton::internal

#endif
