#include "differences/geometry/overlapping_grids.h"

#include <deal.II/grid/manifold.h>

#include <map>

namespace Polariton::internal
{
namespace
{
// Distances from an interface, in units of the spacing.
constexpr double hole_depth = 2.5; ///< Cartesian nodes are active from here on.
constexpr double collar_depth = 5; ///< The fringe of a collar starts here.
constexpr double damped_depth = 9; ///< The dissipation ends here.
constexpr double least_padding = 11;

/// Between two bodies, a fringe node must find central donors on the other collar wherever the
/// Cartesian patch has none. One-sided donors would be unstable.
constexpr double shared_collar_depth = 6.8;

/// A ghost system needs cells that are shallower than they are wide. The depth also sets its error.
constexpr double depth_over_width = 0.62;
constexpr double fringe_end = collar_depth + 2 * depth_over_width;

/// One patch spans a shell that is too thin for two collars.
constexpr double spanned_depth = 2 * fringe_end + 2;

/// The spacings in the smallest radius of curvature, and in the narrowest gap, that a collar
/// allows.
constexpr double cells_in_radius = fringe_end / 0.85;
constexpr double shared_fringe_end = shared_collar_depth + 2 * depth_over_width;
constexpr double cells_in_gap = shared_fringe_end + 0.46;

/// Around a thinner shell the collars would hold waves too short for their overlap, which grow.
constexpr double cells_in_shell = 1.5;

/// The chart of the distance along a curve and the distance from it. It is orthogonal.
class CollarManifold : public dealii::ChartManifold<2>
{
public:
  explicit CollarManifold(std::shared_ptr<const Curve> curve)
    : curve(std::move(curve))
  {
  }

  Point<2>
  push_forward(const Point<2> &chart_point) const override
  {
    const Complex z = curve->point(chart_point[0], chart_point[1]);
    return {z.real(), z.imag()};
  }

  Point<2>
  pull_back(const Point<2> &point) const override
  {
    const auto [t, r] = curve->coordinates({point[0], point[1]});
    return {t, r};
  }

  std::unique_ptr<dealii::Manifold<2>>
  clone() const override
  {
    return std::make_unique<CollarManifold>(curve);
  }

private:
  std::shared_ptr<const Curve> curve;
};

class Builder
{
public:
  Builder(const Geometry<2> &geometry, const GridRequest<2> &request, const double padding)
    : geometry(geometry)
    , request(request)
    , h(request.spacing())
    , padding(std::max(padding, least_padding * request.coarsest_spacing))
    , is_grating(geometry.scene.is_grating())
  {
    layout.regions = geometry.regions;
  }

  Layout<2>
  build(const std::vector<CurvedBody> &bodies)
  {
    has_several_bodies = bodies.size() > 1;
    Bounds all;
    for (const CurvedBody &body : bodies)
      for (const Complex z : body.curve->outline(body.offsets.back()))
        all.include(z);
    for (const Point<2> &point : request.points_to_cover)
      all.include(Complex(point[0], point[1]));
    outermost = all;
    const Boundary far_end = is_grating ? Boundary::hole : geometry.boundaries[0];
    add_background(
      0, all,
      {{{{geometry.boundaries[0], far_end}}, {{geometry.boundaries[1], geometry.boundaries[1]}}}});

    for (const CurvedBody &body : bodies)
      add_body(body);
    add_absorbers(layout, request);
    for (Patch<2> &patch : layout.patches)
      if (!patch.is_mapped())
        {
          patch.outside_holes = deeper_than(patch, hole_depth * h);
          patch.far_from_holes = deeper_than(patch, damped_depth * h);
        }
    require_donors();
    return layout;
  }

private:
  /// An interface as seen from the region on one side of it.
  struct Cut
  {
    const Curve *curve;
    double offset;
    int side;
  };

  void
  add_background(const unsigned int region,
                 const Bounds &bounds,
                 const std::array<std::array<Boundary, 2>, 2> &ends)
  {
    Patch<2> &patch = layout.patches.emplace_back();
    patch.region = region;
    patch.boundary = ends;
    for (int axis = 0; axis < 2; ++axis)
      {
        const auto along = [&](const Complex z) { return axis == 0 ? z.real() : z.imag(); };
        double lower = along(bounds.lower) - (ends[axis][0] == Boundary::hole ? 3 * h : padding);
        double upper = along(bounds.upper) + (ends[axis][1] == Boundary::hole ? 3 * h : padding);
        if (geometry.size[axis] > 0)
          lower = -(upper = geometry.size[axis] / 2);
        else if (ends[axis][0] == Boundary::hole || ends[axis][0] == Boundary::absorbing)
          {
            // Where no wall fixes them, grid lines pass through the origin.
            const double step = request.coarsest_spacing;
            lower = std::floor(lower / step + 1e-6) * step;
            upper = std::ceil(upper / step - 1e-6) * step;
          }
        patch.cells[axis] = request.cells(upper - lower, fewest_cells);
        patch.origin[axis] = lower;
        patch.step[axis] = (upper - lower) / patch.cells[axis];
      }
    request.admit(1. * patch.cells[0] * patch.cells[1]);
  }

  /// The Cartesian patch inside one interface of a body.
  void
  add_interior(const CurvedBody &body, const std::size_t i)
  {
    Bounds bounds;
    for (const double offset : {0., body.offsets[i]})
      for (const Complex z : body.curve->outline(offset))
        bounds.include(z);
    const bool is_substrate = is_grating && i == 0;
    if (is_substrate)
      bounds.include(Complex(outermost.upper.real(), 0));
    const Boundary sides = is_grating ? geometry.boundaries[1] : Boundary::hole;
    add_background(*body.regions[i], bounds,
                   {{{{Boundary::hole, is_substrate ? geometry.boundaries[0] : Boundary::hole}},
                     {{sides, sides}}}});
  }

  unsigned int
  add_collar(const CurvedBody &body,
             const unsigned int region,
             const int n_around,
             const std::array<double, 2> &from_to,
             const int n_across,
             const std::array<Boundary, 2> &ends)
  {
    Patch<2> &patch = layout.patches.emplace_back();
    patch.region = region;
    patch.cells = {{n_around, n_across, 0}};
    patch.hole_depth = hole_depth * h;
    patch.boundary = {{{{Boundary::periodic, Boundary::periodic}}, ends}};
    patch.origin = {0, from_to[0]};
    patch.step = Point<2>(1. / n_around, (from_to[1] - from_to[0]) / n_across);
    patch.set_mapping(std::make_shared<CollarManifold>(body.curve));
    return layout.patches.size() - 1;
  }

  /// All collars of a body have to follow the shallow cells of its thinnest shell.
  double
  deepest_cell(const CurvedBody &body) const
  {
    double deepest = h;
    for (std::size_t i = 1; i < body.offsets.size(); ++i)
      deepest = std::min(deepest, largest_step_ratio * (body.offsets[i] - body.offsets[i - 1]) /
                                    (fewest_cells * request.refinement));
    return deepest;
  }

  /// A collar that overlaps the Cartesian patch on one side of an interface.
  Face
  add_open_collar(const CurvedBody &body, const std::size_t i, const int side, const int n_around)
  {
    const double offset = body.offsets[i];
    const unsigned int region = side < 0                      ? *body.regions[i]
                                : i + 1 < body.regions.size() ? *body.regions[i + 1]
                                                              : 0;
    const double step = std::min(
      depth_over_width * body.curve->speed_range(offset).first / n_around, deepest_cell(body));
    const double depth = region == 0 && has_several_bodies ? shared_collar_depth : collar_depth;
    const int n = static_cast<int>(std::ceil(depth * h / step)) - 1;
    cuts[region].push_back({body.curve.get(), offset, side});
    if (side < 0)
      return {add_collar(body, region, n_around, {{offset - n * step, offset}}, n,
                         {{Boundary::overlap, Boundary::interface}}),
              1, 1};
    return {add_collar(body, region, n_around, {{offset, offset + n * step}}, n,
                       {{Boundary::interface, Boundary::overlap}}),
            1, 0};
  }

  void
  add_body(const CurvedBody &body)
  {
    // The two faces of a shell that one patch spans have the same nodes.
    const std::vector<double> &offsets = body.offsets;
    const auto is_spanned = [&](const std::size_t i) {
      return i > 0 && i < offsets.size() && offsets[i] - offsets[i - 1] < spanned_depth * h;
    };

    std::optional<Face> below;
    for (std::size_t i = 0; i < offsets.size(); ++i)
      {
        std::size_t first = i;
        std::size_t last = i;
        while (is_spanned(first))
          --first;
        while (is_spanned(last + 1))
          ++last;
        const double longest = std::max(body.curve->speed_range(offsets[first]).second,
                                        body.curve->speed_range(offsets[last]).second);
        const int n_around = request.cells(longest, 16);

        if (!is_spanned(i) && body.regions[i])
          {
            add_interior(body, i);
            below = add_open_collar(body, i, -1, n_around);
          }
        std::vector<Face> &interface = layout.interfaces.emplace_back().faces;
        if (below)
          interface.push_back(*below);

        if (is_spanned(i + 1))
          {
            const double shortest = std::min(body.curve->speed_range(offsets[i]).first,
                                             body.curve->speed_range(offsets[i + 1]).first);
            const int n_across =
              request.cells(offsets[i + 1] - offsets[i], fewest_cells,
                            std::min(depth_over_width * shortest / n_around, deepest_cell(body)));
            const unsigned int shell =
              add_collar(body, *body.regions[i + 1], n_around, {{offsets[i], offsets[i + 1]}},
                         n_across, {{Boundary::interface, Boundary::interface}});
            interface.push_back({shell, 1, 0});
            below = Face{shell, 1, 1};
          }
        else
          interface.push_back(add_open_collar(body, i, 1, n_around));
      }
  }

  /// The nodes of a Cartesian patch that lie at least this deep in its region.
  RowSpans
  deeper_than(const Patch<2> &patch, const double least_depth) const
  {
    const Box nodes = patch.nodes();
    RowSpans rows(nodes.end[1]);
    for (int j = 0; j < nodes.end[1]; ++j)
      for (int i = 0; i < nodes.end[0];)
        {
          const Point<2> point = patch.position({{i, j, 0}});
          double depth = std::numeric_limits<double>::infinity();
          for (const auto &[curve, offset, side] : cuts.at(patch.region))
            depth =
              std::min(depth, side * (curve->coordinates({point[0], point[1]}).second - offset));

          // The depth changes no faster than the position, so the next nodes are on the same side.
          const double excess = depth - least_depth * (1 - 1e-9);
          const int next = std::min(
            nodes.end[0], i + 1 + static_cast<int>(0.9 * std::abs(excess) / patch.step[0]));
          if (excess > 0 && !rows[j].empty() && rows[j].back().end == i)
            rows[j].back().end = next;
          else if (excess > 0)
            rows[j].push_back({i, next});
          i = next;
        }
    return rows;
  }

  /// A fringe node without donors would give plausible but wrong results.
  void
  require_donors() const
  {
    for (unsigned int p = 0; p < layout.patches.size(); ++p)
      for_each_fringe_node(
        layout.patches[p], layout.patches[p].nodes().grown(2, 2), [&](const Index &node) {
          const Point<2> point = layout.patches[p].position(node);
          if (!layout.interpolate(point, p))
            request.scheme.refuse(
              "Spacing",
              "the grids do not overlap enough at " +
                format_place(request.scheme, {point[0], point[1]}) + ". Set the spacing to " +
                request.scheme.format(0.7 * request.coarsest_spacing, Quantity::length) + ".");
        });
  }

  const Geometry<2> &geometry;
  const GridRequest<2> &request;
  double h;
  double padding;
  bool is_grating;
  bool has_several_bodies = false;
  Bounds outermost;
  Layout<2> layout;
  std::map<unsigned int, std::vector<Cut>> cuts;
};

/// Down to two digits, so that the value in a message is itself allowed.
double
rounded_down(const double value)
{
  const double unit = std::pow(10., std::floor(std::log10(value)) - 1);
  return std::floor(value / unit) * unit;
}
} // namespace

CurvedDomain::Feature
CurvedDomain::finest_feature() const
{
  Feature finest;
  const auto offer = [&](const Feature &feature) {
    finest = feature.size < finest.size ? feature : finest;
  };
  for (const CurvedBody &body : bodies)
    {
      const auto &[inward, outward] = body.curve->reach();
      const std::string bend = "bend or neck of radius";
      offer({inward.distance, bend, inward.distance, inward.place});
      const double hollow = outward.distance - body.offsets.back();
      offer({hollow * (bodies.size() > 1 ? fringe_end / shared_fringe_end : 1), bend, hollow,
             outward.place});
      for (std::size_t i = 1; i < body.offsets.size(); ++i)
        {
          const double thickness = body.offsets[i] - body.offsets[i - 1];
          offer({thickness * cells_in_radius / cells_in_shell, "coating of", thickness,
                 body.curve->point(0, body.offsets[i])});
        }
      for (const CurvedBody &other : bodies)
        if (&other != &body)
          for (const Complex z : body.curve->outline(body.offsets.back()))
            {
              const double gap = other.curve->coordinates(z).second - other.offsets.back();
              offer({gap * cells_in_radius / cells_in_gap, "gap of", gap, z});
            }
    }
  return finest;
}

Layout<2>
CurvedDomain::create_layout(const Geometry<2> &geometry, const GridRequest<2> &request) const
{
  const Section &scheme = request.scheme;
  if (const Feature finest = finest_feature();
      request.coarsest_spacing * cells_in_radius > finest.size * (1 + 1e-9))
    scheme.refuse("Spacing",
                  "too coarse for the " + finest.kind + " " +
                    scheme.format(finest.length, Quantity::length) + " at " +
                    format_place(scheme, finest.place) + ". A spacing of " +
                    scheme.format(rounded_down(finest.size / cells_in_radius), Quantity::length) +
                    " or less works.");
  return Builder(geometry, request, padding).build(bodies);
}
} // namespace Polariton::internal
