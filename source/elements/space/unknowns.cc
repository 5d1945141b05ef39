#include "elements/space/unknowns.h"

#include "base/assertion.h"

#include <algorithm>

namespace Polariton::internal::Elements
{
namespace
{
enum Component
{
  field_u,
  field_v,
  field_w,
  curl_u,
  curl_v,
  curl_w
};

/// Numbers the products of one kind of function of the plane with the functions of the extruded
/// layers.
class Products
{
public:
  Products(const Space &space, const SymmetryClass &symmetry_class, const bool are_edges)
    : are_edges(are_edges)
    , is_used(are_edges ? symmetry_class.is_in_plane : symmetry_class.is_across)
    , dofs(are_edges ? space.plane.edge_dofs : space.plane.node_dofs)
  {
    for (const ExtrudedLayer &extruded_layer : space.mesh.extruded_layers)
      starts.push_back(starts.back() + extruded_layer.degree);
    numbers.assign(dofs.size() * (starts.back() + 1), unnumbered);

    // On the axis r E_φ vanishes, and so does E_x unless it is the same all round.
    const std::array<Boundary, 6> &boundaries = space.domain.boundaries;
    const auto fixes = [&](const int side) {
      return boundaries[side] == Boundary::axis
               ? !are_edges || symmetry_class.order > 0
               : boundaries[side] == Boundary::electric || boundaries[side] == Boundary::absorbing;
    };
    for (unsigned int dof = 0; dof < dofs.size(); ++dof)
      for (int along = 0; along <= starts.back(); ++along)
        {
          bool is_fixed =
            are_edges && ((along == 0 && fixes(4)) || (along == starts.back() && fixes(5)));
          for (int side = 0; side < 4; ++side)
            is_fixed = is_fixed || ((dofs[dof].walls >> side & 1U) != 0 && fixes(side));
          if (is_fixed)
            number(dof, along) = fixed;
        }
    for (const Space::Cell &cell : space.cells)
      if (cell.medium.fill.material == nullptr)
        for_each(cell, [](int &own, unsigned char) { own = fixed; });
  }

  void
  append(const Space::Cell &cell, Unknowns::Local &local, int &size)
  {
    for_each(cell, [&](int &own, const unsigned char bloch_shifts) {
      own = own == unnumbered ? size++ : own;
      local.numbers.push_back(own);
      local.bloch_shifts.push_back(bloch_shifts);
    });
  }

private:
  static constexpr int fixed = -1;
  static constexpr int unnumbered = -2;

  int &
  number(const unsigned int dof, const int along)
  {
    return numbers[along * dofs.size() + dofs[dof].master];
  }

  template <typename Action>
  void
  for_each(const Space::Cell &cell, const Action &action)
  {
    const int first = starts[cell.extruded_layer];
    const Index n_functions = (are_edges ? cell.basis->in_plane : cell.basis->across).cols();
    for (int n = 0; n < n_functions && is_used; ++n)
      {
        const int along = !are_edges || n == 0 ? first + n
                          : n == 1             ? starts[cell.extruded_layer + 1]
                                               : first + n - 1;
        for (const unsigned int dof : are_edges ? cell.plane->edge_dofs : cell.plane->node_dofs)
          action(number(dof, along), dofs[dof].bloch_shifts);
      }
  }

  bool are_edges;
  bool is_used;
  const std::vector<PlaneSpace::Dof> &dofs;
  std::vector<int> starts = {0};
  std::vector<int> numbers;
};

/// The same entries, column by column.
Matrix
with_shape(Matrix matrix, const Index n_rows, const Index n_columns)
{
  ASSERT(matrix.size() == n_rows * n_columns);
  matrix.resize(n_rows, n_columns);
  return matrix;
}

/// Add the Kronecker product of the integrals along w and those over the plane.
void
add_product(const Matrix &along, const Matrix &plane, Eigen::Block<Matrix> block)
{
  for (Index j = 0; j < along.cols(); ++j)
    for (Index i = 0; i < along.rows(); ++i)
      block.block(i * plane.rows(), j * plane.cols(), plane.rows(), plane.cols()) +=
        along(i, j) * plane;
}
} // namespace

/// The factors of a cell's shape functions. Those that the symmetry class lacks have no columns.
struct Unknowns::Shapes
{
  Eigen::Map<const Matrix> edge;
  Eigen::Map<const Matrix> node;
  const Matrix &in_plane;
  const Matrix &across;
  Matrix slopes;

  Index
  n_edge_products() const
  {
    return edge.cols() * in_plane.cols();
  }

  Index
  n_node_products() const
  {
    return node.cols() * across.cols();
  }
};

Unknowns::Unknowns(const Space &space, const SymmetryClass &symmetry_class)
  : space(space)
  , symmetry_class(symmetry_class)
  , locals(space.cells.size())
{
  Products edges(space, symmetry_class, true);
  Products nodes(space, symmetry_class, false);
  for (std::size_t c = 0; c < locals.size(); ++c)
    if (Local &local = locals[c]; space.cells[c].medium.fill.material != nullptr)
      {
        edges.append(space.cells[c], local, size);
        nodes.append(space.cells[c], local, size);
        if (!has_bloch_phases() ||
            *std::max_element(local.bloch_shifts.begin(), local.bloch_shifts.end()) == 0)
          local.bloch_shifts = {};
      }
  for (int component = 0; component < 6; ++component)
    if (component == field_u || component == field_v || component == curl_w
          ? symmetry_class.is_in_plane
          : symmetry_class.is_across)
      components.push_back(component);
}

bool
Unknowns::has_bloch_phases() const
{
  return space.domain.bloch_vector(space.domain.centre()) != 0.;
}

BlochPhases
Unknowns::phases(const double omega) const
{
  const Domain &domain = space.domain;
  const Complex lateral = domain.bloch_vector(omega);
  const auto across = [&](const int axis) {
    return std::polar(1.,
                      domain.period(axis) *
                        (domain.symmetry.scene_axis(axis) == 1 ? lateral.real() : lateral.imag()));
  };
  return {{1, across(0), across(1), across(0) * across(1)}};
}

Unknowns::Shapes
Unknowns::shapes(const std::size_t number) const
{
  const Space::Cell &cell = space.cells[number];
  const PlaneSpace::Cell &plane = *cell.plane;
  const Index n_rows = 3 * cell.n_plane_points();
  return {{plane.basis->edge.data(), n_rows,
           symmetry_class.is_in_plane ? static_cast<Index>(plane.edge_dofs.size()) : 0},
          {plane.basis->node.data(), n_rows,
           symmetry_class.is_across ? static_cast<Index>(plane.node_dofs.size()) : 0},
          cell.basis->in_plane,
          cell.basis->across,
          cell.basis->slopes.array() - symmetry_class.order};
}

Matrix
Unknowns::evaluate(const std::size_t number, const Matrix &coefficients) const
{
  const Space::Cell &cell = space.cells[number];
  const Shapes s = shapes(number);
  const Index n = cell.n_plane_points();
  const Index n_columns = coefficients.cols();
  const Index n_in_plane = s.in_plane.cols();
  const Index n_across = s.across.cols();
  const Matrix edge = s.edge * with_shape(coefficients.topRows(s.n_edge_products()), s.edge.cols(),
                                          n_in_plane * n_columns);
  const Matrix node = s.node * with_shape(coefficients.bottomRows(s.n_node_products()),
                                          s.node.cols(), n_across * n_columns);

  Matrix values(6 * cell.n_points(), n_columns);
  Vector in_plane(3 * n);
  Vector across(3 * n);
  for (Index column = 0; column < n_columns; ++column)
    for (Index w = 0; w < s.in_plane.rows(); ++w)
      {
        // `across` holds the field along w, and its gradient less the slope of the field in the
        // plane.
        in_plane.setZero();
        across.setZero();
        for (Index a = 0; a < n_in_plane; ++a)
          {
            in_plane += s.in_plane(w, a) * edge.col(column * n_in_plane + a);
            across.tail(2 * n) -= s.slopes(w, a) * edge.col(column * n_in_plane + a).head(2 * n);
          }
        for (Index a = 0; a < n_across; ++a)
          across += s.across(w, a) * node.col(column * n_across + a);

        double *const out = &values(w * n, column);
        const Index stride = cell.n_points();
        for (Index q = 0; q < n; ++q)
          {
            const PlaneSpace::Point &point = cell.plane->points[q];
            const double scale = 1 / space.metric(point);
            const Complex field = point.covariant(in_plane[q], in_plane[n + q]);
            const Complex twist = scale * point.covariant(across[n + q], across[2 * n + q]);
            out[field_u * stride + q] = field.real();
            out[field_v * stride + q] = field.imag();
            out[field_w * stride + q] = scale * across[q];
            out[curl_u * stride + q] = twist.imag();
            out[curl_v * stride + q] = -twist.real();
            out[curl_w * stride + q] = point.inverse_area * in_plane[2 * n + q];
          }
      }
  return values;
}

Matrix
Unknowns::integrate(const std::size_t number, const Matrix &values) const
{
  const Space::Cell &cell = space.cells[number];
  const Shapes s = shapes(number);
  const Index n = cell.n_plane_points();
  const Index n_columns = values.cols();
  const Index n_in_plane = s.in_plane.cols();
  const Index n_across = s.across.cols();
  Matrix edge = Matrix::Zero(3 * n, n_in_plane * n_columns);
  Matrix node = Matrix::Zero(3 * n, n_across * n_columns);
  Vector in_plane(3 * n);
  Vector across(3 * n);
  for (Index column = 0; column < n_columns; ++column)
    for (Index w = 0; w < s.in_plane.rows(); ++w)
      {
        const double *const in = &values(w * n, column);
        const Index stride = cell.n_points();
        for (Index q = 0; q < n; ++q)
          {
            const PlaneSpace::Point &point = cell.plane->points[q];
            const double scale = 1 / space.metric(point);
            const Complex field(in[field_u * stride + q], in[field_v * stride + q]);
            const Complex twist =
              scale * Complex(-in[curl_v * stride + q], in[curl_u * stride + q]);
            for (int axis = 0; axis < 2; ++axis)
              {
                in_plane[axis * n + q] = dot(point.gradients[axis], field);
                across[(axis + 1) * n + q] = dot(point.gradients[axis], twist);
              }
            in_plane[2 * n + q] = point.inverse_area * in[curl_w * stride + q];
            across[q] = scale * in[field_w * stride + q];
          }
        for (Index a = 0; a < n_in_plane; ++a)
          {
            edge.col(column * n_in_plane + a) += s.in_plane(w, a) * in_plane;
            edge.col(column * n_in_plane + a).head(2 * n) -= s.slopes(w, a) * across.tail(2 * n);
          }
        for (Index a = 0; a < n_across; ++a)
          node.col(column * n_across + a) += s.across(w, a) * across;
      }

  Matrix result(s.n_edge_products() + s.n_node_products(), n_columns);
  result.topRows(s.n_edge_products()) =
    with_shape(s.edge.transpose() * edge, s.n_edge_products(), n_columns);
  result.bottomRows(s.n_node_products()) =
    with_shape(s.node.transpose() * node, s.n_node_products(), n_columns);
  return result;
}

Matrix
Unknowns::matrix(const std::size_t number, const Vector &factors) const
{
  const Space::Cell &cell = space.cells[number];
  const Shapes s = shapes(number);
  const Index n = cell.n_plane_points();

  // The rows of the reference functions on the real cell, and the weights that go with them.
  Matrix edge = s.edge;
  Matrix node = s.node;
  Vector edge_weights(3 * n);
  Vector node_weights(3 * n);
  for (Index q = 0; q < n; ++q)
    {
      const PlaneSpace::Point &point = cell.plane->points[q];
      const auto [xi, eta] = point.gradients;
      edge.row(q) = xi.real() * s.edge.row(q) + eta.real() * s.edge.row(n + q);
      edge.row(n + q) = xi.imag() * s.edge.row(q) + eta.imag() * s.edge.row(n + q);
      edge.row(2 * n + q) *= point.inverse_area;
      node.row(n + q) = xi.real() * s.node.row(n + q) + eta.real() * s.node.row(2 * n + q);
      node.row(2 * n + q) = xi.imag() * s.node.row(n + q) + eta.imag() * s.node.row(2 * n + q);
      const double metric = space.metric(point);
      const auto weight = [&](const int component) {
        return point.weight * factors[cell.coefficient(component, q)];
      };
      edge_weights(Eigen::seqN(q, 3, n)) =
        metric * Eigen::Vector3d(weight(field_u), weight(field_v), weight(curl_w));
      node_weights(Eigen::seqN(q, 3, n)) =
        Eigen::Vector3d(weight(field_w), weight(curl_v), weight(curl_u)) / metric;
    }
  const auto gram = [](const Matrix &left, const Vector &weights, const Matrix &right) {
    return Matrix(left.transpose() * Matrix(weights.asDiagonal() * right));
  };
  const Vector along = Eigen::Map<const Vector>(cell.basis->weights.data(), s.in_plane.rows());

  const Index n_edge = s.n_edge_products();
  const Index n_node = s.n_node_products();
  Matrix result = Matrix::Zero(n_edge + n_node, n_edge + n_node);
  add_product(gram(s.in_plane, along, s.in_plane), gram(edge, edge_weights, edge),
              result.block(0, 0, n_edge, n_edge));
  add_product(gram(s.across, along, s.across), gram(node, node_weights, node),
              result.block(n_edge, n_edge, n_node, n_node));
  if (n_edge > 0 && n_node > 0)
    {
      const Matrix field = edge.topRows(2 * n);
      const Vector weights = node_weights.tail(2 * n);
      add_product(gram(s.slopes, along, s.slopes), gram(field, weights, field),
                  result.block(0, 0, n_edge, n_edge));
      add_product(-gram(s.slopes, along, s.across), gram(field, weights, node.bottomRows(2 * n)),
                  result.block(0, n_edge, n_edge, n_node));
      result.bottomLeftCorner(n_node, n_edge) = result.topRightCorner(n_edge, n_node).transpose();
    }
  return result;
}

Matrix
Unknowns::values_of(const std::size_t cell,
                    const ComplexVector &field,
                    const BlochPhases &phases) const
{
  const auto &[numbers, bloch_shifts] = locals[cell];
  Matrix coefficients = Matrix::Zero(static_cast<Index>(numbers.size()), 2);
  for (Index i = 0; i < coefficients.rows(); ++i)
    if (numbers[i] >= 0)
      {
        const Complex value =
          bloch_shifts.empty() ? field[numbers[i]] : phases[bloch_shifts[i]] * field[numbers[i]];
        coefficients(i, 0) = value.real();
        coefficients(i, 1) = value.imag();
      }
  return evaluate(cell, coefficients);
}

void
Unknowns::add_load(const std::size_t cell,
                   const Matrix &values,
                   const BlochPhases &phases,
                   ComplexVector &load) const
{
  const auto &[numbers, bloch_shifts] = locals[cell];
  const Matrix own = integrate(cell, values);
  for (Index i = 0; i < own.rows(); ++i)
    if (const Complex value(own(i, 0), own(i, 1)); numbers[i] >= 0)
      load[numbers[i]] += bloch_shifts.empty() ? value : std::conj(phases[bloch_shifts[i]]) * value;
}
} // namespace Polariton::internal::Elements
