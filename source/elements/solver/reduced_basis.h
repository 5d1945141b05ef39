#ifndef polariton_elements_solver_reduced_basis_h
#define polariton_elements_solver_reduced_basis_h

#include "elements/solver/parallel_context.h"
#include "elements/space/unknowns.h"

namespace Polariton::internal::Elements
{
/**
 * The span of some real fields, and A(s) projected on it. If they are the steps of a ring-down, the
 * projected problem gives the whole field at any frequency of the band, long before the ringing has
 * died away.
 */
class ReducedBasis
{
public:
  /// A solution in the reduced basis, and how it differs from that in an earlier one.
  struct Answer
  {
    ComplexVector coordinates;

    /// The integrals of |E|² and of |change|² over each material, without the PMLs.
    std::vector<double> sizes;
    std::vector<double> changes;

    /// The sizes of b - A x in both reduced bases, as a few random test fields see them.
    double residual;
    double earlier_residual;
  };

  ReducedBasis(const Unknowns &unknowns, const ParallelContext &parallel);

  /// A field that adds nothing but rounding is left out.
  void
  add(Vector field);

  Index
  size() const
  {
    return n_fields - n_tests;
  }

  /// Must follow the last add(). Collective.
  void
  project();

  /// For the load in each column. The earlier reduced basis is that of the first @p n_earlier
  /// fields.
  std::vector<Answer>
  solve(const std::vector<double> &frequencies, const ComplexMatrix &loads, Index n_earlier) const;

  /// One column for each answer.
  ComplexMatrix
  fields(const std::vector<Answer> &answers) const;

private:
  /// A term of A: a coefficient, with the Bloch shifts that only the test function has, and only
  /// the field.
  using Key = std::array<unsigned int, 3>;

  void
  remove_span_from(Vector &field) const;

  /// Add the products of some cells' values to @p sums, sorted so that each term takes one update.
  void
  project_plain(const std::vector<std::size_t> &cells, Matrix &sums) const;

  void
  project_shifted(std::size_t cell, Matrix &sums) const;

  /// Those of the cell's coefficients that have these Bloch shifts, for all fields.
  Matrix
  coefficients_on(std::size_t cell, std::optional<unsigned int> bloch_shifts) const;

  static Key
  key(unsigned int coefficient, unsigned int test_shifts, unsigned int field_shifts);

  const Unknowns &unknowns;
  ParallelContext parallel;

  /// The random test fields, and then an orthonormal basis, with spare columns.
  static constexpr Index n_tests = 4;
  Matrix basis;
  Index n_fields = n_tests;

  /// The projected matrix of each term that occurs, as a column.
  std::map<Key, Index> terms;
  Matrix projections;
};
} // namespace Polariton::internal::Elements

#endif
