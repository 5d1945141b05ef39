#include "differences/monitors/sampling.h"

#include "differences/kernel/dense.h"

namespace Polariton::internal
{
long
sampling_interval(const Pulse &pulse, const double time_step)
{
  return std::max(1L, static_cast<long>(pi / (pulse.frequencies.back() * time_step)));
}

template <int dim>
PointValues<dim>::PointValues(const RunContext<dim> &context,
                              const DoFHandler<dim> &dof_handler,
                              const std::vector<Point<dim>> &points)
{
  std::vector<unsigned int> regions;
  for (const Point<dim> &point : points)
    {
      const auto weights = context.discretization.layout.interpolate(point);
      regions.push_back(weights ? dof_handler.patch(weights->patch).region
                                : dealii::numbers::invalid_unsigned_int);
      for (int axis = 0; axis < 3; ++axis)
        rows.push_back(weights
                         ? dof_handler.resolve(real_part(context.discretization, *weights, axis))
                         : SparseRow());
    }
  add_incident(context, points, regions);
}

template <int dim>
PointValues<dim>::PointValues(const RunContext<dim> &context,
                              const DoFHandler<dim> &dof_handler,
                              const unsigned int patch,
                              const std::vector<Index> &nodes)
{
  std::vector<Point<dim>> points;
  for (const Index &node : nodes)
    {
      points.push_back(dof_handler.patch(patch).position(node));
      for (int axis = 0; axis < 3; ++axis)
        rows.push_back(dof_handler.resolve(
          real_part(context.discretization, Interpolation{patch, {{node, 1.}}}, axis)));
    }
  add_incident(context, points,
               std::vector<unsigned int>(nodes.size(), dof_handler.patch(patch).region));
}

template <int dim>
void
PointValues<dim>::add_incident(const RunContext<dim> &context,
                               const std::vector<Point<dim>> &points,
                               const std::vector<unsigned int> &regions)
{
  if (context.source != nullptr)
    incident =
      Signals(context.source->pulse, context.discretization.time_step, [&](const double omega) {
        std::vector<Complex> factors;
        for (std::size_t i = 0; i < points.size(); ++i)
          for (const Complex value : context.source->incident_in(regions[i], points[i], omega))
            factors.push_back(value);
        return factors;
      });
}

template <int dim>
std::vector<double>
PointValues<dim>::evaluate(const Solver<dim> &solver)
{
  std::vector<double> values = solver.sample(rows);
  incident.add(solver.state.step, values.data());
  return values;
}

TimeSeries::TimeSeries(const std::optional<long> &last_step, const long n_rows)
  : most_rows(last_step ? 4 * n_rows : 7 * n_rows / 5)
  , steps_between_rows(std::max(1L, (last_step.value_or(0) + n_rows / 2) / n_rows))
{
}

long
TimeSeries::interval() const
{
  return steps_between_rows;
}

void
TimeSeries::add(const long step, const Row &row)
{
  table.add(row);
  last_step = step;
  if (table.rows.size() > most_rows && table.rows.size() % 2 == 1)
    {
      for (std::size_t i = 1; 2 * i < table.rows.size(); ++i)
        table.rows[i] = table.rows[2 * i];
      table.rows.resize(table.rows.size() / 2 + 1);
      steps_between_rows *= 2;
    }
}

Table
TimeSeries::closed_by(const long step, const Row &row) const
{
  Table closed = table;
  if (last_step != step)
    closed.add(row);
  return closed;
}

void
TimeSeries::exchange(StateArchive &archive, const std::optional<std::size_t> n_columns)
{
  archive.exchange("series", table, n_columns);
  archive.exchange("interval", steps_between_rows);
  archive.exchange("last step", last_step);
}

template <int dim>
double
largest_field(const Solver<dim> &solver)
{
  const DoFHandler<dim> &dof_handler = solver.dof_handler;
  std::vector<double> largest(dof_handler.blocks.size());
  dof_handler.for_each_local_block([&](const unsigned int b) {
    const Block &block = dof_handler.blocks[b];
    double in_block = 0;
    for_each_active_run(block, [&](const Index &first, const int count) {
      std::array<const double *, 3> arrays{};
      std::size_t n = 0;
      for (unsigned int c = 0; c < dof_handler.n_components; ++c)
        if (!dof_handler.discretization.components[c].imaginary)
          arrays[n++] = solver.state.array(block, Field::current, c) + block.offset(first);
      in_block = std::max(in_block, Kernel::largest_square(arrays, n, count));
    });
    largest[b] = in_block;
  });
  return std::sqrt(dealii::Utilities::MPI::max(*std::max_element(largest.begin(), largest.end()),
                                               dof_handler.communicator));
}

void
add_field(State &state, const int to, const double factor, const int from)
{
  state.numbering.for_each_local_block([&](const unsigned int b) {
    const Block &block = state.numbering.blocks[b];
    Kernel::add_scaled(factor, state.array(block, from, 0) - block.grid.origin,
                       state.numbering.n_components * block.grid.length,
                       state.array(block, to, 0) - block.grid.origin);
  });
}

template class PointValues<1>;
template class PointValues<2>;
template class PointValues<3>;
template double
largest_field(const Solver<1> &);
template double
largest_field(const Solver<2> &);
template double
largest_field(const Solver<3> &);
} // namespace Polariton::internal
