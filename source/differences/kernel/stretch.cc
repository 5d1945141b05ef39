#include "differences/kernel/stretch.h"

#include "base/assertion.h"
#include "differences/kernel/dispatch.h"
#include "differences/kernel/transpose.h"

#include <algorithm>

namespace Polariton::internal::Kernel
{
namespace
{
/// How many bundles ahead of a solve memory is asked for.
constexpr Offset lookahead = 4;

/// How many rows ahead of a transposition the field is asked for.
constexpr Offset rows_ahead = 2 * Offset{lanes};

Span
with_margin(const Grid &grid, const int axis)
{
  return axis < grid.dim ? Span{-1, grid.size[axis] + 1} : Span{0, 1};
}

/// Each cell of a solve waits for the one before it, so two packs of lines take turns.
template <typename Half>
struct Twin
{
  friend Twin
  operator+(const Twin &a, const Twin &b)
  {
    return {a.first + b.first, a.second + b.second};
  }

  friend Twin
  operator-(const Twin &a, const Twin &b)
  {
    return {a.first - b.first, a.second - b.second};
  }

  friend Twin
  operator*(const double factor, const Twin &a)
  {
    return {factor * a.first, factor * a.second};
  }

  Half first;
  Half second;
};

/// Reads and writes a pack, or a Twin whose second pack lies `gap` after its first.
template <typename Number>
struct Access
{
  using Single = Number;

  Number
  read(const double *const from) const
  {
    return Place<Number>{0}.read(from);
  }

  void
  write(double *const to, const Number value) const
  {
    Place<Number>{0}.write(to, value);
  }

  void
  prefetch(const double *const from, const Offset ahead) const
  {
    Place<Number>{ahead}.prefetch(from);
  }

  Offset gap = 0;
};

template <typename Half>
struct Access<Twin<Half>>
{
  using Single = Half;

  Twin<Half>
  read(const double *const from) const
  {
    return {Place<Half>{0}.read(from), Place<Half>{gap}.read(from)};
  }

  void
  write(double *const to, const Twin<Half> &value) const
  {
    Place<Half>{0}.write(to, value.first);
    Place<Half>{gap}.write(to, value.second);
  }

  void
  prefetch(const double *const from, const Offset ahead) const
  {
    Place<Half>{ahead}.prefetch(from);
    Place<Half>{ahead + gap}.prefetch(from);
  }

  Offset gap = Place<Half>::width;
};
} // namespace

StretchedLayer::StretchedLayer(const Grid &grid,
                               const int axis,
                               const int side,
                               const std::vector<Stretch> &stretches,
                               const double dt)
  : axis(axis)
  , side(side)
  , nodes{side == 0 ? 0 : grid.size[axis] - static_cast<int>(stretches.size()),
          side == 0 ? static_cast<int>(stretches.size()) : grid.size[axis]}
  , lane_axis(axis == 0 ? 1 : 0)
  , sheet_axis(3 - axis - lane_axis)
  , lines(with_margin(grid, lane_axis))
  , sheets(with_margin(grid, sheet_axis))
  , first_lane(axis == 0 ? lines.begin : -lanes)
  , bundles_in_sheet(round_up(lines.end - first_lane) / lanes)
{
  ASSERT(stretches.size() <= max_cells && static_cast<int>(stretches.size()) < grid.size[axis]);
  Cell inner = {1, 0, 0, 1, 0, 0, 0, 0, 0};
  for (const auto &[kappa, sigma, alpha] : stretches)
    {
      const double b = alpha + sigma / kappa;
      const double c1 = sigma * dt / (2 + alpha * dt);
      const double c2 = -sigma * dt / (kappa * kappa * (2 + b * dt));
      const double r1 = (2 - alpha * dt) / (2 + alpha * dt);
      const double r2 = (2 - b * dt) / (2 + b * dt);
      const double p = kappa + c1;
      const double q = 1 / kappa + c2;
      const double lower = inner.upper;
      const double diagonal = (inner.p + inner.q + p + q) / 4 - lower * (inner.p - inner.q) / 4;
      inner = {p,     r1,           c1 * (1 + r1) / 4,       q, r2, c2 * (1 + r2),
               lower, 1 / diagonal, (p - q) / (4 * diagonal)};
      cells.push_back(inner);
      if (sigma != 0)
        n_cells_with_states = static_cast<Offset>(cells.size());
    }
}

std::size_t
StretchedLayer::n_states() const
{
  return 2 * n_cells_with_states;
}

Offset
StretchedLayer::state_size() const
{
  return (sheets.end - sheets.begin) * bundles_in_sheet * 2 * n_cells_with_states * lanes;
}

Offset
StretchedLayer::first_state(const std::array<int, 3> &line) const
{
  const int lane = line[lane_axis] - first_lane;
  const Offset bundle = (line[sheet_axis] - sheets.begin) * bundles_in_sheet + lane / lanes;
  return bundle * 2 * n_cells_with_states * lanes + lane % lanes;
}

/// For the lines of a pack or a Twin. The pointers are at the innermost node; the steps lead out.
template <typename Number>
void
StretchedLayer::solve(const double *const u,
                      const Offset u_step,
                      double *const state,
                      double *const out,
                      const Offset out_step) const
{
  const auto n = static_cast<Offset>(cells.size());
  const Offset n_with_states = n_cells_with_states;
  const Cell *const cell = cells.data();
  const Offset in_bundle = 2 * n_with_states * lanes;
  constexpr Offset width = Place<typename Access<Number>::Single>::width;
  const Access<Number> nodes_at;
  const Access<Number> states_at = {width < lanes ? width : in_bundle};
  const auto x = [=](const Offset j) { return state + 2 * j * lanes; };
  const auto y = [=](const Offset j) { return state + (2 * j + 1) * lanes; };
  // NOLINTBEGIN(*-avoid-c-arrays): std::array would drop the attributes of a pack
  Number slope[max_cells + 1]; // slope[j] belongs to the cell on the inner side of node j
  Number forward[max_cells];
  // NOLINTEND(*-avoid-c-arrays)

  Number here = nodes_at.read(u);
  Number from_inner_cell = slope[0] = here - nodes_at.read(u - u_step);
  Number eliminated = {};
  for (Offset j = 0; j < n; ++j)
    {
      if (axis > 0)
        nodes_at.prefetch(u, j * u_step + lookahead * lanes);
      const Number beyond = j + 1 < n ? nodes_at.read(u + (j + 1) * u_step) : Number{};
      slope[j + 1] = beyond - here;
      Number to_inner = cell[j].q * slope[j + 1];
      Number to_outer = to_inner;
      if (j < n_with_states)
        {
          states_at.prefetch(x(j), lookahead * in_bundle);
          states_at.prefetch(y(j), lookahead * in_bundle);
          const Number flux = to_inner + states_at.read(y(j));
          to_inner = flux - states_at.read(x(j));
          to_outer = flux + states_at.read(x(j));
        }
      forward[j] = eliminated = (to_inner - from_inner_cell) - cell[j].lower * eliminated;
      from_inner_cell = to_outer;
      here = beyond;
    }

  Number outer = {};
  for (Offset j = n - 1; j >= 0; --j)
    {
      const Cell c = cell[j];
      const Number w = c.inverse_diagonal * forward[j] - c.upper * outer;
      if (j < n_with_states)
        {
          const Number across = slope[j + 1] + 0.25 * (outer - w);
          states_at.write(x(j), c.r1 * states_at.read(x(j)) + c.g1 * (w + outer));
          states_at.write(y(j), c.r2 * states_at.read(y(j)) + c.g2 * across);
        }
      nodes_at.write(out + j * out_step, w - (slope[j + 1] - slope[j]));
      outer = w;
    }
}

/// The same for lines along axis 0, which are transposed into the lanes and back.
template <typename Number>
void
StretchedLayer::solve_rows(const View<const double> &u,
                           const std::array<int, 3> &first_line,
                           double *const state,
                           const View<double> &out) const
{
  using Single = typename Access<Number>::Single;
  constexpr Offset width = Place<Single>::width;
  constexpr Offset n_rows = sizeof(Number) / sizeof(double);
  const auto n = static_cast<Offset>(cells.size());
  const Offset n_columns = (n + width) / width * width;
  const int first_column = side == 0 ? nodes.end + 1 - n_columns : nodes.begin - 1;
  const std::array<int, 3> corner = {{first_column, first_line[1], first_line[2]}};
  // NOLINTNEXTLINE(*-member-init): written before it is read
  alignas(Single) std::array<double, (max_cells + lanes) * n_rows> columns;

  // Lanes beyond the last line repeat it.
  const Offset last_row = (lines.end - 1 - first_line[1]) * u.row;
  for (Offset first_row = 0; first_row < n_rows; first_row += width)
    {
      std::array<const double *, width> rows{};
      for (Offset row = 0; row < width; ++row)
        rows[row] = u.at(corner) + std::min((first_row + row) * u.row, last_row);
      for (Offset i = 0; i < n_columns; i += width)
        transpose<Single>(
          [&](const int row) {
            Place<Single>{i + rows_ahead * u.row}.prefetch(rows[row]);
            return Place<Single>{i}.read(rows[row]);
          },
          [&](const Offset j, const Single values) {
            Place<Single>{j * n_rows}.write(&columns[i * n_rows + first_row], values);
          });
    }

  const Offset outward = side == 0 ? -n_rows : n_rows;
  double *const innermost = &columns[(side == 0 ? n_columns - 2 : 1) * n_rows];
  solve<Number>(innermost, outward, state, innermost, outward);
  Access<Number>().write(innermost - outward, Number{});
  for (Offset j = n; j + 1 < n_columns; ++j)
    Access<Number>().write(innermost + j * outward, Number{});

  const Offset step = out.row;
  for (Offset first_row = 0; first_row < n_rows; first_row += width)
    for (Offset i = 0; i < n_columns; i += width)
      transpose<Single>(
        [&](const Offset j) {
          return Place<Single>{j * n_rows}.read(&columns[i * n_rows + first_row]);
        },
        [to = out.at(corner) + first_row * step + i, step](const int row, const Single values) {
          Place<Single>{row * step}.write(to, values);
        });
}

void
StretchedLayer::find_excess(const View<const double> &u,
                            const std::array<int, 3> &first_line,
                            const int n_bundles,
                            double *const states,
                            const View<double> &out) const
{
  ASSERT((first_line[lane_axis] - first_lane) % lanes == 0);
  dispatch([&](auto pack) {
    using Number = decltype(pack);
    const int outward = side == 0 ? -1 : 1;
    const int end = std::min(lines.end, first_line[lane_axis] + n_bundles * lanes);
    std::array<int, 3> line = first_line;
    line[axis] = side == 0 ? nodes.end - 1 : nodes.begin;
    const auto solve_next = [&](auto number) {
      using Lines = decltype(number);
      if (double *const state = states + first_state(line); axis == 0)
        solve_rows<Lines>(u, line, state, out);
      else
        solve<Lines>(u.at(line), outward * (axis == 1 ? u.row : u.plane), state, out.at(line),
                     outward * (axis == 1 ? out.row : out.plane));
      line[lane_axis] += sizeof(Lines) / sizeof(double);
    };
    while (line[lane_axis] + Place<Number>::width < end)
      solve_next(Twin<Number>{});
    if (line[lane_axis] < end)
      solve_next(Number{});
  });
}
} // namespace Polariton::internal::Kernel
