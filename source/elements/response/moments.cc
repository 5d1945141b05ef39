#include "elements/response/moments.h"

#include "numerics/polynomials.h"

namespace Polariton::internal::Elements
{
int
terms_for(const double x, const double tolerance)
{
  constexpr int most_terms = 2000;
  int n = 1;
  for (double log_term = std::log(x / 2); log_term > std::log(tolerance) && n < most_terms;)
    log_term += std::log(x / (2 * ++n));
  return n;
}

Index
Moments::Grid::n_nodes() const
{
  return static_cast<Index>(nodes[0].size() * nodes[1].size() * nodes[2].size());
}

Index
Moments::Grid::position(const int component, const std::array<std::size_t, 3> &node) const
{
  return start + 2 * component * n_nodes() +
         static_cast<Index>((node[2] * nodes[1].size() + node[1]) * nodes[0].size() + node[0]);
}

Moments::Moments(const Space &space,
                 const std::vector<std::size_t> &cells,
                 const bool has_magnetic,
                 const double tolerance)
  : space(space)
  , n_components(has_magnetic ? 6 : 3)
{
  std::map<unsigned int, std::array<Position, 2>> boxes;
  for (const std::size_t c : cells)
    for (Index point = 0; point < space.cells[c].n_points(); ++point)
      {
        const Position place = space.cells[c].local(point);
        auto &[lower, upper] =
          boxes.try_emplace(space.cells[c].medium.host_layer, std::array{place, place})
            .first->second;
        for (int axis = 0; axis < 3; ++axis)
          {
            lower[axis] = std::min(lower[axis], place[axis]);
            upper[axis] = std::max(upper[axis], place[axis]);
          }
      }

  const Domain &domain = space.domain;
  const Host &host = domain.problem.scene.host;
  double lateral = 0;
  for (const double omega : domain.frequencies)
    for (const Material *const end : {host.materials.front(), host.materials.back()})
      if (is_transparent(end, omega))
        lateral = std::max(lateral, wavenumber_in(*end, omega));
  for (const auto &[layer, box] : boxes)
    {
      double normal = lateral;
      for (const double omega : domain.some_frequencies(8))
        normal =
          std::max(normal, std::sqrt(std::abs(wavenumber_square(*host.materials[layer], omega))));
      Grid &grid = grids[layer] = {{}, size};
      for (int axis = 0; axis < 3; ++axis)
        grid.nodes[axis] =
          chebyshev_points(terms_for((domain.symmetry.scene_axis(axis) == 0 ? normal : lateral) *
                                       (box[1][axis] - box[0][axis]) / 2,
                                     tolerance),
                           box[0][axis], box[1][axis]);
      size += 2 * n_components * grid.n_nodes();
      n_harmonics = std::max(n_harmonics, terms_for(lateral * box[1][1], tolerance));
    }

  for (const std::size_t c : cells)
    {
      const Space::Cell &cell = space.cells[c];
      Shares &own = shares[c] = {&grids.at(cell.medium.host_layer), {}};
      for (int axis = 0; axis < 3; ++axis)
        {
          const std::vector<double> &nodes = own.grid->nodes[axis];
          const Index stride = axis == 2 ? cell.n_plane_points() : 1;
          own.along[axis].resize(axis == 2 ? cell.n_points() / stride : cell.n_plane_points(),
                                 static_cast<Index>(nodes.size()));
          for (Index row = 0; row < own.along[axis].rows(); ++row)
            own.along[axis].row(row) = Eigen::Map<const Vector>(
              Cardinals(nodes, cell.local(row * stride)[axis]).values.data(),
              own.along[axis].cols());
        }
    }
}

void
Moments::add(const std::size_t cell, const ComplexMatrix &currents, double *const moments) const
{
  const auto &[grid, along] = shares.at(cell);
  const auto &[u, v, w] = along;
  Matrix spread(u.rows(), v.cols() * w.cols() * 2 * n_components);
  Vector in_plane(u.rows());
  Index column = 0;
  for (int part = 0; part < 2 * n_components; ++part)
    for (Index k = 0; k < w.cols(); ++k)
      {
        in_plane.setZero();
        for (Index height = 0; height < w.rows(); ++height)
          if (const auto own = currents.col(part / 2).segment(height * u.rows(), u.rows());
              part % 2 == 0)
            in_plane += w(height, k) * own.real();
          else
            in_plane += w(height, k) * own.imag();
        for (Index j = 0; j < v.cols(); ++j)
          spread.col(column++) = in_plane.cwiseProduct(v.col(j));
      }
  Eigen::Map<Matrix>(moments + grid->start, u.cols(), spread.cols()).noalias() +=
    u.transpose() * spread;
}

void
Moments::unfold(const Grid &grid,
                const double *const moments,
                const std::vector<Image> &images,
                Currents::Grid &result) const
{
  const bool has_prisms = space.domain.symmetry.kind == Symmetry::Kind::prisms;
  const auto &[us, vs, ws] = grid.nodes;
  result.xs = has_prisms ? ws : us;
  result.laterals.resize(images.size() * grid.n_nodes() / result.xs.size());
  result.weights.resize(images.size() * grid.n_nodes());
  auto weight = result.weights.begin();
  auto lateral = result.laterals.begin();
  for (const Image &image : images)
    for (std::size_t j = 0; j < vs.size(); ++j)
      for (std::size_t i = 0; i < us.size(); ++i)
        for (std::size_t k = 0; k < ws.size(); ++k, ++weight)
          {
            if ((has_prisms ? k : i) == 0)
              {
                const Position place = image.place({{us[i], vs[j], ws[k]}});
                *lateral++ = {place[1], place[2]};
              }
            LocalValue local = {};
            for (int component = 0; component < n_components; ++component)
              {
                const double *const real = moments + grid.position(component, {{i, j, k}});
                local[component] = image.share * Complex(real[0], real[grid.n_nodes()]);
              }
            *weight += image.unfold(local);
          }
}

Currents
Moments::unfold(const std::vector<std::pair<SymmetryClass, const double *>> &parts) const
{
  const Symmetry &symmetry = space.domain.symmetry;
  Currents currents;

  // A wave has no part in the higher orders, and those cannot radiate.
  const int highest = std::min(parts.back().first.order, n_harmonics);
  if (symmetry.kind == Symmetry::Kind::revolved)
    currents.highest_order = highest;
  for (const auto &[layer, grid] : grids)
    {
      Currents::Grid &result = currents.grids.emplace_back(Currents::Grid{layer, {}, {}, {}});
      for (const auto &[symmetry_class, moments] : parts)
        if (symmetry_class.order <= highest)
          unfold(grid, moments, symmetry.images(symmetry_class, highest + n_harmonics + 1), result);
    }
  return currents;
}
} // namespace Polariton::internal::Elements
