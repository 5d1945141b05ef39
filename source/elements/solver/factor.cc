#include "elements/solver/factor.h"

#include "elements/solver/mumps.h"
#include "elements/solver/threaded_factor.h"

namespace Polariton::internal::Elements
{
namespace
{
extern "C"
{
  void
  dgetrf_(const int *m, const int *n, double *a, const int *lda, int *pivots, int *info);
  void
  zgetrf_(const int *m, const int *n, Complex *a, const int *lda, int *pivots, int *info);
}

template <typename Scalar>
std::vector<int>
decompose(MatrixOf<Scalar> &matrix)
{
  const auto n = static_cast<int>(matrix.rows());
  std::vector<int> pivots(n);
  int info = 0;
  if constexpr (std::is_same_v<Scalar, double>)
    dgetrf_(&n, &n, matrix.data(), &n, pivots.data(), &info);
  else
    zgetrf_(&n, &n, matrix.data(), &n, pivots.data(), &info);
  return pivots;
}

template <typename Scalar, typename Columns>
void
substitute(const MatrixOf<Scalar> &factors, const std::vector<int> &pivots, Columns &columns)
{
  for (Index i = 0; i < factors.rows(); ++i)
    if (pivots[i] != i + 1)
      columns.row(i).swap(columns.row(pivots[i] - 1));
  factors.template triangularView<Eigen::UnitLower>().solveInPlace(columns);
  factors.template triangularView<Eigen::Upper>().solveInPlace(columns);
}

template <typename Scalar>
void
add_up(const ParallelContext &parallel, VectorOf<Scalar> &vector)
{
  parallel.add_up(reinterpret_cast<double *>(vector.data()),
                  vector.size() * (std::is_same_v<Scalar, double> ? 1 : 2));
}
} // namespace

template <typename Scalar>
Factor<Scalar>::Factor(const CondensedSystem &condensed,
                       const ParallelContext &parallel,
                       const double other_bytes)
  : condensed(condensed)
  , parallel(parallel)
  , is_symmetric(!condensed.unknowns.has_bloch_phases())
{
  // All ranks count all cells, so that they agree on the memory.
  double n_entries = 0;
  for (std::size_t c = 0; c < condensed.cells.size(); ++c)
    {
      const std::size_t n_inner = condensed.cells[c].inner.size();
      const std::size_t n_outer = condensed.cells[c].outer.size();
      const std::size_t n = count_entries(condensed.cells[c].rows, is_symmetric);
      n_entries += static_cast<double>(n);
      n_inner_values += static_cast<double>(n_inner * (n_inner + n_outer));
      if (n_inner + n_outer > 0 && c % parallel.n_ranks == parallel.rank)
        {
          cells.push_back(c);
          starts.push_back(starts.back() + n);
        }
    }

  // MUMPS takes the row and the column of each entry too. A real factor frees the entries.
  constexpr bool is_real = std::is_same_v<Scalar, double>;
  const bool needs_mumps = !is_real || parallel.n_ranks > 1;
  const double entry_bytes =
    n_entries * (sizeof(Scalar) + (needs_mumps ? 2 * sizeof(int) : 0)) / parallel.n_ranks;
  own_bytes = n_inner_values * sizeof(Scalar) / parallel.n_ranks +
              (is_real ? std::max(entry_bytes, other_bytes) : entry_bytes + other_bytes);
  parallel.require_memory(own_bytes + entry_bytes, condensed.unknowns.size);

  std::vector<Clique> cliques;
  cliques.reserve(cells.size());
  for (const std::size_t c : cells)
    cliques.push_back(condensed.cells[c].rows);
  const auto size = static_cast<int>(condensed.numbers.size());
  if constexpr (is_real)
    if (!needs_mumps)
      sparse = std::make_unique<ThreadedFactor>(size, cliques, parallel.n_threads);
  if (needs_mumps)
    sparse = std::make_unique<Mumps<Scalar>>(size, cliques, is_symmetric, parallel);
  inners.resize(cells.size());
}

template <typename Scalar>
double
Factor<Scalar>::bytes() const
{
  return own_bytes + sparse->bytes();
}

template <typename Scalar>
double
Factor<Scalar>::stored_bytes() const
{
  return (n_inner_values + sparse->n_entries) * sizeof(Scalar);
}

template <typename Scalar>
Scalar
Factor<Scalar>::phase(const std::size_t cell, const int outer) const
{
  if constexpr (std::is_same_v<Scalar, Complex>)
    if (const std::vector<unsigned char> &bloch_shifts =
          condensed.unknowns.locals[cell].bloch_shifts;
        !bloch_shifts.empty())
      return phases[bloch_shifts[condensed.cells[cell].outer[outer]]];
  return 1;
}

template <typename Scalar>
MatrixOf<Scalar>
Factor<Scalar>::condense(const std::size_t own, const MatrixOf<Scalar> &matrix)
{
  const CondensedSystem::Cell &cell = condensed.cells[cells[own]];
  const auto part = [&](const std::vector<int> &rows, const std::vector<int> &columns) {
    MatrixOf<Scalar> result(rows.size(), columns.size());
    for (Index j = 0; j < result.cols(); ++j)
      for (Index i = 0; i < result.rows(); ++i)
        result(i, j) = matrix(rows[i], columns[j]);
    return result;
  };
  Inner &inner = inners[own];
  const MatrixOf<Scalar> coupling = part(cell.inner, cell.outer);
  inner.factors = part(cell.inner, cell.inner);
  inner.pivots = decompose(inner.factors);
  inner.response = coupling;
  substitute(inner.factors, inner.pivots, inner.response);
  MatrixOf<Scalar> complement = part(cell.outer, cell.outer);
  complement.noalias() -= coupling.transpose() * inner.response;
  return complement;
}

template <typename Scalar>
void
Factor<Scalar>::factorise(const Scalar s)
{
  const Unknowns &unknowns = condensed.unknowns;
  parallel.require_memory(bytes(), unknowns.size);
  const std::vector<Coefficient> &coefficients = unknowns.space.coefficients;
  ComplexVector factors(coefficients.size());
  std::transform(coefficients.begin(), coefficients.end(), factors.data(),
                 [&](const Coefficient &f) { return f(s); });
  const Vector real = factors.real();
  const Vector imaginary = factors.imag();
  phases = unknowns.phases(-std::imag(s));

  std::vector<Scalar> values(starts.back());
  for_each_on_threads(cells.size(), parallel.n_threads, [&](const std::size_t own) {
    const std::size_t c = cells[own];
    MatrixOf<Scalar> matrix = unknowns.matrix(c, real).template cast<Scalar>();
    if constexpr (std::is_same_v<Scalar, Complex>)
      {
        const std::vector<unsigned int> &used = unknowns.space.cells[c].coefficients;
        if (std::any_of(used.begin(), used.end(),
                        [&](const unsigned int f) { return imaginary[f] != 0; }))
          matrix.imag() = unknowns.matrix(c, imaginary);
      }
    const MatrixOf<Scalar> complement = condense(own, matrix);
    const bool is_shifted = !unknowns.locals[c].bloch_shifts.empty();
    Scalar *value = &values[starts[own]];
    for_each_entry(condensed.cells[c].rows, is_symmetric, [&](const int i, const int j) {
      *value++ = is_shifted ? complement(i, j) * phase(c, j) / phase(c, i) : complement(i, j);
    });
  });
  const Stopwatch watch;
  sparse->factorise(std::move(values));
  sparse_seconds = watch.seconds();
}

template <typename Scalar>
VectorOf<Scalar>
Factor<Scalar>::solve(const VectorOf<Scalar> &load)
{
  const std::vector<Unknowns::Local> &locals = condensed.unknowns.locals;
  const auto n_rows = static_cast<Index>(condensed.numbers.size());
  VectorOf<Scalar> result = VectorOf<Scalar>::Zero(load.size());
  const auto inner_part = [&](const std::size_t c) {
    VectorOf<Scalar> part(condensed.cells[c].inner.size());
    for (Index i = 0; i < part.size(); ++i)
      part[i] = load[locals[c].numbers[condensed.cells[c].inner[i]]];
    return part;
  };

  std::vector<VectorOf<Scalar>> passed(cells.size());
  parallel.share(cells.size(), [&](std::size_t, std::size_t own, const std::size_t end) {
    for (; own < end; ++own)
      passed[own].noalias() = inners[own].response.transpose() * inner_part(cells[own]);
  });
  VectorOf<Scalar> shared = VectorOf<Scalar>::Zero(n_rows);
  for (Index row = 0; row < n_rows && parallel.rank == 0; ++row)
    shared[row] = load[condensed.numbers[row]];
  for (std::size_t own = 0; own < cells.size(); ++own)
    for (int i = 0; i < passed[own].size(); ++i)
      shared[condensed.cells[cells[own]].rows[i]] -=
        Eigen::numext::conj(phase(cells[own], i)) * passed[own][i];
  add_up(parallel, shared);

  sparse->solve(shared.data());
  if (parallel.rank > 0)
    shared.setZero();
  for (Index row = 0; row < n_rows; ++row)
    result[condensed.numbers[row]] = shared[row];
  add_up(parallel, shared);

  parallel.share(cells.size(), [&](std::size_t, std::size_t own, const std::size_t end) {
    for (; own < end; ++own)
      {
        const std::size_t c = cells[own];
        VectorOf<Scalar> outer(condensed.cells[c].rows.size());
        for (int i = 0; i < outer.size(); ++i)
          outer[i] = phase(c, i) * shared[condensed.cells[c].rows[i]];
        VectorOf<Scalar> inner = inner_part(c);
        substitute(inners[own].factors, inners[own].pivots, inner);
        inner.noalias() -= inners[own].response * outer;
        for (Index i = 0; i < inner.size(); ++i)
          result[locals[c].numbers[condensed.cells[c].inner[i]]] = inner[i];
      }
  });
  add_up(parallel, result);
  return result;
}

template class Factor<double>;
template class Factor<Complex>;
} // namespace Polariton::internal::Elements
