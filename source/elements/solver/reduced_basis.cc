#include "elements/solver/reduced_basis.h"

#include "base/hash.h"
#include "numerics/dense.h"

#include <numeric>
#include <set>
#include <utility>

namespace Polariton::internal::Elements
{
ReducedBasis::ReducedBasis(const Unknowns &unknowns, const ParallelContext &parallel)
  : unknowns(unknowns)
  , parallel(parallel)
  , basis(Matrix::NullaryExpr(unknowns.size, n_tests, [](const Index i, const Index j) {
    return uniform_from(i * n_tests + j);
  }))
{
  for (std::size_t c = 0; c < unknowns.locals.size(); ++c)
    {
      const Space::Cell &cell = unknowns.space.cells[c];
      std::set<unsigned int> bloch_shifts(unknowns.locals[c].bloch_shifts.begin(),
                                          unknowns.locals[c].bloch_shifts.end());
      bloch_shifts.insert(0);
      for (const int component : unknowns.components)
        for (Index q = 0; q < cell.n_plane_points() && !cell.coefficients.empty(); ++q)
          if (q == 0 || cell.coefficient(component, q) != cell.coefficient(component, q - 1))
            for (const unsigned int test : bloch_shifts)
              for (const unsigned int field : bloch_shifts)
                terms.emplace(key(cell.coefficient(component, q), test, field), terms.size());
    }
}

ReducedBasis::Key
ReducedBasis::key(const unsigned int coefficient,
                  const unsigned int test_shifts,
                  const unsigned int field_shifts)
{
  const unsigned int common = test_shifts & field_shifts;
  return {{coefficient, test_shifts ^ common, field_shifts ^ common}};
}

void
ReducedBasis::remove_span_from(Vector &field) const
{
  // The pieces do not depend on the threads, so all ranks round alike.
  constexpr Index rows_in_piece = 4096;
  Matrix overlaps(size(), (field.size() + rows_in_piece - 1) / rows_in_piece);
  const auto for_each_piece = [&](const auto &action) {
    for_each_on_threads(overlaps.cols(), parallel.n_threads, [&](const Index piece) {
      const Index first = piece * rows_in_piece;
      const Index n = std::min(rows_in_piece, field.size() - first);
      action(piece, basis.block(first, n_tests, n, size()), field.segment(first, n));
    });
  };
  for_each_piece([&](const Index piece, const auto &rows, const auto &values) {
    overlaps.col(piece).noalias() = rows.transpose() * values;
  });
  const Vector sum = overlaps.rowwise().sum();
  for_each_piece([&](Index, const auto &rows, auto values) { values.noalias() -= rows * sum; });
}

void
ReducedBasis::add(Vector field)
{
  constexpr double rounding = 1e-13;
  const double length = field.norm();
  if (!std::isfinite(length))
    throw Breakdown("the field has overflowed.");

  // Twice is enough (Giraud, Langou and Rozložník, 2005).
  for (int pass = 0; pass < 2 && size() > 0; ++pass)
    remove_span_from(field);
  if (field.norm() <= rounding * length)
    return;
  if (n_fields == basis.cols())
    basis.conservativeResize(Eigen::NoChange, n_fields + 32);
  basis.col(n_fields++) = field.normalized();
}

Matrix
ReducedBasis::coefficients_on(const std::size_t cell,
                              const std::optional<unsigned int> bloch_shifts) const
{
  const Unknowns::Local &local = unknowns.locals[cell];
  Matrix own(local.numbers.size(), n_fields);
  for (Index j = 0; j < n_fields; ++j)
    for (Index i = 0; i < own.rows(); ++i)
      own(i, j) = local.numbers[i] < 0 || (bloch_shifts && local.bloch_shifts[i] != *bloch_shifts)
                    ? 0
                    : basis(local.numbers[i], j);
  return own;
}

void
ReducedBasis::project_plain(const std::vector<std::size_t> &cells, Matrix &sums) const
{
  const auto for_each_value = [&](const Space::Cell &cell, const auto &action) {
    for (const int component : unknowns.components)
      for (Index first = 0; first < cell.n_points(); first += cell.n_plane_points())
        for (Index q = 0; q < cell.n_plane_points(); ++q)
          action(cell.coefficient(component, q), component, first + q);
  };
  std::vector<Index> starts(unknowns.space.coefficients.size() + 1);
  for (const std::size_t c : cells)
    for_each_value(unknowns.space.cells[c],
                   [&](const unsigned int coefficient, int, Index) { ++starts[coefficient + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  struct Move
  {
    Index from;
    Index to;
    double scale;
  };
  Matrix sorted(starts.back(), n_fields);
  std::vector<Index> ends = starts;
  std::vector<Move> moves;
  for (const std::size_t c : cells)
    {
      const Space::Cell &cell = unknowns.space.cells[c];
      moves.clear();
      for_each_value(cell,
                     [&](const unsigned int coefficient, const int component, const Index point) {
                       moves.push_back({cell.row(component, point), ends[coefficient]++,
                                        std::sqrt(cell.weights[point])});
                     });
      const Matrix values = unknowns.evaluate(c, coefficients_on(c, std::nullopt));
      for (Index j = 0; j < n_fields; ++j)
        for (const Move &move : moves)
          sorted(move.to, j) = move.scale * values(move.from, j);
    }
  for (unsigned int coefficient = 0; coefficient + 1 < starts.size(); ++coefficient)
    if (const Index n_rows = ends[coefficient] - starts[coefficient]; n_rows > 0)
      Eigen::Map<Matrix>(sums.col(terms.at(key(coefficient, 0, 0))).data(), n_fields, n_fields)
        .selfadjointView<Eigen::Lower>()
        .rankUpdate(sorted.middleRows(starts[coefficient], n_rows).transpose());
}

void
ReducedBasis::project_shifted(const std::size_t c, Matrix &sums) const
{
  const Space::Cell &cell = unknowns.space.cells[c];
  const Index n = cell.n_points();
  const Eigen::Map<const Vector> weights(cell.weights.data(), n);
  std::map<unsigned int, Matrix> values;
  for (const unsigned int bloch_shifts : unknowns.locals[c].bloch_shifts)
    if (values.count(bloch_shifts) == 0)
      values[bloch_shifts] = unknowns.evaluate(c, coefficients_on(c, bloch_shifts));
  for (const int component : unknowns.components)
    for (const auto &[test_shifts, test] : values)
      for (const auto &[field_shifts, field] : values)
        Eigen::Map<Matrix>(
          sums.col(terms.at(key(cell.coefficient(component, 0), test_shifts, field_shifts))).data(),
          n_fields, n_fields)
          .noalias() += test.middleRows(component * n, n).transpose() *
                        Matrix(weights.asDiagonal() * field.middleRows(component * n, n));
}

void
ReducedBasis::project()
{
  constexpr Index points_in_batch = 600;
  std::vector<Matrix> sums(parallel.n_threads,
                           Matrix::Zero(n_fields * n_fields, static_cast<Index>(terms.size())));
  parallel.share(unknowns.locals.size(), [&](const std::size_t part, std::size_t c,
                                             const std::size_t end) {
    std::vector<std::size_t> batch;
    for (; c < end; ++c)
      {
        if (const Unknowns::Local &local = unknowns.locals[c];
            c % parallel.n_ranks == parallel.rank && !local.numbers.empty())
          local.bloch_shifts.empty() ? batch.push_back(c) : project_shifted(c, sums[part]);
        if (c + 1 == end ||
            static_cast<Index>(batch.size()) * unknowns.space.cells[c].n_points() > points_in_batch)
          project_plain(std::exchange(batch, {}), sums[part]);
      }
  });
  projections = std::move(sums[0]);
  for (std::size_t part = 1; part < sums.size(); ++part)
    projections += sums[part];
  parallel.add_up(projections.data(), projections.size());
  for (const auto &[own, column] : terms)
    if (Eigen::Map<Matrix> matrix(projections.col(column).data(), n_fields, n_fields);
        own[1] == own[2])
      matrix.triangularView<Eigen::StrictlyUpper>() = matrix.transpose();
}

std::vector<ReducedBasis::Answer>
ReducedBasis::solve(const std::vector<double> &frequencies,
                    const ComplexMatrix &loads,
                    const Index n_earlier) const
{
  const std::vector<Coefficient> &coefficients = unknowns.space.coefficients;
  const Index n_loads = loads.cols();
  Matrix factors(terms.size(), 2 * n_loads);
  for (Index i = 0; i < n_loads; ++i)
    {
      const BlochPhases phases = unknowns.phases(frequencies[i]);
      for (const auto &[own, column] : terms)
        {
          const Complex factor =
            coefficients[own[0]]({0, -frequencies[i]}) * std::conj(phases[own[1]]) * phases[own[2]];
          factors(column, i) = factor.real();
          factors(column, n_loads + i) = factor.imag();
        }
    }
  const ComplexMatrix matrices = joined(projections * factors);
  const ComplexMatrix sides = joined(basis.leftCols(n_fields).transpose() * split(loads));

  std::vector<Answer> answers(n_loads);
  for (Index i = 0; i < n_loads; ++i)
    {
      const auto matrix = matrices.col(i).reshaped(n_fields, n_fields);
      const auto solution_in = [&](const Index n, double &residual) {
        const ComplexMatrix by_rows = matrix.block(n_tests, n_tests, n, n).transpose();
        const Complex *const side = sides.col(i).data() + n_tests;
        ComplexVector result = ComplexVector::Zero(n_fields);
        if (n > 0)
          result.segment(n_tests, n) = Eigen::Map<const ComplexVector>(
            solve_dense({by_rows.data(), by_rows.data() + n * n}, {side, side + n}).data(), n);
        residual =
          (sides.col(i).head(n_tests) - matrix.topRows(n_tests).lazyProduct(result)).norm();
        return result;
      };
      Answer &answer = answers[i];
      answer.coordinates = solution_in(size(), answer.residual);
      const Matrix field = split(answer.coordinates);
      const Matrix change =
        split(answer.coordinates - solution_in(n_earlier, answer.earlier_residual));
      for (const auto &[own, column] : terms)
        if (const Coefficient &f = coefficients[own[0]];
            !f.is_curl && f.stretches.empty() && own[1] == own[2])
          {
            const Eigen::Map<const Matrix> mass(projections.col(column).data(), n_fields, n_fields);
            answer.sizes.push_back(field.cwiseProduct(mass * field).sum());
            answer.changes.push_back(change.cwiseProduct(mass * change).sum());
          }
    }
  return answers;
}

ComplexMatrix
ReducedBasis::fields(const std::vector<Answer> &answers) const
{
  ComplexMatrix coordinates(n_fields, answers.size());
  for (Index i = 0; i < coordinates.cols(); ++i)
    coordinates.col(i) = answers[i].coordinates;
  return joined(basis.leftCols(n_fields) * split(coordinates));
}
} // namespace Polariton::internal::Elements
