#include "differences/monitors/sampling.h"
#include "differences/monitors/vtu.h"
#include "method/machine.h"

namespace Polariton::internal
{
namespace
{
/**
 * The scheme has no H. It is minus the curl of the integral of E over time, divided by mu, so one
 * auxiliary field sums E. The integral is that sum less E / 2 and V / 12, by Euler and Maclaurin.
 */
template <int dim>
class Fields : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Interval", "",
                    "The time between frames of E and Z0 H for ParaView; none if not given. The "
                    "first and the last "
                    "step are always frames.");
  }

  Fields(const Section &section, const RunContext<dim> &context)
    : context(context)
  {
    if (!section.has("Interval"))
      return;
    const double steps =
      section.positive("Interval", Quantity::time) / context.discretization.time_step;
    steps_between_frames = context.directory ? std::lround(std::clamp(steps, 1., 1e15)) : 0;
  }

  long
  interval() const override
  {
    return std::min(steps_between_frames, 1L);
  }

  int
  n_auxiliary_fields() const override
  {
    return 1;
  }

  void
  observe(Solver<dim> &solver) override
  {
    if (solver.state.step == 0)
      start_sum(solver.state);
    else
      add_field(solver.state, sum(), 1, Field::current);
    if (solver.state.step % steps_between_frames == 0)
      write_frame(solver);
  }

  void
  finish(Solver<dim> &solver, Results & /*results*/) override
  {
    if (solver.state.step % steps_between_frames != 0)
      write_frame(solver);
  }

  void
  exchange(StateArchive &archive) override
  {
    archive.exchange("frames", times_and_ranks, 2);
  }

private:
  int
  sum() const
  {
    return Field::auxiliary(this->first_auxiliary_field);
  }

  /// The integral of a harmonic field is E / s, which is a real combination of its two levels.
  void
  start_sum(State &state) const
  {
    double of_current = 0;
    double of_previous = 0;
    if (context.initial_field != nullptr && context.initial_field->rate)
      {
        const Complex s = *context.initial_field->rate * context.discretization.time_step;
        of_previous = (1. / s).imag() / std::exp(-s).imag();
        of_current = (1. / s - of_previous * std::exp(-s)).real();
      }
    add_field(state, sum(), of_current + 7. / 12, Field::current);
    add_field(state, sum(), of_previous - 1. / 12, Field::previous);
  }

  void
  write_frame(Solver<dim> &solver)
  {
    const DoFHandler<dim> &dof_handler = solver.dof_handler;
    Halo(dof_handler,
         around_blocks(dof_handler, {{Field::current, 3}, {Field::previous, 3}, {sum(), 3}}))
      .fill(solver.state);

    auto &frames = times_and_ranks.rows;
    frames.push_back({context.shown_time(solver.state.step), 1. * dof_handler.n_ranks});
    const auto stem = [&](const std::size_t frame) {
      return "fields" + context.problem.suffix + "-" +
             dealii::Utilities::int_to_string(frame, frame < 100000 ? 5 : 9);
    };
    write_vtu<dim>(dof_handler, *context.directory, stem(frames.size() - 1),
                   {"E", "E", "E", "H", "H", "H"},
                   [&](const Block &block) { return values_on(solver, block); });

    std::vector<std::pair<double, std::string>> files;
    for (std::size_t frame = 0; frame < frames.size(); ++frame)
      files.emplace_back(frames[frame][0], vtu_name(stem(frame), std::lround(frames[frame][1])));
    together(dof_handler.communicator, [&] {
      if (dof_handler.rank == 0)
        write_pvd(*context.directory / ("fields" + context.problem.suffix + ".pvd"), files);
    });
  }

  /// The total E and its integral over time.
  struct Sample
  {
    Amplitude field;
    Amplitude integral;
  };

  std::vector<Sample>
  samples_on(const Solver<dim> &solver, const Block &block, const Box &nodes) const
  {
    const Patch<dim> &patch = solver.dof_handler.patch(block.patch);
    std::vector<Sample> samples(nodes.n_nodes());
    for (unsigned int c = 0; c < solver.dof_handler.n_components; ++c)
      nodes.for_each([&](const Index &node) {
        const int axis = context.discretization.components[c].axis;
        const bool imaginary = context.discretization.components[c].imaginary;
        const auto at = [&](const int field) {
          return (imaginary ? imaginary_unit : 1.) *
                 solver.state.array(block, field, c)[block.offset(node)];
        };
        samples[nodes.number(node)].field[axis] += at(Field::current);
        samples[nodes.number(node)].integral[axis] +=
          context.discretization.time_step *
          (at(sum()) - (7. * at(Field::current) - at(Field::previous)) / 12.);
      });

    const GridSource<dim> *const source = context.source;
    if (source == nullptr || !source->incident || source->scattered_region != patch.region ||
        solver.time() > source->pulse.duration)
      return samples;
    std::vector<Point<dim>> points;
    nodes.for_each([&](const Index &node) { points.push_back(patch.position(node)); });
    for (std::size_t q = 0; q < source->pulse.frequencies.size(); ++q)
      {
        const double omega = source->pulse.frequencies[q];
        const Complex factor = source->pulse.amplitudes[q] * std::polar(1., -omega * solver.time());
        const auto wave = source->incident(omega);
        for (std::size_t i = 0; i < points.size(); ++i)
          {
            const Amplitude value = wave(points[i]);
            for (int axis = 0; axis < 3; ++axis)
              {
                samples[i].field[axis] += factor * value[axis];
                samples[i].integral[axis] += factor * Complex(0, 1 / omega) * value[axis];
              }
          }
      }
    return samples;
  }

  /// Central, or one-sided on the edge of a hole.
  Stencil
  derivative(const Patch<dim> &patch, const Index &node, const int axis) const
  {
    if (axis >= dim || patch.outside_holes.empty() || patch.is_active(node))
      return patch.derivative(node, axis, context.discretization.order);
    const int way =
      patch.has_value(shifted(node, axis, 1)) && patch.has_value(shifted(node, axis, 2)) ? 1 : -1;
    const double scale = way / patch.step[axis];
    return {{node, -1.5 * scale},
            {shifted(node, axis, way), 2 * scale},
            {shifted(node, axis, 2 * way), -0.5 * scale}};
  }

  NodeValues
  values_on(const Solver<dim> &solver, const Block &block) const
  {
    const Box nodes = block.stepped.grown(Kernel::halo, dim);
    const Patch<dim> &patch = solver.dof_handler.patch(block.patch);
    const double permeability = context.discretization.layout.material(block.patch).permeability;
    return [this, nodes, &patch, permeability,
            samples = samples_on(solver, block, nodes)](const Index &node, double *const values) {
      std::array<Amplitude, 3> gradient{};
      for (int along = 0; along < 3; ++along)
        for (const auto &[other, weight] : derivative(patch, node, along))
          for (int axis = 0; axis < 3; ++axis)
            gradient[along][axis] += weight * samples[nodes.number(other)].integral[axis];
      const Sample &here = samples[nodes.number(node)];
      for (int axis = 0; axis < 3 && dim == 1; ++axis)
        gradient[1][axis] = Complex(0, context.discretization.wavenumber) * here.integral[axis];

      for (int i = 0; i < 3; ++i)
        {
          values[i] = here.field[i].real();
          values[3 + i] =
            (gradient[(i + 2) % 3][(i + 1) % 3] - gradient[(i + 1) % 3][(i + 2) % 3]).real() /
            permeability;
        }
    };
  }

  const RunContext<dim> &context;
  long steps_between_frames = 0;
  Table times_and_ranks;
};

const bool registered = register_plugin<Fields>("fields", "E and H against time, for ParaView.");
} // namespace
} // namespace Polariton::internal
