#include "differences/grid/layout.h"

#include "differences/grid/lagrange.h"

namespace Polariton::internal
{
namespace
{
constexpr int width = 5;

/// The first node of the most central stencil of usable nodes around a place, and its eccentricity.
template <int dim>
std::optional<std::pair<double, Index>>
best_stencil(const Patch<dim> &patch, const std::array<double, dim> &place)
{
  const Box usable = patch.physical();
  Box starts = {{}, {{1, 1, 1}}};
  for (int axis = 0; axis < dim; ++axis)
    {
      const bool periodic = patch.boundary[axis][0] == Boundary::periodic;
      if (periodic
            ? std::abs(place[axis]) > 1e9
            : place[axis] < usable.begin[axis] - 1e-9 || place[axis] > usable.end[axis] - 1 + 1e-9)
        return std::nullopt;
      int central = static_cast<int>(std::lround(place[axis])) - width / 2;
      if (!periodic)
        central = std::clamp(central, usable.begin[axis], usable.end[axis] - width);
      const int freedom = patch.outside_holes.empty() ? 0 : 1;
      starts.begin[axis] = central - freedom;
      starts.end[axis] = central + freedom + 1;
    }

  std::optional<std::pair<double, Index>> best;
  starts.for_each([&](const Index &start) {
    double eccentricity = 0;
    Box donors = {start, {{1, 1, 1}}};
    for (int axis = 0; axis < dim; ++axis)
      {
        eccentricity += std::pow(place[axis] - start[axis] - (width - 1) / 2., 2);
        donors.end[axis] = start[axis] + width;
      }
    if (best && best->first <= eccentricity)
      return;
    bool valid = true;
    if (!patch.outside_holes.empty())
      donors.for_each([&](const Index &node) {
        const Index own = patch.wrapped(node);
        valid = valid && usable.contains(own) && contains(patch.outside_holes, own);
      });
    if (valid)
      best = {eccentricity, start};
  });
  return best;
}
} // namespace

template <int dim>
Box
Layout<dim>::nodes_on(const Face &face) const
{
  const Patch<dim> &patch = patches[face.patch];
  return patch.stepped().slice(face.axis, face.side * patch.cells[face.axis]);
}

template <int dim>
std::optional<Interpolation>
Layout<dim>::interpolate(const Point<dim> &point, const std::optional<unsigned int> recipient) const
{
  return interpolate_from(point, [&](const unsigned int p) {
    return !recipient || (p != *recipient && patches[p].region == patches[*recipient].region);
  });
}

template <int dim>
std::optional<Interpolation>
Layout<dim>::interpolate_from(const Point<dim> &point,
                              const std::function<bool(unsigned int)> &is_donor,
                              const std::optional<int> derived_axis) const
{
  std::optional<Interpolation> result;
  double least = std::numeric_limits<double>::infinity();
  for (unsigned int p = 0; p < patches.size(); ++p)
    {
      if (!is_donor(p))
        continue;
      const std::array<double, dim> place = patches[p].index_coordinates(point);
      const auto found = best_stencil<dim>(patches[p], place);
      // A point on an interface belongs to the first of its two patches.
      if (!found || found->first >= least - 1e-6)
        continue;

      least = found->first;
      result = {p, {{found->second, 1.}}, found->second};
      for (int axis = 0; axis < dim; ++axis)
        {
          const auto weights = lagrange_weights<width>(place[axis] - found->second[axis],
                                                       axis == derived_axis ? 1 : 0);
          result->factors[axis] = weights;
          Stencil product;
          for (int i = 0; i < width; ++i)
            for (const auto &[node, weight] : result->stencil)
              if (weights[i] != 0)
                product.emplace_back(shifted(node, axis, i), weight * weights[i]);
          result->stencil = product;
        }
      if (least <= 0.25 * dim)
        break;
    }
  return result;
}

template <int dim>
Interpolation
Layout<dim>::differentiate(const Point<dim> &point, const unsigned int patch, const int axis) const
{
  Interpolation result = {patch, {}};
  for (int along = 0; along < dim; ++along)
    {
      // The index coordinates are orthogonal, so each one's gradient lies along its own tangent.
      constexpr double small_step = 1e-3;
      std::array<double, dim> before = patches[patch].index_coordinates(point);
      std::array<double, dim> after = before;
      before[along] -= small_step;
      after[along] += small_step;
      const Tensor<1, dim> tangent =
        (patches[patch].position_at(after) - patches[patch].position_at(before)) / (2 * small_step);
      const auto slope = interpolate_from(
        point, [&](const unsigned int p) { return p == patch; }, along);
      for (const auto &[node, weight] : slope.value().stencil)
        result.stencil.emplace_back(node, weight * tangent[axis] / tangent.norm_square());
    }
  return result;
}

template <int dim>
std::pair<Point<dim>, Point<dim>>
Layout<dim>::extent() const
{
  Point<dim> lower = patches[0].position(patches[0].physical().begin);
  Point<dim> upper = lower;
  for (const Patch<dim> &patch : patches)
    for (int axis = 0; axis < dim && !patch.is_mapped(); ++axis)
      {
        const Box box = patch.physical();
        const int last = box.end[axis] - (patch.boundary[axis][1] == Boundary::periodic ? 0 : 1);
        lower[axis] =
          std::min(lower[axis], patch.origin[axis] + box.begin[axis] * patch.step[axis]);
        upper[axis] = std::max(upper[axis], patch.origin[axis] + last * patch.step[axis]);
      }
  return {lower, upper};
}

template <int dim>
bool
Layout<dim>::has(const Boundary kind) const
{
  for (const Patch<dim> &patch : patches)
    for (const auto &ends : patch.boundary)
      if (ends[0] == kind || ends[1] == kind)
        return true;
  return false;
}

template <int dim>
bool
Layout<dim>::is_curved() const
{
  return std::any_of(patches.begin(), patches.end(), [](const auto &p) { return p.is_mapped(); });
}

template <int dim>
std::size_t
Layout<dim>::n_nodes() const
{
  std::size_t n = 0;
  for (const Patch<dim> &patch : patches)
    n += patch.n_nodes();
  return n;
}

template <int dim>
const Material &
Layout<dim>::material(const unsigned int patch) const
{
  return *regions[patches[patch].region];
}

template struct Layout<1>;
template struct Layout<2>;
template struct Layout<3>;
} // namespace Polariton::internal
