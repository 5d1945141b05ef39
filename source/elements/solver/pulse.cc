#include "elements/solver/pulse.h"

#include "base/hash.h"
#include "elements/solver/stepper.h"
#include "numerics/dense.h"

namespace Polariton::internal::Elements
{
namespace
{
/**
 * Divide each load by a real mixture of its entries. That takes out the poles of ε and the delay of
 * the wave, and leaves a function that is real for real s. Where that mixture comes near zero, as
 * on large bodies, the loads stay as they are.
 */
ComplexMatrix
normalised(ComplexMatrix loads)
{
  constexpr double least_overlap = 0.4;
  const ComplexVector middle = loads.col(loads.cols() / 2);
  const Vector mixture =
    (middle * std::polar(1., -std::arg(middle.cwiseProduct(middle).sum()) / 2)).real().normalized();
  ComplexVector overlaps(loads.cols());
  for (Index i = 0; i < loads.cols(); ++i)
    {
      overlaps[i] = loads.col(i).cwiseProduct(mixture).sum();
      if (!(std::abs(overlaps[i]) > least_overlap * loads.col(i).norm()))
        {
          overlaps.setConstant(loads.colwise().norm().maxCoeff());
          break;
        }
    }
  loads = loads * overlaps.cwiseInverse().asDiagonal();
  return loads;
}

/// The matrix that takes values at the frequencies to the least-squares coefficients of @p powers.
Matrix
fitter_of(const Matrix &powers)
{
  Matrix fitter(powers.cols(), powers.rows());
  for (Index i = 0; i < powers.cols(); ++i)
    {
      std::vector<double> unit(powers.cols());
      unit[i] = 1;
      const std::vector<double> row =
        solve_least_squares({powers.data(), powers.data() + powers.size()}, unit, 1e-13);
      fitter.row(i) = Eigen::Map<const Vector>(row.data(), powers.rows());
    }
  return fitter;
}
} // namespace

std::optional<Matrix>
fit_pulse(const std::vector<double> &frequencies,
          ComplexMatrix loads,
          const double s0,
          const int most_degree,
          const double tolerance)
{
  const Matrix targets = split(normalised(std::move(loads)));

  // The misfit is judged on a sketch of the loads: each entry goes into one of a few sums, with a
  // random sign.
  constexpr Index n_sums = 128;
  Matrix sketch = Matrix::Zero(n_sums, targets.cols());
  const Vector signs = Vector::NullaryExpr(
    targets.rows(), [](const Index i) { return std::copysign(1., uniform_from(i)); });
  for (Index j = 0; j < targets.cols(); ++j)
    for (Index i = 0; i < targets.rows(); ++i)
      sketch(i % n_sums, j) += signs[i] * targets(i, j);

  for (int degree = 1; degree <= most_degree; degree += 1 + degree / 8)
    {
      // A polynomial in s is one in q over a power of 1 + q, which the pulse may leave out.
      ComplexMatrix powers(degree + 1, frequencies.size());
      for (Index i = 0; i < powers.cols(); ++i)
        for (int n = 0; n <= degree; ++n)
          {
            const Complex q = delay_at(frequencies[i], s0);
            powers(n, i) = std::pow(q, n) / std::pow(1. + q, degree);
          }
      const Matrix fitter = fitter_of(split(powers));
      const Matrix misfit = sketch - Matrix(sketch * fitter) * split(powers);
      if (!(misfit.colwise().norm().maxCoeff() <= tolerance * sketch.colwise().norm().maxCoeff()))
        continue;

      const Matrix taps = targets * fitter;
      Matrix pulse = Matrix::Zero(taps.rows(), degree + 3);
      pulse.leftCols(degree + 1) += taps;
      pulse.middleCols(1, degree + 1) -= 2 * taps;
      pulse.rightCols(degree + 1) += taps;
      return pulse;
    }
  return std::nullopt;
}
} // namespace Polariton::internal::Elements
