// Each tuned kernel against a plain loop that follows its formula, and with each instruction set.

#include "base/hash.h"
#include "differences/grid/box.h"
#include "differences/kernel/absorbing_sweep.h"
#include "differences/kernel/chain_solver.h"
#include "differences/kernel/dense.h"
#include "differences/kernel/dispatch.h"
#include "differences/kernel/filter.h"
#include "differences/kernel/interpolator.h"
#include "differences/kernel/sparse.h"
#include "differences/scheme/stepper.h"
#include "support/materials.h"
#include "support/testing.h"

namespace Polariton::Testing
{
namespace
{
using namespace Kernel;

std::vector<double>
random_values(const std::size_t n, const std::uint64_t seed)
{
  std::vector<double> values(n);
  for (std::size_t i = 0; i < n; ++i)
    values[i] = uniform_from(scramble(seed) + i);
  return values;
}

/// The result of `compute()`, which must have the same bits with each instruction set at hand.
template <typename Compute>
std::vector<double>
with_each_instruction_set(const Compute &compute)
{
  const InstructionSet best = instruction_set;
  std::vector<double> result = compute();
  for (const InstructionSet lower : {InstructionSet::avx2, InstructionSet::baseline})
    if (lower < best)
      {
        instruction_set = lower;
        EXPECT_TRUE(compute() == result) << "instruction set " << static_cast<int>(lower);
      }
  instruction_set = best;
  return result;
}

/// Odd sizes, so that rows end within a SIMD register.
Grid
small_grid(const int dim)
{
  return {dim, {{dim == 1 ? 301 : 21, dim > 1 ? 9 : 1, dim > 2 ? 7 : 1}}};
}

Operator
operator_for(const Stepper &stepper, const int dim)
{
  Operator op;
  op.order = stepper.order;
  op.rho = stepper.rho;
  op.beta = stepper.beta;
  op.load_weight = stepper.load_weight;
  for (int axis = 0; axis < dim; ++axis)
    op.weight[axis] = 0.3 - 0.07 * axis;
  op.shift = dim == 1 ? 0.05 : 0;
  return op;
}

template <typename Values>
double
laplacian(const Grid &grid, const Operator &op, const int order, const Offset i, const Values &u)
{
  double sum = -op.shift * u(i);
  for (int axis = 0; axis < grid.dim; ++axis)
    {
      const Offset s = grid.stride[axis];
      double second = u(i + s) - 2 * u(i) + u(i - s);
      double first = (u(i + s) - u(i - s)) / 2;
      if (order == 4)
        {
          second = (4 * second - (u(i + 2 * s) - 2 * u(i) + u(i - 2 * s)) / 4) / 3;
          first = (4 * first - (u(i + 2 * s) - u(i - 2 * s)) / 4) / 3;
        }
      sum += op.metric.empty() ? op.weight[axis] * second
                               : op.metric[grid.length * 2 * axis + i] * second +
                                   op.metric[grid.length * (2 * axis + 1) + i] * first;
    }
  return sum;
}

/// The values after a step with `drive(place)`.
template <typename Drive>
std::vector<double>
driven_step(const Grid &grid,
            const Stepper &stepper,
            const std::vector<double> &before,
            const Drive &drive)
{
  std::vector<double> after = before;
  Box{{}, grid.size}.for_each([&](const Index &node) {
    bool is_stepped = false;
    grid.for_each_span(
      node[1], [&](const Span span) { is_stepped |= node[0] >= span.begin && node[0] < span.end; });
    const Offset i = grid.origin + grid.offset({}, node);
    for (unsigned int field = 0; field < stepper.n_values() && is_stepped; ++field)
      {
        double sum = stepper.from_drive[field] * drive(i);
        for (unsigned int other = 0; other < stepper.n_values(); ++other)
          sum += stepper.update[field][other] * before[other * grid.length + i];
        after[(field < 2 ? 1 - field : field) * grid.length + i] = sum;
      }
  });
  return after;
}

std::vector<double>
reference_step(const Grid &grid,
               const Operator &op,
               const Stepper &stepper,
               const std::vector<double> &before)
{
  const auto value = [&](const unsigned int field, const Offset i) {
    return field < stepper.n_values() ? before[field * grid.length + i] : 0;
  };
  const auto e = [&](const Offset i) { return value(0, i); };
  const auto shifted_e = [&](const Offset i) { return e(i) + op.rho * (e(i) - value(1, i)); };
  const auto inner = [&](const Offset i) {
    return laplacian(grid, op, 2, i, e) - op.load_weight * value(2, i);
  };
  return driven_step(grid, stepper, before, [&](const Offset i) {
    return op.order == 2 ? laplacian(grid, op, 2, i, e)
                         : laplacian(grid, op, 4, i, shifted_e) +
                             op.beta / stepper.mass * laplacian(grid, op, 2, i, inner);
  });
}

Fields
fields_in(std::vector<double> &values, const Grid &grid)
{
  double *const first = values.data() + grid.origin;
  return {first, first + grid.length, first + 2 * grid.length, grid.length};
}

/// Halos and holes count too: a kernel must leave them alone.
void
expect_reference_step(const Grid &grid,
                      const Operator &op,
                      const Stepper &stepper,
                      const bool absorbing)
{
  const std::vector<double> before = random_values((stepper.n_values() + 1) * grid.length, 1);
  const std::vector<double> expected = reference_step(grid, op, stepper, before);
  const std::vector<double> values = with_each_instruction_set([&] {
    std::vector<double> after = before;
    std::vector<double> scratch(absorbing ? absorbing_sweep_scratch(grid, op, {})
                                          : sweep_scratch(grid));
    const Fields fields = fields_in(after, grid);
    if (absorbing)
      absorbing_sweep(grid, op, stepper.recursion, {}, fields, nullptr, scratch.data());
    else
      sweep(grid, op, stepper.recursion, fields, scratch.data());
    return after;
  });
  for (std::size_t i = 0; i < values.size(); ++i)
    ASSERT_NEAR(values[i], expected[i], 1e-13)
      << "dim " << grid.dim << ", order " << op.order << ", value " << i;
}

std::vector<Stepper>
all_steppers()
{
  std::vector<Stepper> steppers;
  for (const char *const name : {"glass", "silver", "Au", "interband"})
    for (const int order : {2, 4})
      steppers.emplace_back(material_called(name), Scheme{order, false}, 3);
  for (const int order : {2, 4})
    steppers.emplace_back(material_called("silver"), Scheme{order, true}, 3);
  return steppers;
}

TEST(Kernels, CartesianSweeps)
{
  for (const Stepper &stepper : all_steppers())
    for (const int dim : {1, 2, 3})
      expect_reference_step(small_grid(dim), operator_for(stepper, dim), stepper, false);
}

TEST(Kernels, AbsorbingSweepsOutsideTheirLayers)
{
  for (const Stepper &stepper : all_steppers())
    for (const int dim : {1, 2, 3})
      {
        Operator op = operator_for(stepper, dim);
        expect_reference_step(small_grid(dim), op, stepper, true);
      }
}

TEST(Kernels, MappedSweeps)
{
  const Grid grid = small_grid(2);
  for (const Stepper &stepper : all_steppers())
    {
      Operator op = operator_for(stepper, 2);
      const std::vector<double> metric = random_values(4 * grid.length, 2);
      op.metric.assign(metric.begin(), metric.end());
      expect_reference_step(grid, op, stepper, false);
    }
}

TEST(Kernels, SweepsSkipHoles)
{
  // The narrow hole has both its edges in one register.
  for (const int width : {1, 5})
    {
      Grid grid = small_grid(2);
      for (int row = 0; row < grid.size[1]; ++row)
        grid.spans.push_back({{0, row}, {row + width, grid.size[0] - row % 3}});
      for (const Stepper &stepper : all_steppers())
        for (const bool absorbing : {false, true})
          expect_reference_step(grid, operator_for(stepper, 2), stepper, absorbing);
    }
}

/// Add the excess that a layer finds in @p u to @p sum. Both are laid out like a field.
void
add_excess(const Grid &grid,
           const StretchedLayer &layer,
           const std::vector<double> &u,
           double *const states,
           std::vector<double> &sum)
{
  constexpr Offset side = 8 * lanes;
  std::vector<double> excess(side * side * side);
  const View<double> out = {excess.data(), lanes * (1 + side + side * side), side, side * side};
  const int lane_axis = layer.axis == 0 ? 1 : 0;
  const Box lines = Box{{}, grid.size}.grown(1, grid.dim).slice(layer.axis, 0);
  lines.slice(lane_axis, layer.axis == 0 ? lines.begin[1] : -lanes)
    .for_each([&](const Index &line) {
      layer.find_excess({u.data(), grid.origin, grid.stride[1], grid.stride[2]}, line, side / lanes,
                        states, out);
    });
  lines.for_each([&](Index node) {
    for (node[layer.axis] = layer.nodes.begin; node[layer.axis] < layer.nodes.end;
         ++node[layer.axis])
      sum[grid.origin + grid.offset({}, node)] += *out.at(node);
  });
}

/// The step with each stretched difference taken over the whole block before the next.
std::vector<double>
reference_absorbing_step(const Grid &grid,
                         const Operator &op,
                         const Stepper &stepper,
                         const std::vector<StretchedLayer> &layers,
                         std::vector<double> &states,
                         const std::vector<double> &before)
{
  const Box nodes = Box{{}, grid.size}.grown(1, grid.dim);
  const auto on_nodes = [&](const auto &value) {
    std::vector<double> result(grid.length);
    nodes.for_each([&](const Index &node) {
      const Offset i = grid.origin + grid.offset({}, node);
      result[i] = value(i);
    });
    return result;
  };
  const auto stretched = [&](const std::vector<double> &u, const int axis, const int pass) {
    std::vector<double> result = on_nodes(
      [&, s = grid.stride[axis]](const Offset i) { return u[i + s] - 2 * u[i] + u[i - s]; });
    double *own = states.data();
    for (const StretchedLayer &layer : layers)
      {
        if (layer.axis == axis)
          add_excess(grid, layer, u, own + pass * layer.state_size(), result);
        own += stretched_passes(op) * layer.state_size();
      }
    return result;
  };

  std::vector<double> f(grid.length);
  for (Offset i = 0; i < grid.length; ++i)
    f[i] = before[i] + op.rho * (before[i] - before[grid.length + i]);
  std::vector<double> inner = on_nodes([&](const Offset i) {
    const double load = stepper.n_values() > 2 ? before[2 * grid.length + i] : 0;
    return -op.shift * before[i] - op.load_weight * load;
  });
  std::array<std::vector<double>, 3> of_f;
  for (int axis = 0; axis < grid.dim && op.order == 4; ++axis)
    {
      const std::vector<double> of_e = stretched(before, axis, 1);
      inner = on_nodes([&](const Offset i) { return inner[i] + op.weight[axis] * of_e[i]; });
      of_f[axis] = op.rho != 0 ? stretched(f, axis, 2) : of_e;
    }

  const auto common = [&](const Offset i) {
    return f[i] + (op.order == 4 ? op.beta / stepper.mass * inner[i] : 0);
  };
  std::vector<double> drive = on_nodes([&](const Offset i) { return -op.shift * common(i); });
  for (int axis = 0; axis < grid.dim; ++axis)
    {
      const auto g = [&](const Offset i) {
        return common(i) - (op.order == 4 ? of_f[axis][i] / 12 : 0);
      };
      const std::vector<double> of_g = stretched(on_nodes(g), axis, 0);
      drive = on_nodes([&](const Offset i) { return drive[i] + op.weight[axis] * of_g[i]; });
    }
  return driven_step(grid, stepper, before, [&](const Offset i) { return drive[i]; });
}

TEST(Kernels, AbsorbingSweepsInTheirLayers)
{
  const std::vector<Stretch> cells = {{1, 2, 0.1}, {1.5, 0.7, 0.3}, {4, 0, 0}};
  for (const Stepper &stepper : all_steppers())
    for (const int dim : {1, 2, 3})
      {
        const Grid grid(dim, {{21, dim > 1 ? 12 : 1, dim > 2 ? 13 : 1}});
        const Operator op = operator_for(stepper, dim);
        std::vector<StretchedLayer> layers;
        Offset n_states = 0;
        for (int end = 0; end < 2 * dim; ++end)
          n_states += stretched_passes(op) *
                      layers.emplace_back(grid, end / 2, end % 2, cells, 0.6).state_size();

        // The second step starts from the states that the first has left.
        const auto before = [&](const int step) {
          return random_values((stepper.n_values() + 1) * grid.length, step);
        };
        const std::vector<double> found = with_each_instruction_set([&] {
          std::vector<double> states(n_states);
          std::vector<double> scratch = random_values(absorbing_sweep_scratch(grid, op, layers), 3);
          std::vector<double> values;
          for (const int step : {0, 1})
            absorbing_sweep(grid, op, stepper.recursion, layers,
                            fields_in(values = before(step), grid), states.data(), scratch.data());
          return values;
        });
        std::vector<double> states(n_states);
        reference_absorbing_step(grid, op, stepper, layers, states, before(0));
        const std::vector<double> expected =
          reference_absorbing_step(grid, op, stepper, layers, states, before(1));
        for (std::size_t i = 0; i < found.size(); ++i)
          ASSERT_NEAR(found[i], expected[i], 1e-13) << "dim " << dim << ", value " << i;
      }
}

TEST(Kernels, StretchedLayerSolvesItsEquations)
{
  const Grid grid = small_grid(2);
  const std::vector<Stretch> cells = {{1, 2, 0.1}, {1.5, 0.7, 0.3}, {4, 0, 0}};
  const double dt = 0.6;
  for (const int axis : {0, 1})
    for (const int side : {0, 1})
      {
        const StretchedLayer layer(grid, axis, side, cells, dt);
        std::vector<double> states(layer.state_size());
        const Offset out = (side == 0 ? -1 : 1) * grid.stride[axis];
        const Offset first =
          grid.origin + grid.offset({}, shifted(shifted({}, 1 - axis, 5), axis,
                                                side == 0 ? 2 : grid.size[axis] - 3));
        std::array<double, 3> x{};
        std::array<double, 3> y{};
        for (int step = 0; step < 4; ++step)
          {
            std::vector<double> e = random_values(grid.length, step);
            std::vector<double> w(grid.length);
            e[first + 3 * out] = 0;
            for (const Offset i : {first, first + out, first + 2 * out})
              w[i] = e[i + out] - 2 * e[i] + e[i - out];
            add_excess(grid, layer, e, states.data(), w);

            // At each node, P_left + P_right = Q_right - Q_left. The cell inside the layer is
            // plain.
            double left = e[first] - e[first - out];
            for (int j = 0; j < 3; ++j)
              {
                const auto [kappa, sigma, alpha] = cells[j];
                const double b = alpha + sigma / kappa;
                const double c1 = sigma * dt / (2 + alpha * dt);
                const double c2 = -sigma * dt / (kappa * kappa * (2 + b * dt));
                const double r1 = (2 - alpha * dt) / (2 + alpha * dt);
                const double r2 = (2 - b * dt) / (2 + b * dt);
                const Offset i = first + j * out;
                const double u = (w[i] + w[i + out]) / 4;
                const double v = e[i + out] - e[i] + (w[i + out] - w[i]) / 4;
                const double p = (kappa + c1) * u + x[j];
                const double q = (1 / kappa + c2) * v + y[j];
                EXPECT_NEAR(p - q + left + (j == 0 ? w[i] / 2 : 0), 0, 1e-13);
                left = p + q;
                x[j] = r1 * x[j] + c1 * (1 + r1) * u;
                y[j] = r2 * y[j] + c2 * (1 + r2) * v;
              }
          }
      }
}

TEST(Kernels, Filter)
{
  for (const int dim : {1, 2, 3})
    {
      const Grid grid = small_grid(dim);
      const std::vector<double> before = random_values(3 * grid.length, 1);
      const std::array<double, 3> factors = {{-0.9, -1, 0.3}};
      const Box stepped = {{}, grid.size};
      const auto place = [&](const Index &node) { return grid.origin + grid.offset({}, node); };
      const auto volume = [&](const Index &node) { return 2 + uniform_from(place(node)); };

      // Some cache lines have no windows. The result goes to u itself and to a third array.
      std::vector<Filter::Window> windows;
      std::vector<double> expected = before;
      const std::array<double, 4> third_difference = {{-1, 3, -3, 1}};
      for (int axis = 0; axis < dim; ++axis)
        Box{shifted({}, axis, -3), grid.size}.for_each([&](const Index &first) {
          if ((first[0] + 3 * first[1] + 16) % 32 > 20)
            return;
          windows.push_back({axis, first, uniform_from(place(first) + axis)});
          double sum = 0;
          for (int j = 0; j < 4; ++j)
            {
              const Offset from = place(shifted(first, axis, j));
              sum +=
                third_difference[j] * (before[from] + factors[axis] * before[grid.length + from]);
            }
          for (int i = 0; i < 4; ++i)
            if (const Index node = shifted(first, axis, i); stepped.contains(node))
              {
                const double result =
                  -third_difference[i] * windows.back().weight * sum / volume(node);
                expected[place(node)] += result;
                expected[2 * grid.length + place(node)] += 0.5 * result;
              }
        });

      const Filter filter(grid, windows, volume);
      const std::vector<double> found = with_each_instruction_set([&] {
        std::vector<double> values = before;
        std::vector<double> scratch = random_values(filter.scratch_size(), 2);
        double *const u = values.data() + grid.origin;
        filter.apply(u, factors, u + grid.length, {{0, 1}, {2 * grid.length, 0.5}}, scratch.data());
        return values;
      });
      for (std::size_t i = 0; i < found.size(); ++i)
        ASSERT_NEAR(found[i], expected[i], 1e-13) << "dim " << dim << ", value " << i;
    }
}

TEST(Kernels, Interpolator)
{
  constexpr int row = 10;
  constexpr int n_squares = 11;
  const std::vector<double> u = random_values(100, 1);
  const std::vector<double> v = random_values(100, 2);
  const auto weights = [](const int square, const int axis) {
    return Interpolator::Weights{{1, -2. + axis, 0.1 * square, 0.3, 0.7 - axis * 0.2}};
  };
  Interpolator interpolator(row);
  for (int square = 0; square < n_squares; ++square)
    interpolator.add(3 * square, weights(square, 0), weights(square, 1));
  const std::vector<double> found = with_each_instruction_set([&] {
    std::vector<double> values(2 * interpolator.n_values());
    interpolator.evaluate(u.data(), nullptr, values.data());
    interpolator.evaluate(u.data(), v.data(), &values[interpolator.n_values()]);
    return values;
  });

  for (int square = 0; square < n_squares; ++square)
    {
      std::array<double, 2> expected{};
      Box{{}, {{Interpolator::width, Interpolator::width, 1}}}.for_each([&](const Index &node) {
        const double weight = weights(square, 0)[node[0]] * weights(square, 1)[node[1]];
        const Offset i = 3 * square + node[0] + row * node[1];
        expected[0] += weight * u[i];
        expected[1] += weight * (u[i] - v[i]);
      });
      EXPECT_NEAR(found[square], expected[0], 1e-13);
      EXPECT_NEAR(found[interpolator.n_values() + square], expected[1], 1e-13);
    }
}

/// A ring of groups, each coupled to its neighbours, and one last row and column that reach all.
std::pair<ChainSolver::Rows, std::vector<std::size_t>>
ring_of(const int n_groups, const int size)
{
  const int n = n_groups * size;
  ChainSolver::Rows rows(n + 1);
  std::vector<std::size_t> ends;
  for (int i = 0; i < n; ++i)
    {
      const int first = i / size * size;
      for (int j = -size; j < 2 * size; ++j)
        rows[i].emplace_back((first + j + n) % n, uniform_from(100 * i + j) / size);
      rows[i].emplace_back(first + (i + 1) % size, 4); // off the diagonal, so that pivots matter
      rows[i].emplace_back(n, 1);
      rows[n].emplace_back(i, 1);
      if (i == first)
        ends.push_back(first + size);
    }
  ends.push_back(n + 1);
  return {rows, ends};
}

TEST(Kernels, ChainSolver)
{
  for (const int size : {2, 4, 8, 12})
    {
      const auto ring = ring_of(61, size);
      const ChainSolver::Rows &rows = ring.first;
      std::optional<ChainSolver> solver = ChainSolver::create(rows, ring.second);
      ASSERT_TRUE(solver) << size;
      const std::vector<double> known = random_values(rows.size(), 1);
      const std::vector<double> solution = with_each_instruction_set([&] {
        std::vector<double> values = known;
        solver->solve(values.data());
        return values;
      });
      for (std::size_t i = 0; i < rows.size(); ++i)
        {
          double sum = 0;
          for (const auto &[column, weight] : rows[i])
            sum += weight * solution[column];
          ASSERT_NEAR(sum, known[i], 1e-13) << size;
        }
    }
}

TEST(Kernels, ChainSolverDeclinesWhatNeedsPivotsBetweenGroups)
{
  for (const double diagonal : {0., 1e-9})
    {
      ChainSolver::Rows rows(2 * std::size_t{lanes});
      for (int i = 0; i < 2 * lanes; ++i)
        rows[i] = {{i, diagonal}, {(i + lanes) % (2 * lanes), 0.7}};
      EXPECT_FALSE(ChainSolver::create(rows, {lanes, rows.size()}));
    }
}

TEST(Kernels, SeveralProductsAtOnceHaveTheBitsOfOne)
{
  constexpr std::size_t n_rows = 3 * std::size_t{lanes};
  constexpr std::size_t n_columns = 13;
  const std::vector<double> a = random_values(n_rows * n_columns, 1);
  const std::vector<double> x = random_values(n_columns * vectors_at_once, 2);
  const std::vector<double> all = with_each_instruction_set([&] {
    std::vector<double> y(n_rows * vectors_at_once);
    multiply<vectors_at_once>(a.data(), n_rows, x.data(), n_columns, y.data());
    return y;
  });
  for (std::size_t v = 0; v < vectors_at_once; ++v)
    {
      std::vector<double> y(n_rows);
      multiply<1>(a.data(), n_rows, &x[v * n_columns], n_columns, y.data());
      for (std::size_t i = 0; i < n_rows; ++i)
        {
          double sum = 0;
          for (std::size_t j = 0; j < n_columns; ++j)
            sum += a[(i / lanes * n_columns + j) * lanes + i % lanes] * x[v * n_columns + j];
          EXPECT_NEAR(y[i], sum, 1e-13);
          EXPECT_EQ(y[i], all[v * n_rows + i]);
        }
    }
}

TEST(Kernels, SparseProduct)
{
  const std::vector<double> x = random_values(100, 1);
  std::vector<std::vector<SparseMatrix::Entry>> rows(3001);
  for (std::uint32_t i = 0; i < rows.size(); ++i)
    for (std::uint32_t j = 0; j < i * 7 % 23; ++j)
      rows[i].push_back({{{(i + 3 * j) % 100, (i * j) % 100}}, uniform_from(i + j)});
  for (const int numbering : {0, 1})
    {
      std::vector<double> y(rows.size(), 1);
      SparseMatrix(rows).add_product(numbering, x.data(), y.data());
      for (std::size_t i = 0; i < rows.size(); ++i)
        {
          double sum = 1;
          for (const auto &[column, weight] : rows[i])
            sum += weight * x[column[numbering]];
          ASSERT_NEAR(y[i], sum, 1e-13);
        }
    }
}

TEST(Kernels, LargestSquareNoticesWhatIsNotANumber)
{
  std::vector<double> values(37, 2.);
  values[20] = -3;
  EXPECT_EQ(largest_square({{values.data(), values.data()}}, 2, values.size()), 18);
  values[5] = std::nan("");
  EXPECT_TRUE(std::isinf(largest_square({{values.data()}}, 1, values.size())));
}
} // namespace
} // namespace Polariton::Testing
