#include "elements/method/mesh_solution.h"

#include "base/text.h"

namespace Polariton::internal::Elements
{
namespace
{
constexpr int most_orders = 400;

/// Of the accuracy, for the projection, and for the orders left out.
constexpr double share_of_projection = 0.15;
constexpr double share_of_orders = 0.05;

/// Probes need to be this much less accurate than the spectrum.
constexpr double laxity_of_probes = 10;
} // namespace

MeshSolution::MeshSolution(const Plan &plan,
                           const int degree,
                           const double accuracy,
                           std::vector<double> frequencies,
                           const std::vector<Position> &watched)
  : space(plan, degree)
  , domain(plan.domain)
  , accuracy(accuracy)
  , frequencies(std::move(frequencies))
  , source_cells(space, 1e-3 * accuracy)
  , probes(source_cells, watched)
  , n_watched(watched.size())
{
}

Index
MeshSolution::column_of(const double omega) const
{
  return std::lower_bound(frequencies.begin(), frequencies.end(), omega) - frequencies.begin();
}

void
MeshSolution::solve_part(Part &part, const ParallelContext &parallel, const BandTask &rules) const
{
  const auto unknowns = std::make_shared<const Unknowns>(space, part.symmetry_class);
  part.values.resize(source_cells.n_values(), static_cast<Index>(frequencies.size()));
  part.watched.resize(n_watched * frequencies.size());
  for (const double omega : domain.problem.map_frequencies)
    part.fields[omega] = {};

  BandTask task = rules;
  task.right_hand_side_at = [&](const double omega) {
    const auto incident = std::make_shared<const SourceCells::IncidentValues>(
      source_cells.light(part.symmetry_class, omega));
    return RightHandSide{source_cells.load(*unknowns, *incident, omega),
                         [&, incident, omega](const ComplexVector &field) {
                           const Index column = column_of(omega);
                           part.values.col(column) =
                             source_cells.respond(*unknowns, *incident, omega, field);
                           FieldValue *const own = part.watched.data() + column * n_watched;
                           std::fill_n(own, n_watched, FieldValue());
                           probes.add(*unknowns, omega, field, own);
                           if (const auto kept = part.fields.find(omega); kept != part.fields.end())
                             kept->second = field;
                         }};
  };
  part.statistics = solve_band(*unknowns, task, parallel);
  part.n_unknowns = unknowns->size;
  part.unknowns = part.fields.empty() ? nullptr : unknowns;
}

void
MeshSolution::solve_side_by_side(std::vector<Part> &batch,
                                 const ParallelContext &parallel,
                                 const std::function<BandTask(const Part &)> &rules_for) const
{
  const auto n_lanes = static_cast<unsigned int>(std::min<std::size_t>(
    (batch.size() + parallel.n_ranks - 1) / parallel.n_ranks, parallel.n_threads));
  const ParallelContext lane = {parallel.n_ranks > 1 ? MPI_COMM_SELF : parallel.communicator, 0, 1,
                                n_lanes > 1 ? 1 : parallel.n_threads,
                                parallel.free_bytes / n_lanes};
  std::string obstacle;
  together(parallel.communicator, [&] {
    try
      {
        for_each_on_threads(batch.size(), n_lanes, [&](const std::size_t i) {
          if (i % parallel.n_ranks == parallel.rank)
            solve_part(batch[i], lane, rules_for(batch[i]));
        });
      }
    catch (const TooLarge &limit)
      {
        obstacle = limit.what();
      }
  });
  for (const std::string &text :
       parallel.n_ranks > 1 ? gather_texts(parallel.communicator, obstacle) : std::vector{obstacle})
    if (!text.empty())
      throw TooLarge(text);

  for (std::size_t i = 0; i < batch.size() && parallel.n_ranks > 1; ++i)
    {
      Part &part = batch[i];
      part.values.conservativeResize(source_cells.n_values(),
                                     static_cast<Index>(frequencies.size()));
      part.watched.resize(n_watched * frequencies.size());
      const auto broadcast = [&](auto *const data, const std::size_t n) {
        MPI_Bcast(data, static_cast<int>(n * sizeof(*data)), MPI_BYTE,
                  static_cast<int>(i % parallel.n_ranks), parallel.communicator);
      };
      broadcast(part.values.data(), part.values.size());
      broadcast(part.watched.data(), part.watched.size());
      broadcast(&part.statistics, 1);
      broadcast(&part.n_unknowns, 1);
    }
}

double
MeshSolution::accept(Part part)
{
  // The powers of the part, and of all: what the bodies absorb, and what the source gives.
  const Index n_bodies = source_cells.first_moment() - SourceCells::first_absorbed;
  sums += part.values.topRows(source_cells.first_moment());
  Eigen::Array4d peaks = Eigen::Array4d::Constant(std::numeric_limits<double>::min());
  for (Index column = 0; column < sums.cols(); ++column)
    {
      const double omega = frequencies[column];
      const double source = domain.problem.source_power(omega);
      const auto absorbed = [&](const Matrix &values) {
        return values.col(column).segment(SourceCells::first_absorbed, n_bodies).sum();
      };
      const auto given = [&](const Matrix &values) {
        return omega * std::hypot(domain.emitter ? 0 : values(SourceCells::reaction_real, column),
                                  values(SourceCells::reaction_imaginary, column));
      };
      peaks = peaks.max(Eigen::Array4d(absorbed(part.values), absorbed(sums), given(part.values),
                                       given(sums) + (domain.emitter ? source : 0)) /
                        source);
    }
  double share = std::max(peaks[0] / std::max(peaks[1], peaks[3] / 100), peaks[2] / peaks[3]);

  const std::size_t n_asked = n_watched - n_extra_points;
  for (std::size_t point = 0; point < n_watched; ++point)
    {
      double own = 0;
      double whole = std::numeric_limits<double>::min();
      for (std::size_t column = 0; column < fields.size(); ++column)
        {
          const FieldValue &value = part.watched[column * n_watched + point];
          own = std::max(own, norm_square(value.field));
          whole = std::max(whole, norm_square((fields[column][point] += value).field));
        }
      share = point < n_asked ? std::max(share, std::sqrt(own / whole) / laxity_of_probes) : share;
    }
  part.watched = {};
  parts.push_back(std::move(part));
  return share;
}

void
MeshSolution::solve(const ParallelContext &parallel,
                    const Supervisor &supervisor,
                    LastLevelEstimates &estimates)
{
  const Symmetry &symmetry = domain.symmetry;
  const std::string level = "Degree " + std::to_string(space.mesh.degree);
  sums = Matrix::Zero(source_cells.first_moment(), static_cast<Index>(frequencies.size()));
  for (const double omega : frequencies)
    fields.push_back(probes.background(omega));

  // An order that matters little needs few steps.
  const LastLevelEstimates before = estimates;
  const auto rules_for = [&](const Part &part) {
    const auto known = before.shares.upper_bound(part.symmetry_class.order);
    const double share =
      known == before.shares.begin() || symmetry.last_order() ? 1 : std::prev(known)->second;
    const double importance = std::min(std::max(3 * std::sqrt(share), 20 * accuracy), 1.);
    const std::string place = level + (symmetry.kind == Symmetry::Kind::revolved
                                         ? ", order " + std::to_string(part.symmetry_class.order)
                                         : "");
    return BandTask{frequencies,
                    {},
                    share_of_projection * accuracy / importance,
                    domain.problem.scene.period(1) > 0,
                    importance < 1 ? 0 : before.steps,
                    [&supervisor, place](const std::string &work) {
                      supervisor.show(place + ": " + work, 0, false);
                    }};
  };
  const auto stop_if_asked = [&] {
    if (supervisor.is_interrupted())
      throw Interrupted("at " + folded(level), {});
  };

  // Maps show amplitudes, and so need orders whose power is too small to count.
  const double negligible =
    std::min(share_of_orders * accuracy, domain.problem.map_frequencies.empty() ? 1 : 1e-6);
  double error = 0;
  double rest = 1;
  double last_share = 1;
  estimates = {};
  for (int order = 0; rest > negligible && order <= symmetry.last_order().value_or(most_orders);)
    {
      std::vector<Part> batch;
      for (; batch.size() < parallel.n_ranks * parallel.n_threads &&
             order <= symmetry.last_order().value_or(most_orders);
           ++order)
        for (const SymmetryClass &symmetry_class : symmetry.classes(order))
          batch.push_back({symmetry_class});
      stop_if_asked();
      if (symmetry.kind == Symmetry::Kind::prisms)
        {
          BandTask rules = rules_for(batch[0]);
          rules.report = [&, show = rules.report](const std::string &work) {
            show(work);
            stop_if_asked();
          };
          solve_part(batch[0], parallel, rules);
        }
      else if (!batch.empty())
        {
          holders = parallel;
          solve_side_by_side(batch, parallel, rules_for);
        }

      // What a batch has beyond the last order is dropped, so the number of threads does not change
      // the sum.
      for (std::size_t i = 0; i < batch.size() && rest > negligible; ++i)
        {
          const int own = batch[i].symmetry_class.order;
          const bool ends_order = i + 1 == batch.size() || batch[i + 1].symmetry_class.order != own;
          const double share = accept(std::move(batch[i]));
          error =
            std::max(error, parts.back().statistics.error * std::min(3 * std::sqrt(share), 1.));
          estimates.shares[own] += share;
          if (!ends_order || symmetry.last_order())
            continue;
          const double rate = std::clamp(estimates.shares[own] / last_share, 0.1, 0.95);
          last_share = estimates.shares[own];
          rest = own < 2 ? 1 : last_share * rate / (1 - rate);
        }
    }

  for (const Part &part : parts)
    {
      estimates.steps = std::max(estimates.steps, part.statistics.steps);
      Summary own;
      own.runs = 1;
      own.nodes = part.n_unknowns;
      own.memory_estimate_bytes = part.statistics.bytes;
      own.factor_bytes = part.statistics.factor_bytes;
      own.factor_seconds = part.statistics.factor_seconds;
      own.stepping_seconds = part.statistics.step_seconds;
      summary.merge(own);
      summary.factor_operations =
        summary.factor_operations.value_or(0) + part.statistics.factor_operations;
      summary.direct_solves = summary.direct_solves.value_or(0) + part.statistics.direct_solves;
    }
  summary.steps = estimates.steps;
  summary.time_step = 2 / domain.centre() / (domain.problem.is_dimensionless ? 1 : Units::fs);
  for (const Quad &quad : space.mesh.quads.all)
    if (const auto &points = space.mesh.quads.points; quad.patch != nullptr)
      summary.spacing =
        std::max(summary.spacing.value_or(0),
                 std::abs(points[quad.vertices[1]] - points[quad.vertices[0]]) / space.mesh.degree);
  summary.degree = space.mesh.degree;
  summary.last_spectrum_change =
    error + space.mesh.lasting_error + (symmetry.last_order() ? 0 : rest);
  if (symmetry.kind == Symmetry::Kind::revolved)
    summary.highest_order = parts.back().symmetry_class.order;
}

Response
MeshSolution::response(const double omega) const
{
  std::vector<std::pair<SymmetryClass, const double *>> values;
  values.reserve(parts.size());
  for (const Part &part : parts)
    values.emplace_back(part.symmetry_class, part.values.col(column_of(omega)).data());
  return source_cells.response(omega, values);
}

std::vector<FieldValue>
MeshSolution::watched(const double omega) const
{
  return fields[column_of(omega)];
}

std::vector<Complex>
MeshSolution::signals(const double omega) const
{
  std::vector<Complex> values;
  if (const auto own = sums.col(column_of(omega)); domain.emitter)
    values.push_back(square(omega) * Complex(own[SourceCells::reaction_real],
                                             own[SourceCells::reaction_imaginary]));
  for (const Currents::Grid &grid : response(omega).currents.grids)
    for (const FieldValue &weight : grid.weights)
      for (int axis = 0; axis < 3; ++axis)
        values.push_back(weight.field[axis] + domain.centre() * weight.curl[axis]);
  return values;
}

std::vector<FieldValue>
MeshSolution::sample(const Sampler &sampler, const double omega) const
{
  std::vector<FieldValue> values = sampler.background(omega);
  if (holders && holders->rank > 0)
    std::fill(values.begin(), values.end(), FieldValue());
  for (const Part &part : parts)
    if (part.unknowns)
      sampler.add(*part.unknowns, omega, part.fields.at(omega), values.data());
  if (holders)
    holders->add_up(reinterpret_cast<double *>(values.data()), values.size() * 12);
  return values;
}

std::vector<FieldValue>
MeshSolution::field_at(const double omega, const std::vector<Position> &points) const
{
  return sample(Sampler(source_cells, points), omega);
}

CellBlocks
MeshSolution::cell_blocks(const std::optional<double> omega) const
{
  constexpr int n_wedges = 16;
  const Symmetry &symmetry = domain.symmetry;
  const bool is_revolved = symmetry.kind == Symmetry::Kind::revolved;
  const int n = symmetry.kind == Symmetry::Kind::plane ? space.mesh.degree : 2;
  const int n_heights = symmetry.kind == Symmetry::Kind::plane ? 1 : n + 1;
  const std::vector<Image> images = symmetry.images({}, n * n_wedges);

  CellBlocks result = {n};
  std::vector<Sampler::Place> places;
  for (std::size_t c = 0; c < space.cells.size(); ++c)
    if (const Space::Cell &cell = space.cells[c]; !cell.is_pml)
      for (std::size_t first = 0; first < images.size(); first += is_revolved ? n : 1)
        {
          const ExtrudedLayer &extruded_layer = space.mesh.extruded_layers[cell.extruded_layer];
          result.materials.push_back(cell.medium.fill.material);
          for (int number = 0; number < n_heights * square(n + 1); ++number)
            {
              // Just inside the cell, a point is on the right side of a mirror and of a periodic
              // wall.
              const auto share = [&](const int step) { return 1e-6 + (1 - 2e-6) * step / n; };
              const int k = number / square(n + 1);
              const Image &image = images[(first + (is_revolved ? k : 0)) % images.size()];
              // A mirror would turn the cell block inside out.
              const int i = image.reverses_orientation() ? n - number % (n + 1) : number % (n + 1);
              const Position reference = {{share(i), share(number / (n + 1) % (n + 1)), share(k)}};
              const Complex point = map_of(*cell.plane, {reference[0], reference[1]})[0];
              result.points.push_back(
                image.place({{point.real(), point.imag(),
                              extruded_layer.bottom +
                                reference[2] * (extruded_layer.top - extruded_layer.bottom)}}));
              places.push_back({result.points.back(), c, reference});
            }
        }
  if (omega)
    result.fields = sample(Sampler(source_cells, std::move(places)), *omega);
  return result;
}
} // namespace Polariton::internal::Elements
