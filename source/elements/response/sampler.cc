#include "elements/response/sampler.h"

#include "numerics/polynomials.h"

#include <utility>

namespace Polariton::internal::Elements
{
namespace
{
/// Finds the cells of points. The cell of the last point is tried first.
class Locator
{
public:
  explicit Locator(const Space &space)
    : space(space)
    , bounds(space.plane.cells.size())
  {
    for (std::size_t c = 0; c < bounds.size(); ++c)
      if (const Quad &quad = *space.plane.cells[c].quad; quad.patch != nullptr)
        {
          for (const double xi : {0., 0.5, 1.})
            for (const double eta : {0., 0.5, 1.})
              bounds[c].include(quad.at({xi, eta}));
          const Complex margin = Complex(0.03, 0.03) * std::abs(bounds[c].size());
          bounds[c] = {bounds[c].lower - margin, bounds[c].upper + margin};
        }
  }

  Sampler::Place
  locate(const Position &point)
  {
    const Domain &domain = space.domain;
    const Position local = domain.symmetry.preimage({}, point, domain.drawing.box.lower).local;
    for (int axis = 0; axis < 3; ++axis)
      if (!(std::abs(local[axis] - std::clamp(local[axis], domain.box[0][axis],
                                              domain.box[1][axis])) <= domain.drawing.tolerance))
        return {point, std::nullopt, {}};

    const std::vector<ExtrudedLayer> &extruded_layers = space.mesh.extruded_layers;
    std::size_t extruded_layer = 0;
    while (
      extruded_layer + 1 < extruded_layers.size() &&
      (extruded_layers[extruded_layer].is_pml || (local[2] > extruded_layers[extruded_layer].top &&
                                                  !extruded_layers[extruded_layer + 1].is_pml)))
      ++extruded_layer;
    const double height =
      extruded_layers[extruded_layer].degree == 0
        ? 0
        : (local[2] - extruded_layers[extruded_layer].bottom) /
            (extruded_layers[extruded_layer].top - extruded_layers[extruded_layer].bottom);

    // The cells follow a bend only nearly, so one of the right material is worth a short way
    // outside it.
    constexpr double well_inside = 0.02;
    const Complex target(local[0], local[1]);
    std::optional<const Material *> material;
    Sampler::Place best = {point, std::nullopt, {}};
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0, first = last; i < bounds.size() && least > 0; ++i)
      if (const std::size_t c = (first + i) % bounds.size(); holds(bounds[c], target))
        {
          const auto [reference, outside] = invert(space.plane.cells[c], target);
          const std::size_t cell = c * extruded_layers.size() + extruded_layer;
          double penalty = std::max(outside, 0.);
          if (std::abs(outside) < well_inside)
            material = material ? *material : domain.problem.scene.fill_at(point).material;
          if (outside > -well_inside && material != space.cells[cell].medium.fill.material)
            penalty += well_inside;
          if (penalty < least)
            {
              least = penalty;
              best = {point, cell, {{reference.real(), reference.imag(), height}}};
              last = c;
            }
        }
    return best;
  }

private:
  static bool
  holds(const Bounds &box, const Complex point)
  {
    return point.real() >= box.lower.real() && point.real() <= box.upper.real() &&
           point.imag() >= box.lower.imag() && point.imag() <= box.upper.imag();
  }

  /// The reference point by Newton's method, kept in the cell, and how far outside the unit square
  /// it would lie.
  static std::pair<Complex, double>
  invert(const PlaneSpace::Cell &cell, const Complex target)
  {
    Complex reference(0.5, 0.5);
    double outside = 1;
    for (int iteration = 0; iteration < 12; ++iteration)
      {
        const auto [place, along_xi, along_eta] = map_of(cell, reference);
        const Complex step =
          Complex(cross(target - place, along_eta), cross(along_xi, target - place)) /
          cross(along_xi, along_eta);
        if (!std::isfinite(std::norm(step)))
          break;
        const Complex free = reference + step;
        const Complex kept(std::clamp(free.real(), 0., 1.), std::clamp(free.imag(), 0., 1.));
        outside = std::max(std::abs(free.real() - 0.5), std::abs(free.imag() - 0.5)) - 0.5;
        if (std::norm(kept - std::exchange(reference, kept)) < 1e-12)
          break;
      }
    return {reference, outside};
  }

  const Space &space;
  std::vector<Bounds> bounds;
  std::size_t last = 0;
};

std::vector<Sampler::Place>
locate(const Space &space, const std::vector<Position> &points)
{
  Locator locator(space);
  std::vector<Sampler::Place> places(points.size());
  std::transform(points.begin(), points.end(), places.begin(),
                 [&](const Position &point) { return locator.locate(point); });
  return places;
}
} // namespace

std::array<Complex, 3>
map_of(const PlaneSpace::Cell &cell, const Complex reference)
{
  const Cardinals xi(cell.basis->abscissae[0], reference.real());
  const Cardinals eta(cell.basis->abscissae[1], reference.imag());
  std::array<Complex, 3> result = {};
  auto point = cell.points.begin();
  for (std::size_t j = 0; j < eta.values.size(); ++j)
    for (std::size_t i = 0; i < xi.values.size(); ++i, ++point)
      {
        result[0] += xi.values[i] * eta.values[j] * point->place;
        result[1] += xi.slopes[i] * eta.values[j] * point->place;
        result[2] += xi.values[i] * eta.slopes[j] * point->place;
      }
  return result;
}

Sampler::Sampler(const SourceCells &source_cells, const std::vector<Position> &points)
  : Sampler(source_cells, locate(source_cells.space, points))
{
}

Sampler::Sampler(const SourceCells &source_cells, std::vector<Place> own_places)
  : source_cells(source_cells)
  , places(std::move(own_places))
{
  for (std::size_t i = 0; i < places.size(); ++i)
    if (places[i].cell && source_cells.space.cells[*places[i].cell].medium.fill.material != nullptr)
      by_cell[*places[i].cell].push_back(i);
}

std::vector<FieldValue>
Sampler::background(const double omega) const
{
  const Space &space = source_cells.space;
  const Symmetry &symmetry = space.domain.symmetry;
  const Problem &problem = space.domain.problem;
  const auto field = problem.source->incident_field(problem.scene, omega);
  std::vector<FieldValue> values(places.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    if (!places[i].cell)
      values[i] *= std::numeric_limits<double>::quiet_NaN();
  for (const auto &[c, numbers] : by_cell)
    {
      const Space::Cell &cell = space.cells[c];
      const auto [least, greatest] = source_cells.psi.range(cell);
      for (const std::size_t i : greatest > 0 ? numbers : std::vector<std::size_t>())
        {
          const Place &place = places[i];
          const FieldValue whole = field->at(place.point, cell.medium.host_layer);

          // At a dipole's own place, only the field that comes back to it is reported.
          if (!std::isfinite(norm_square(whole.field)))
            continue;
          values[i] = whole;
          if (least == 1)
            continue;
          const auto [xi, eta, t] = place.reference;
          const auto [unused, along_xi, along_eta] = map_of(*cell.plane, {xi, eta});
          const double area = cross(along_xi, along_eta);
          const Cutoff::Value cutoff = source_cells.psi.at(
            cell, place.reference,
            {{-imaginary_unit * along_eta / area, imaginary_unit * along_xi / area}});
          Image frame = symmetry.preimage({}, place.point, space.domain.drawing.box.lower).image;
          frame.origin = {};
          const Position gradient = frame.place(cutoff.gradient);
          values[i] *= cutoff.value;
          for (int axis = 0; axis < 3; ++axis)
            values[i].curl[axis] +=
              cell.curl_share * (gradient[(axis + 1) % 3] * whole.field[(axis + 2) % 3] -
                                 gradient[(axis + 2) % 3] * whole.field[(axis + 1) % 3]);
        }
    }
  return values;
}

void
Sampler::add(const Unknowns &unknowns,
             const double omega,
             const ComplexVector &field,
             FieldValue *const values) const
{
  const Domain &domain = source_cells.space.domain;
  const BlochPhases phases = unknowns.phases(omega);
  const Complex bloch_vector = domain.bloch_vector(omega);
  for (const auto &[c, numbers] : by_cell)
    {
      const Space::Cell &cell = source_cells.space.cells[c];
      Matrix at_points = unknowns.values_of(c, field, phases);
      at_points.resize(cell.n_points(), 12);
      for (const Index first_curl : {3, 9})
        at_points.middleCols(first_curl, 3) *= cell.curl_share;
      Vector shares(cell.n_points());
      for (const std::size_t i : numbers)
        {
          const Place &place = places[i];
          const Cardinals xi(cell.plane->basis->abscissae[0], place.reference[0]);
          const Cardinals eta(cell.plane->basis->abscissae[1], place.reference[1]);
          const Cardinals height(cell.basis->abscissae, place.reference[2]);
          double *share = shares.data();
          for (const double of_height : height.values)
            for (const double of_eta : eta.values)
              for (const double of_xi : xi.values)
                *share++ = of_xi * of_eta * of_height;
          LocalValue local = {};
          for (const int component : unknowns.components)
            local[component] = {shares.dot(at_points.col(component)),
                                shares.dot(at_points.col(6 + component))};

          const Symmetry::Preimage preimage = domain.symmetry.preimage(
            unknowns.symmetry_class, place.point, domain.drawing.box.lower);
          values[i] += preimage.image.unfold(local) *=
            std::polar(1., dot(bloch_vector, preimage.shift));
        }
    }
}
} // namespace Polariton::internal::Elements
