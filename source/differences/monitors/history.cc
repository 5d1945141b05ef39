#include "differences/monitors/sampling.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class History : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section & /*section*/)
  {
  }

  History(const Section & /*section*/, const RunContext<dim> &context)
    : context(context)
    , series(context.last_step, 200)
    , solution(context.initial_field != nullptr && context.initial_field->is_solution
                 ? context.initial_field
                 : nullptr)
  {
  }

  long
  interval() const override
  {
    return series.interval();
  }

  void
  attach(const Solver<dim> &solver) override
  {
    if (solution != nullptr && solution->rate)
      for_each_node(solver, [&](const Block &block, const Index &node) {
        amplitudes.push_back(exact(solver, block, node, 0));
      });
  }

  void
  observe(Solver<dim> &solver) override
  {
    series.add(solver.state.step, row(solver));
  }

  void
  finish(Solver<dim> &solver, Results &results) override
  {
    results.tables[Tables::history] = series.closed_by(solver.state.step, row(solver));
  }

  void
  exchange(StateArchive &archive) override
  {
    series.exchange(archive, solution != nullptr ? 5 : 2);
  }

private:
  template <typename Action>
  static void
  for_each_node(const Solver<dim> &solver, const Action &action)
  {
    for (const BlockStepper &stepper : solver.steppers)
      for_each_active_run(stepper.block, [&](const Index &first, const int count) {
        for (int i = 0; i < count; ++i)
          action(stepper.block, shifted(first, 0, i));
      });
  }

  Amplitude
  exact(const Solver<dim> &solver, const Block &block, const Index &node, const double time) const
  {
    const Patch<dim> &patch = solver.dof_handler.patch(block.patch);
    return solution->value(patch.position(node), patch.region, time);
  }

  Row
  row(const Solver<dim> &solver) const
  {
    Row result = {{"t", context.shown_time(solver.state.step)}, {"max_E", largest_field(solver)}};
    if (solution == nullptr)
      return result;

    const Complex factor = std::exp(solution->rate.value_or(0) * solver.time());
    std::vector<double> sums(3);
    double largest = 0;
    std::size_t n = 0;
    for_each_node(solver, [&](const Block &block, const Index &node) {
      const Amplitude value =
        solution->rate ? amplitudes[n++] : exact(solver, block, node, solver.time());
      double error = 0;
      for (unsigned int c = 0; c < solver.dof_handler.n_components; ++c)
        if (const Component &component = context.discretization.components[c]; !component.imaginary)
          error += square(solver.state.array(block, Field::current, c)[block.offset(node)] -
                          (factor * value[component.axis]).real());
      sums[0] += 1;
      sums[1] += std::sqrt(error);
      sums[2] += error;
      largest = std::max(largest, error);
    });
    dealii::Utilities::MPI::sum(sums, solver.dof_handler.communicator, sums);
    result.insert(
      result.end(),
      {{"l1", sums[1] / sums[0]},
       {"l2", std::sqrt(sums[2] / sums[0])},
       {"linf", std::sqrt(dealii::Utilities::MPI::max(largest, solver.dof_handler.communicator))}});
    return result;
  }

  const RunContext<dim> &context;
  TimeSeries series;
  const KnownField<dim> *solution;

  /// Of a harmonic solution, on the active nodes.
  std::vector<Amplitude> amplitudes;
};

const bool registered =
  register_plugin<History>("history", "the largest field and the error norms against time.");
} // namespace
} // namespace Polariton::internal
