#include "base/text.h"
#include "differences/monitors/sampling.h"
#include "input/quantities.h"

#include <polariton/exceptions.h>

namespace Polariton::internal
{
namespace
{
/// All materials are passive, so a field that outgrows what it was given is a fault of the scheme.
template <int dim>
class GrowthGuard : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section & /*section*/)
  {
  }

  GrowthGuard(const Section & /*section*/, const RunContext<dim> &context)
    : context(context)
  {
  }

  long
  interval() const override
  {
    return 128;
  }

  void
  observe(Solver<dim> &solver) override
  {
    const double largest = largest_field(solver);
    const bool is_driven =
      context.source != nullptr && solver.time() < context.source->pulse.duration;
    const bool has_user_walls =
      context.discretization.layout.has(Boundary::exact) && !context.initial_field->rate;
    const bool is_fed = is_driven || has_user_walls || given == 0;
    if (const double limit = is_fed ? largest_sane_field : fatal_growth * given; !(largest < limit))
      throw RunError("the field blew up: by step " + std::to_string(solver.state.step) +
                     " (t = " + format(solver.time(), Quantity::time) + ") |E| is " +
                     rounded(largest, 2) + " at (" + place_of_largest(solver) +
                     "). Try a lower Scheme/Safety factor or Spacing.");

    if (is_fed)
      given = std::max(given, largest);
    else if (largest > suspicious_growth * given && !std::exchange(has_warned, true))
      context.problem.log.warn(
        "by t = " + format(solver.time(), Quantity::time) + " the field at (" +
        place_of_largest(solver) +
        ") has grown a hundredfold without a source. Do not trust the results from there on.");
  }

  void
  finish(Solver<dim> &solver, Results & /*results*/) override
  {
    observe(solver);
  }

  void
  exchange(StateArchive &archive) override
  {
    archive.exchange("given", given);
    archive.exchange("warned", has_warned);
  }

  void
  forget_field() override
  {
    given = 0;
    has_warned = false;
  }

private:
  static constexpr double largest_sane_field = 1e100;
  static constexpr double fatal_growth = 1e8;
  static constexpr double suspicious_growth = 100;

  std::string
  format(const double value, const Quantity kind) const
  {
    return format_quantity(value, kind, context.problem.is_dimensionless);
  }

  std::string
  place_of_largest(const Solver<dim> &solver) const
  {
    const DoFHandler<dim> &dof_handler = solver.dof_handler;
    double largest = -1;
    Point<dim> place;
    for (const unsigned int b : dof_handler.local_blocks)
      for (unsigned int c = 0; c < dof_handler.n_components; ++c)
        {
          const Block &block = dof_handler.blocks[b];
          block.stepped.for_each([&](const Index &node) {
            const double value = solver.state.array(block, Field::current, c)[block.offset(node)];
            if (const double size = std::isfinite(value) ? std::abs(value) : 1e308; size > largest)
              {
                largest = size;
                place = dof_handler.patch(block.patch).position(node);
              }
          });
        }

    const unsigned int holder =
      dealii::Utilities::MPI::min_max_avg(largest, dof_handler.communicator).max_index;
    std::vector<std::string> parts;
    parts.reserve(dim);
    for (int axis = 0; axis < dim; ++axis)
      parts.push_back(
        format(dealii::Utilities::MPI::sum(holder == dof_handler.rank ? place[axis] : 0.,
                                           dof_handler.communicator),
               Quantity::length));
    return join(parts, ", ");
  }

  const RunContext<dim> &context;

  /// The largest field while something was feeding it.
  double given = 0;
  bool has_warned = false;
};

const bool registered = register_plugin<GrowthGuard>("growth", "stops a run whose field blows up.");
} // namespace
} // namespace Polariton::internal
