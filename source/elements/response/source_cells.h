#ifndef polariton_elements_response_source_cells_h
#define polariton_elements_response_source_cells_h

#include "elements/response/cutoff.h"
#include "elements/response/moments.h"
#include "elements/space/unknowns.h"

namespace Polariton::internal::Elements
{
/**
 * The cells where light drives the unknown field, or where the total field absorbs or radiates.
 *
 * The total field is E = E_s + ψ E0, with the closed-form background E0. The cutoff ψ vanishes
 * where E0 would be useless: on conductors, on media that all but expel it, and for a dipole in the
 * PMLs. With the subscript 0 for the background's material, E_s has the load
 *
 *     ∫ [ω² (ε - ε0) ψ E0 + curl E0 × ∇ψ / μ0] · v - [(1/μ - 1/μ0) ψ curl E0 + ∇ψ × E0 / μ] · curl
 * v.
 *
 * The same form, with E for E0, a cutoff χ and the host's materials, gives the currents that
 * radiate into the bare host. The load times E is ω² p · E_s at a dipole, with an error of second
 * order.
 */
class SourceCells
{
public:
  /// The first of the real values that a symmetry class gives at one frequency. The moments follow
  /// the bodies.
  enum Value
  {
    reaction_real,
    reaction_imaginary,
    first_absorbed
  };

  /// The background at the points of each source cell, with a column for each of the six values.
  using IncidentValues = std::vector<ComplexMatrix>;

  SourceCells(const Space &space, double tolerance);

  Index
  first_moment() const
  {
    return first_absorbed + static_cast<Index>(space.domain.problem.scene.bodies.size());
  }

  Index
  n_values() const
  {
    return first_moment() + moments->size;
  }

  IncidentValues
  light(const SymmetryClass &symmetry_class, double omega) const;

  ComplexVector
  load(const Unknowns &unknowns, const IncidentValues &incident, double omega) const;

  Vector
  respond(const Unknowns &unknowns,
          const IncidentValues &incident,
          double omega,
          const ComplexVector &field) const;

  /// From the values of each symmetry class, in ascending order.
  Response
  response(double omega, const std::vector<std::pair<SymmetryClass, const double *>> &parts) const;

  const Space &space;
  const Cutoff psi;

private:
  struct SourceCell
  {
    std::size_t cell;
    const Material *background;
    bool is_driven;
    bool radiates;
    std::vector<Cutoff::Value> psi;
    std::vector<Cutoff::Value> chi;

    /// The body that it is part of in each mirror image, if it absorbs.
    std::vector<unsigned int> bodies = {};
  };

  /// How many azimuths separate the order of a symmetry class from the others in a cell; none if it
  /// has no part there.
  int
  n_azimuths(const Space::Cell &cell, const SymmetryClass &symmetry_class, double omega) const;

  const Cutoff chi;
  double tolerance;
  bool dipole_radiates = false;
  std::vector<SourceCell> source_cells;
  std::optional<Moments> moments;
};
} // namespace Polariton::internal::Elements

#endif
