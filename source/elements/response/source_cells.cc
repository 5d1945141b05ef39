#include "elements/response/source_cells.h"

namespace Polariton::internal::Elements
{
namespace
{
/// Whether the field in one of two materials is far weaker than in the other, or zero.
bool
are_far_apart(const Domain &domain, const Material *const one, const Material *const other)
{
  constexpr double greatest_contrast = 300;
  if (one == nullptr || other == nullptr || one == other)
    return one != other;
  return std::abs(
           std::log(std::abs(one->epsilon(domain.centre()) / other->epsilon(domain.centre())))) >
         std::log(greatest_contrast);
}

const Material *
host_of(const Space &space, const Space::Cell &cell)
{
  return space.domain.problem.scene.host.materials[cell.medium.host_layer];
}

const Material *
background_of(const Space &space, const Space::Cell &cell)
{
  return space.domain.backgrounds[cell.medium.host_layer];
}

Cutoff
cutoff_of_background(const Space &space)
{
  const Domain &domain = space.domain;
  return {space, [&](const Space::Cell &cell) {
            return (domain.emitter && cell.is_pml) ||
                   are_far_apart(domain, cell.medium.fill.material, background_of(space, cell));
          }};
}

/// A dipole within a body has currents around it that no quadrature could sum.
Cutoff
cutoff_of_currents(const Space &space)
{
  const Emitter *const dipole = space.domain.problem.source->emitter();
  const Scene &scene = space.domain.problem.scene;
  const bool is_buried = dipole && scene.fill_at(dipole->position).material !=
                                     scene.host.materials[scene.host.layer_at(dipole->position[0])];
  return {space, [&](const Space::Cell &cell) {
            return are_far_apart(space.domain, cell.medium.fill.material, host_of(space, cell)) ||
                   (is_buried && is_near_emitter(space, cell));
          }};
}

Complex
crossed(const Position &a, const Complex *const b, const Index stride, const int axis)
{
  const int next = (axis + 1) % 3;
  const int last = (axis + 2) % 3;
  return a[next] * b[last * stride] - a[last] * b[next * stride];
}

/// The weighted sources that make up for the contrast of a material with a reference, and for a
/// cutoff.
class Sources
{
public:
  /// The terms in the gradient of the cutoff differ between a load and a current.
  Sources(const Material &material,
          const Material &reference,
          const double omega,
          const bool is_load)
    : electric(square(omega) * (material.epsilon(omega) - reference.epsilon(omega)))
    , magnetic(1 / reference.permeability - 1 / material.permeability)
    , of_curl(is_load ? -1 / reference.permeability : 1 / material.permeability)
    , of_field(is_load ? -1 / material.permeability : 1 / reference.permeability)
    , is_load(is_load)
  {
  }

  ComplexMatrix
  operator()(const ComplexMatrix &field,
             const std::vector<Cutoff::Value> &cutoff,
             const Space::Cell &cell) const
  {
    const std::vector<double> &weights = cell.weights;
    const double of_ramp = is_load ? of_field * cell.curl_share : of_field;
    const Index n = field.rows();
    ComplexMatrix sources(n, 6);
    for (Index point = 0; point < n; ++point)
      for (int axis = 0; axis < 3; ++axis)
        {
          const auto &[value, gradient] = cutoff[point];
          sources(point, axis) =
            weights[point] * (value * electric * field(point, axis) +
                              of_curl * crossed(gradient, &field(point, 3), n, axis));
          sources(point, 3 + axis) =
            weights[point] * (value * magnetic * field(point, 3 + axis) +
                              of_ramp * crossed(gradient, &field(point, 0), n, axis));
        }
    return sources;
  }

private:
  Complex electric;
  double magnetic;
  double of_curl;
  double of_field;
  bool is_load;
};

/// Works out the permittivities once for each pair of materials.
class SourcesAt
{
public:
  SourcesAt(const double omega, const bool is_load)
    : omega(omega)
    , is_load(is_load)
  {
  }

  const Sources &
  operator()(const Material *const material, const Material *const reference)
  {
    return known.try_emplace({material, reference}, *material, *reference, omega, is_load)
      .first->second;
  }

private:
  double omega;
  bool is_load;
  std::map<std::pair<const Material *, const Material *>, Sources> known;
};
} // namespace

SourceCells::SourceCells(const Space &space, const double tolerance)
  : space(space)
  , psi(cutoff_of_background(space))
  , chi(cutoff_of_currents(space))
  , tolerance(tolerance)
{
  const Problem &problem = space.domain.problem;
  const Symmetry &symmetry = space.domain.symmetry;
  std::vector<std::size_t> radiating;
  bool has_magnetic = false;
  for (std::size_t c = 0; c < space.cells.size(); ++c)
    {
      const Space::Cell &cell = space.cells[c];
      const Material *const material = cell.medium.fill.material;
      if (cell.is_pml || material == nullptr)
        continue;
      const auto has_sources = [&](const Cutoff &cutoff, const Material *const reference) {
        const auto [least, greatest] = cutoff.range(cell);
        return greatest > 0 && (least < 1 || material != reference);
      };
      const Material *const host = host_of(space, cell);
      const Material *const background = background_of(space, cell);
      SourceCell source_cell = {
        c, background, has_sources(psi, background), has_sources(chi, host), {}, {}};
      const bool is_near = is_near_emitter(space, cell);
      if (is_near && source_cell.is_driven)
        throw MeshFailure("the cells around the dipole are too large", cell.plane->points[0].place);
      dipole_radiates = dipole_radiates || (is_near && chi.range(cell).first == 1);
      if (cell.medium.fill.body && !is_lossless(material) && !is_near)
        for (const Image &image : symmetry.images({}, 1))
          source_cell.bodies.push_back(
            problem.scene.fill_at(image.place(cell.local(cell.n_points() / 2)))
              .body.value_or(*cell.medium.fill.body));
      if (!source_cell.is_driven && !source_cell.radiates && source_cell.bodies.empty())
        continue;
      if (source_cell.radiates)
        {
          radiating.push_back(c);
          has_magnetic = has_magnetic || chi.range(cell).first < 1 ||
                         material->permeability != host->permeability;
        }
      source_cell.psi = psi.on(cell);
      source_cell.chi = chi.on(cell);
      source_cells.push_back(std::move(source_cell));
    }

  // Each level must improve on the last. The currents on a ramp mostly cancel, and need more
  // digits.
  const double of_level =
    std::max(std::pow(0.01, space.mesh.degree + (has_magnetic ? 1 : 0)), 1e-12);
  moments.emplace(space, radiating, has_magnetic, std::min(tolerance, of_level));
}

int
SourceCells::n_azimuths(const Space::Cell &cell,
                        const SymmetryClass &symmetry_class,
                        const double omega) const
{
  const Domain &domain = space.domain;
  if (domain.symmetry.kind != Symmetry::Kind::revolved)
    return 1;
  if (domain.symmetry.last_order())
    return 3;

  // The harmonics of a dipole's field fall at a rate that its distance over the radius gives.
  double radius = 0;
  double slowest = std::numeric_limits<double>::infinity();
  for (const PlaneSpace::Point &point : cell.plane->points)
    {
      radius = std::max(radius, point.place.imag());
      if (const auto &emitter = domain.emitter)
        slowest = std::min(
          slowest,
          std::acosh(1 + std::norm(point.place - Complex(emitter->place[0], emitter->place[1])) /
                           (2 * point.place.imag() * emitter->place[1])));
    }
  const Problem &problem = domain.problem;
  const int highest =
    domain.emitter
      ? terms_for(wavenumber_in(*source_cells[0].background, omega) *
                    std::min(radius, domain.emitter->place[1]),
                  tolerance) +
          static_cast<int>(std::min(-1.3 * std::log(tolerance) / slowest, 2000.))
      : terms_for(problem.source->largest_lateral_wavenumber(problem.scene, omega) * radius,
                  tolerance);
  return symmetry_class.order > highest ? 0 : symmetry_class.order + highest + 1;
}

SourceCells::IncidentValues
SourceCells::light(const SymmetryClass &symmetry_class, const double omega) const
{
  const Symmetry &symmetry = space.domain.symmetry;
  const Problem &problem = space.domain.problem;
  const auto background = problem.source->incident_field(problem.scene, omega);
  std::map<int, std::vector<Image>> rings;
  IncidentValues incident;
  for (const SourceCell &source_cell : source_cells)
    {
      const Space::Cell &cell = space.cells[source_cell.cell];
      ComplexMatrix &values = incident.emplace_back(ComplexMatrix::Zero(cell.n_points(), 6));
      const int n = psi.range(cell).second > 0 ? n_azimuths(cell, symmetry_class, omega) : 0;
      std::vector<Image> &images = rings[n];
      if (images.empty() && n > 0)
        {
          // The light has the symmetry of the mirrors, so one of their images tells all.
          images = symmetry.images(symmetry_class, n);
          images.resize(n);
          for (Image &image : images)
            image.share = symmetry.kind == Symmetry::Kind::revolved
                            ? image.share / symmetry.norm(symmetry_class)
                            : 1;
        }
      for (Index point = 0; point < cell.n_points(); ++point)
        {
          const Position local = cell.local(point);
          for (const Image &image : images)
            {
              const LocalValue value =
                image.fold(background->at(image.place(local), cell.medium.host_layer));
              for (int component = 0; component < 6; ++component)
                if (component < 2 || component == 5 ? symmetry_class.is_in_plane
                                                    : symmetry_class.is_across)
                  values(point, component) += image.share * value[component];
            }
        }
    }
  return incident;
}

ComplexVector
SourceCells::load(const Unknowns &unknowns,
                  const IncidentValues &incident,
                  const double omega) const
{
  const BlochPhases phases = unknowns.phases(omega);
  SourcesAt sources(omega, true);
  ComplexVector result = ComplexVector::Zero(unknowns.size);
  for (std::size_t s = 0; s < source_cells.size(); ++s)
    if (const SourceCell &source_cell = source_cells[s]; source_cell.is_driven)
      {
        const Space::Cell &cell = space.cells[source_cell.cell];
        ComplexMatrix own = sources(cell.medium.fill.material,
                                    source_cell.background)(incident[s], source_cell.psi, cell);
        own.resize(own.size(), 1);
        unknowns.add_load(source_cell.cell, split(own), phases, result);
      }
  return result;
}

Vector
SourceCells::respond(const Unknowns &unknowns,
                     const IncidentValues &incident,
                     const double omega,
                     const ComplexVector &field) const
{
  const BlochPhases phases = unknowns.phases(omega);
  const double norm = space.domain.symmetry.norm(unknowns.symmetry_class);
  SourcesAt loads(omega, true);
  SourcesAt currents(omega, false);
  std::map<const Material *, double> losses;
  for (const Material *const material : space.domain.problem.scene.media())
    losses[material] = omega * material->epsilon(omega).imag();

  Vector values = Vector::Zero(n_values());
  Complex reaction = 0;
  for (std::size_t s = 0; s < source_cells.size(); ++s)
    {
      const SourceCell &source_cell = source_cells[s];
      const Space::Cell &cell = space.cells[source_cell.cell];
      const Material *const material = cell.medium.fill.material;
      const Index n = cell.n_points();
      ComplexMatrix total = joined(unknowns.values_of(source_cell.cell, field, phases));
      total.resize(n, 6);
      double intensity = 0;
      for (Index point = 0; point < n; ++point)
        for (int axis = 0; axis < 3; ++axis)
          {
            const auto &[value, gradient] = source_cell.psi[point];
            total(point, axis) += value * incident[s](point, axis);
            total(point, 3 + axis) += value * incident[s](point, 3 + axis) +
                                      crossed(gradient, &incident[s](point, 0), n, axis);
            intensity += cell.weights[point] *
                         (square(total(point, axis).real()) + square(total(point, axis).imag()));
          }
      for (const unsigned int body : source_cell.bodies)
        values[first_absorbed + body] +=
          norm * losses[material] * intensity / static_cast<double>(source_cell.bodies.size());
      if (source_cell.is_driven && (space.domain.emitter || !space.domain.symmetry.last_order()))
        reaction += loads(material, source_cell.background)(incident[s], source_cell.psi, cell)
                      .cwiseProduct(total)
                      .sum();
      for (Index point = 0; point < n && cell.curl_share < 1; ++point)
        total.row(point).tail(3) =
          cell.curl_share * total.row(point).tail(3) +
          (1 - cell.curl_share) * source_cell.psi[point].value * incident[s].row(point).tail(3);
      if (source_cell.radiates)
        moments->add(source_cell.cell,
                     currents(material, host_of(space, cell))(total, source_cell.chi, cell),
                     &values[first_moment()]);
    }
  values[reaction_real] = norm * reaction.real() / square(omega);
  values[reaction_imaginary] = norm * reaction.imag() / square(omega);
  return values;
}

Response
SourceCells::response(const double omega,
                      const std::vector<std::pair<SymmetryClass, const double *>> &parts) const
{
  const Problem &problem = space.domain.problem;
  Response result = {omega, 0, {}, std::vector<double>(problem.scene.bodies.size())};
  std::vector<std::pair<SymmetryClass, const double *>> of_moments;
  for (const auto &[symmetry_class, values] : parts)
    {
      result.reaction_on_dipole += Complex(values[reaction_real], values[reaction_imaginary]);
      for (std::size_t body = 0; body < result.absorbed.size(); ++body)
        result.absorbed[body] += values[first_absorbed + body];
      of_moments.emplace_back(symmetry_class, values + first_moment());
    }
  result.currents = moments->unfold(of_moments);
  if (dipole_radiates)
    {
      const auto &[position, moment] = *problem.source->emitter();
      FieldValue current = {{{moment[0], moment[1], moment[2]}}, {}};
      result.currents.grids.push_back({problem.scene.host.layer_at(position[0]),
                                       {position[0]},
                                       {{position[1], position[2]}},
                                       {current *= square(omega)}});
      // On the axis, the dipole and all that it excites have no order beyond the last.
      const Symmetry &symmetry = space.domain.symmetry;
      result.currents.highest_order =
        symmetry.kind == Symmetry::Kind::revolved ? symmetry.last_order() : std::nullopt;
    }
  return result;
}
} // namespace Polariton::internal::Elements
