// Each tuned kernel against a plain loop that follows its formula.

#include "base/hash.h"
#include "differences/grid/box.h"
#include "differences/kernel/absorbing_sweep.h"
#include "differences/kernel/dense.h"
#include "differences/kernel/filter.h"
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

  std::vector<double> after = before;
  Box{{}, grid.size}.for_each([&](const Index &node) {
    bool is_stepped = false;
    grid.for_each_span(
      node[1], [&](const Span span) { is_stepped |= node[0] >= span.begin && node[0] < span.end; });
    const Offset i = grid.origin + grid.offset({}, node);
    const double drive = op.order == 2
                           ? laplacian(grid, op, 2, i, e)
                           : laplacian(grid, op, 4, i, shifted_e) +
                               op.beta / stepper.mass * laplacian(grid, op, 2, i, inner);
    for (unsigned int field = 0; field < stepper.n_values() && is_stepped; ++field)
      {
        double sum = stepper.from_drive[field] * drive;
        for (unsigned int other = 0; other < stepper.n_values(); ++other)
          sum += stepper.update[field][other] * value(other, i);
        after[(field < 2 ? 1 - field : field) * grid.length + i] = sum;
      }
  });
  return after;
}

/// Halos and holes count too: a kernel must leave them alone.
void
expect_reference_step(const Grid &grid,
                      const Operator &op,
                      const Stepper &stepper,
                      const bool absorbing)
{
  std::vector<double> values = random_values((stepper.n_values() + 1) * grid.length, 1);
  const std::vector<double> expected = reference_step(grid, op, stepper, values);
  std::vector<double> scratch(absorbing ? absorbing_sweep_scratch(grid, op) : sweep_scratch(grid));
  double *const first = values.data() + grid.origin;
  const Fields fields = {first, first + grid.length, first + 2 * grid.length, grid.length};
  if (absorbing)
    absorbing_sweep(grid, op, stepper.recursion, {}, fields, nullptr, scratch.data());
  else
    sweep(grid, op, stepper.recursion, fields, scratch.data());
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
      op.metric = random_values(4 * grid.length, 2);
      expect_reference_step(grid, op, stepper, false);
    }
}

TEST(Kernels, SweepsSkipHoles)
{
  Grid grid = small_grid(2);
  for (int row = 0; row < grid.size[1]; ++row)
    grid.spans.push_back({{0, row}, {row + 5, grid.size[0]}});
  for (const Stepper &stepper : all_steppers())
    for (const bool absorbing : {false, true})
      expect_reference_step(grid, operator_for(stepper, 2), stepper, absorbing);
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
            layer.replace(e.data() + grid.origin, states.data(), w.data() + grid.origin);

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
  const Grid grid = small_grid(2);
  const std::vector<double> u = random_values(grid.length, 1);
  const std::vector<double> v = random_values(grid.length, 2);
  Filter filter(grid, grid.size, {0, 1});
  const auto place = [&](const Index &node) { return grid.origin + grid.offset({}, node); };
  Box{{}, grid.size}.for_each([&](const Index &node) { filter.inverse_volume[place(node)] = 0.5; });

  std::vector<double> expected(grid.length);
  const std::array<double, 4> third_difference = {{-1, 3, -3, 1}};
  for (const int axis : {0, 1})
    Box{shifted({}, axis, -3), grid.size}.for_each([&](const Index &first) {
      const double weight = filter.weight[axis][place(first)] = uniform_from(place(first) + axis);
      for (int i = 0; i < 4; ++i)
        for (int j = 0; j < 4; ++j)
          {
            const Offset from = place(shifted(first, axis, j));
            expected[place(shifted(first, axis, i))] -=
              third_difference[i] * weight * third_difference[j] * (u[from] - 0.9 * v[from]);
          }
    });

  std::vector<double> scratch(filter.scratch_size());
  std::vector<double> found(grid.length);
  filter.evaluate(u.data() + grid.origin, -0.9, v.data() + grid.origin, scratch.data());
  filter.add_to(found.data() + grid.origin, 2);
  Box{{}, grid.size}.for_each(
    [&](const Index &node) { EXPECT_NEAR(found[place(node)], expected[place(node)], 1e-13); });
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
      SparseMatrix(rows).add_product(numbering, x.data(), y.data(), 1 + numbering);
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
