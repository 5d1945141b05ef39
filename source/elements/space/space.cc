#include "elements/space/space.h"

#include "numerics/polynomials.h"

#include <cmath>

namespace Polariton::internal::Elements
{
namespace
{
/// The least k² × area of a cell: its mass over its stiffness, which is then good to about four
/// digits.
constexpr double least_mass_share = 1e-11;

/// The factor on 1/μ that keeps the mass of a tiny cell from drowning: a power of ten, at most 1.
double
curl_share_for(const Space::Cell &cell, const ExtrudedLayer &extruded_layer, const double omega)
{
  // The stiffest curl is that through the smallest face.
  double area = 1 / square(omega);
  for (const PlaneSpace::Point &point : cell.plane->points)
    {
      const double width = 1 / std::max(std::abs(point.gradients[0]), std::abs(point.gradients[1]));
      area = std::min(
        {area, 1 / point.inverse_area,
         extruded_layer.degree > 0 ? width * (extruded_layer.top - extruded_layer.bottom) : area});
    }
  const double mass_share =
    area * std::max(std::abs(wavenumber_square(*cell.medium.fill.material, omega)), square(omega));
  return std::pow(10., std::min(std::floor(std::log10(mass_share / least_mass_share)), 0.));
}

ExtrusionBasis
basis_of(const ExtrudedLayer &extruded_layer)
{
  const int degree = extruded_layer.degree;
  if (degree == 0)
    return {{0}, {0}, {1}, Matrix::Ones(1, 1), Matrix::Zero(1, 1), Matrix::Ones(1, 1)};

  const int n_points = extruded_layer.is_pml ? degree : degree + 1;
  const double height = extruded_layer.top - extruded_layer.bottom;
  const GaussRule rule(n_points);
  ExtrusionBasis basis = {rule.points,
                          {},
                          {},
                          Matrix(n_points, degree + 1),
                          Matrix(n_points, degree + 1),
                          Matrix(n_points, degree)};
  for (int q = 0; q < n_points; ++q)
    {
      const double t = rule.points[q];
      const auto legendre = [&](const int n) { return std::legendre(n, 2 * t - 1); };
      basis.heights.push_back(extruded_layer.bottom + t * height);
      basis.weights.push_back(rule.weights[q] * height);
      for (int n = 0; n <= degree; ++n)
        {
          basis.in_plane(q, n) = n == 0   ? 1 - t
                                 : n == 1 ? t
                                          : (legendre(n) - legendre(n - 2)) / (4 * n - 2);
          basis.slopes(q, n) = (n == 0 ? -1 : legendre(n - 1)) / height;
        }
    }
  basis.across = basis.slopes.rightCols(degree);
  return basis;
}
} // namespace

Complex
Coefficient::operator()(const Complex s) const
{
  Complex value = is_curl ? reluctivity : s * s * material->epsilon(imaginary_unit * s);
  for (const auto &[stretch, power] : stretches)
    value = power > 0 ? value * stretch(s) : value / stretch(s);
  return value;
}

Position
Space::Cell::local(const Index point) const
{
  const Complex place = plane->points[point % n_plane_points()].place;
  return {{place.real(), place.imag(), basis->heights[point / n_plane_points()]}};
}

Space::Space(const Plan &plan, const int degree)
  : plan(plan)
  , domain(plan.domain)
  , mesh(plan.mesh(degree))
  , plane(mesh.quads, domain.drawing.is_periodic, degree)
{
  std::transform(mesh.extruded_layers.begin(), mesh.extruded_layers.end(),
                 std::back_inserter(extrusion_bases), basis_of);
  for (const PlaneSpace::Cell &own : plane.cells)
    for (unsigned int extruded_layer = 0; extruded_layer < mesh.extruded_layers.size();
         ++extruded_layer)
      {
        Cell cell = {&own, extruded_layer, &extrusion_bases[extruded_layer],
                     domain.regions[own.quad->region][mesh.extruded_layers[extruded_layer].slab],
                     own.quad->patch == nullptr || mesh.extruded_layers[extruded_layer].is_pml};
        for (const double weight : cell.basis->weights)
          for (const PlaneSpace::Point &point : own.points)
            cell.weights.push_back(weight * point.weight * metric(point));
        if (cell.medium.fill.material != nullptr)
          choose_coefficients(cell);
        cells.push_back(std::move(cell));
      }
}

void
Space::choose_coefficients(Cell &cell)
{
  const std::array<CoordinateStretch, 3> &stretches = plan.waves.stretches;
  const std::array<bool, 2> &is_stretched = cell.plane->quad->is_pml;
  std::array<double, 3> rates = {
    {is_stretched[0] ? stretches[0].rate : 0, is_stretched[1] ? stretches[1].rate : 0,
     mesh.extruded_layers[cell.extruded_layer].is_pml ? stretches[2].rate : 0}};

  // Beyond the radial wall, the stretched radius lengthens the circles too.
  const bool varies = domain.symmetry.kind == Symmetry::Kind::revolved && is_stretched[1];
  const Material &material = *cell.medium.fill.material;
  cell.curl_share =
    curl_share_for(cell, mesh.extruded_layers[cell.extruded_layer], domain.frequencies.front());
  const double reluctivity = cell.curl_share / material.permeability;
  for (int component = 0; component < 6; ++component)
    for (const PlaneSpace::Point &point : cell.plane->points)
      {
        if (varies)
          rates[2] = rates[1] * (1 - domain.box[1][1] / point.place.imag());
        cell.coefficients.push_back(varies || &point == cell.plane->points.data()
                                      ? number_of(material, reluctivity, component, rates)
                                      : cell.coefficients.back());
      }
}

unsigned int
Space::number_of(const Material &material,
                 const double reluctivity,
                 const int component,
                 const std::array<double, 3> &rates)
{
  // A component of E is weighted by the stretches across it over the one along it, and its curl by
  // the inverse.
  const bool is_curl = component >= 3;
  const auto key_of = [&](const double rate) { return std::lround(1e10 * rate / domain.centre()); };
  std::map<long, int> powers;
  for (int axis = 0; axis < 3; ++axis)
    if (const long key = key_of(rates[axis]);
        key != 0 && (powers[key] += (axis == component % 3) == is_curl ? 1 : -1) == 0)
      powers.erase(key);

  const auto [entry, is_new] =
    numbers.emplace(std::tuple(is_curl ? nullptr : &material, is_curl ? reluctivity : 0, powers),
                    coefficients.size());
  if (is_new)
    {
      Coefficient &coefficient =
        coefficients.emplace_back(Coefficient{is_curl, &material, reluctivity, {}});
      for (const double rate : rates)
        for (int &left = powers[key_of(rate)]; left != 0;
             left -= coefficient.stretches.back().second)
          coefficient.stretches.emplace_back(CoordinateStretch{rate, plan.waves.stretches[0].shift},
                                             left > 0 ? 1 : -1);
    }
  return entry->second;
}

std::unique_ptr<const Plan>
sound_plan(const Problem &problem,
           const Symmetry &symmetry,
           const std::vector<double> &frequencies,
           const int degree,
           const double most_bytes)
{
  constexpr std::size_t most_retries = 8;
  for (std::vector<Complex> trouble;;)
    try
      {
        auto plan = std::make_unique<Plan>(problem, symmetry, frequencies, trouble);
        for (const int tried : {degree, degree + 1})
          {
            plan->most_bytes =
              tried == degree ? most_bytes : std::numeric_limits<double>::infinity();
            const Mesh mesh = plan->mesh(tried);
            const PlaneSpace plane(mesh.quads, plan->domain.drawing.is_periodic, tried);
          }
        plan->most_bytes = most_bytes;
        return plan;
      }
    catch (const MeshFailure &failure)
      {
        if (!failure.place || trouble.size() == most_retries)
          throw;
        trouble.push_back(*failure.place);
      }
}
} // namespace Polariton::internal::Elements
