#ifndef polariton_elements_response_moments_h
#define polariton_elements_response_moments_h

#include "elements/space/space.h"
#include "method/response.h"

namespace Polariton::internal::Elements
{
/**
 * Gathers currents on a grid of Chebyshev points in each layer of the host. A wave is smooth within
 * a layer, so that grid gives its reaction with the currents of thousands of Gauss points.
 */
class Moments
{
public:
  /// For the currents in some cells, to an error of @p tolerance. Magnetic ones multiply a wave's
  /// curl.
  Moments(const Space &space,
          const std::vector<std::size_t> &cells,
          bool has_magnetic,
          double tolerance);

  /// The number of real values that hold the moments of one symmetry class and frequency.
  Index size = 0;

  /// @p currents has a row for each point of the cell, and six columns of weighted currents.
  void
  add(std::size_t cell, const ComplexMatrix &currents, double *moments) const;

  /// The currents of the whole scene, from the moments of each symmetry class.
  Currents
  unfold(const std::vector<std::pair<SymmetryClass, const double *>> &parts) const;

private:
  struct Grid
  {
    std::array<std::vector<double>, 3> nodes;
    Index start;

    /// The place of the real part of a moment, which its imaginary part follows by a whole grid.
    Index
    position(int component, const std::array<std::size_t, 3> &node) const;

    Index
    n_nodes() const;
  };

  /// A cell's share of each node along u, v and w, with a row for each of its points.
  struct Shares
  {
    const Grid *grid;
    std::array<Matrix, 3> along;
  };

  void
  unfold(const Grid &grid,
         const double *moments,
         const std::vector<Image> &images,
         Currents::Grid &result) const;

  const Space &space;
  int n_components;

  /// The harmonics about the axis that a wave has within the grids.
  int n_harmonics = 0;
  std::map<unsigned int, Grid> grids;
  std::map<std::size_t, Shares> shares;
};

/// The least n for which xⁿ / (2ⁿ n!) is below @p tolerance: the Bessel functions of x from there
/// on are too.
int
terms_for(double x, double tolerance);
} // namespace Polariton::internal::Elements

#endif
