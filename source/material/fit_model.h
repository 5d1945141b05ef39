#ifndef polariton_material_fit_model_h
#define polariton_material_fit_model_h

#include "material/fit_basis.h"
#include "material/least_squares.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace Polariton::internal::Fitting
{
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A trial model, with frequencies in units of the highest sample frequency.
struct Model
{
  double permittivity = 1;
  std::vector<Term> terms;

  /// Frequencies off the regular grid at which the model has been caught with gain.
  Vector watched;

  double misfit = infinity;
  double loss_misfit = infinity;

  /// The largest |model / sample - 1|.
  double peak_misfit = infinity;

  /// Both misfits in one number, in which that of the loss is weighted.
  double error = infinity;

  /// The sum of the squared penalties.
  double penalty = 0;

  [[nodiscard]] bool
  passive_by_construction() const
  {
    return std::none_of(terms.begin(), terms.end(),
                        [](const Term &term) { return term.kind == Kind::critical_point; });
  }

  /// Mark a model for which no admissible strengths were found.
  void
  discard()
  {
    misfit = loss_misfit = peak_misfit = error = infinity;
  }

  /// What is minimized, if the penalties are in units of @p scale.
  [[nodiscard]] double
  cost(const double scale) const
  {
    return error * error + scale * scale * penalty;
  }
};

/**
 * A model as a linear function of its unknowns: the permittivity, the strengths and, if it is
 * @p moving, steps in the free coordinates of the terms, in this order.
 */
class Linearization
{
public:
  /// A step in one coordinate, and the shape that a small such step leads to.
  struct Move
  {
    std::size_t term;
    Coordinate coordinate;
    Shape shifted;
  };

  static constexpr double shift = 1e-7;

  Linearization(const Basis &basis, const Model &model, const bool moving)
    : terms(model.terms)
    , values{model.permittivity}
  {
    for (std::size_t t = 0; t < terms.size(); ++t)
      {
        shapes.push_back(basis.shape(terms[t]));
        values.insert(values.end(), terms[t].strengths.begin(),
                      terms[t].strengths.begin() + terms[t].n_strengths());
        if (moving)
          for (const Coordinate coordinate : basis.free_coordinates(terms[t].kind))
            {
              Term shifted = terms[t];
              shifted.coordinates[coordinate] += shift;
              moves.push_back({t, coordinate, basis.shape(shifted)});
            }
      }
    columns.resize(values.size() + moves.size());
  }

  /// The derivatives of epsilon by the unknowns. The next call overwrites them.
  const std::vector<std::complex<double>> &
  at(const double omega)
  {
    columns[0] = 1;
    std::size_t j = 1;
    std::size_t m = 0;
    for (std::size_t t = 0; t < terms.size(); ++t)
      {
        const auto here = shapes[t](omega);
        for (unsigned int k = 0; k < terms[t].n_strengths(); ++k)
          columns[j++] = here[k];
        for (; m < moves.size() && moves[m].term == t; ++m)
          {
            const auto there = moves[m].shifted(omega);
            columns[values.size() + m] = terms[t].strengths[0] / shift * (there[0] - here[0]) +
                                         terms[t].strengths[1] / shift * (there[1] - here[1]);
          }
      }
    return columns;
  }

  std::complex<double>
  epsilon(const double omega)
  {
    return std::inner_product(values.begin(), values.end(), at(omega).begin(),
                              std::complex<double>());
  }

  /// The loss as a share of what it would be without cancellation: negative for gain.
  double
  loss_share(const double omega)
  {
    const double loss = epsilon(omega).imag();
    double size = 0;
    for (std::size_t j = 0; j < values.size(); ++j)
      size += std::abs(values[j] * columns[j].imag());
    return size > 0 ? loss / size : 1;
  }

  [[nodiscard]] std::size_t
  size() const
  {
    return columns.size();
  }

  std::vector<Term> terms;
  std::vector<Shape> shapes;

  /// The present permittivity and strengths.
  Vector values;

  std::vector<Move> moves;

private:
  std::vector<std::complex<double>> columns;
};
} // namespace Polariton::internal::Fitting

#endif
