#include "differences/monitors/sampling.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class Probes : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section & /*section*/)
  {
  }

  Probes(const Section &section, const RunContext<dim> &context)
    : context(context)
    , series(context.last_step, context.probes.empty() ? 1 : section.integer("Rows", 2, 10000000))
  {
    for (std::size_t i = 0; i < context.probes.size(); ++i)
      if (!context.discretization.layout.interpolate(context.probes[i]))
        section.refuse(
          "Points",
          "point " + std::to_string(i) +
            " (counting from 0) lies outside the domain, or in a perfect conductor. Move it, or "
            "enlarge the domain.");
  }

  long
  interval() const override
  {
    return context.probes.empty() ? 0 : series.interval();
  }

  void
  attach(const Solver<dim> &solver) override
  {
    points.emplace(context, solver.dof_handler, context.probes);
  }

  void
  observe(Solver<dim> &solver) override
  {
    series.add(solver.state.step, row(solver));
  }

  void
  finish(Solver<dim> &solver, Results &results) override
  {
    results.tables[Tables::probes] = series.closed_by(solver.state.step, row(solver));
  }

  double
  memory_estimate() const override
  {
    // A value is kept here and twice in the results, and is then written as text.
    constexpr double bytes_for_value = 3 * sizeof(double) + 2 * 11;
    const double n_rows = static_cast<double>(series.most_rows) / (context.last_step ? 4 : 1);
    const double n_harmonics =
      context.source != nullptr ? static_cast<double>(context.source->pulse.frequencies.size()) : 0;
    return 3 * static_cast<double>(context.probes.size()) *
           (n_rows * bytes_for_value + n_harmonics * sizeof(Complex));
  }

  void
  exchange(StateArchive &archive) override
  {
    series.exchange(archive, 1 + 3 * context.probes.size());
  }

private:
  Row
  row(const Solver<dim> &solver)
  {
    const std::vector<double> values = points->evaluate(solver);
    Row result = {{"t", context.shown_time(solver.state.step)}};
    for (std::size_t i = 0; i < values.size(); ++i)
      result.emplace_back(std::string("E") + "xyz"[i % 3] + "_" + std::to_string(i / 3), values[i]);
    return result;
  }

  const RunContext<dim> &context;
  TimeSeries series;
  std::optional<PointValues<dim>> points;
};

const bool registered =
  register_plugin<Probes>("probes", "the field at chosen points against time.");
} // namespace
} // namespace Polariton::internal
