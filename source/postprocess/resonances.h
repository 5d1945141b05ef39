#ifndef polariton_postprocess_resonances_h
#define polariton_postprocess_resonances_h

#include "method/problem.h"

namespace Polariton::internal
{
/**
 * The complex frequencies at which a scene rings: the poles of a rational fit to some signals.
 *
 * Such a fit also finds poles of noise, of branch cuts, of the absorber and of the mesh. Those move
 * when half of the samples are left out, or from one level of refinement to the next. A sharp mode
 * may move by many of its widths too, but it keeps its width and its residue. What a pole moves
 * gives its error.
 */
struct Resonances
{
  /// @p coarser are the signals of the level before, or the same again if there is none.
  Resonances(const Problem &problem,
             const Table &signals,
             const Table &coarser,
             double error_over_change);

  /// Those that are trusted.
  Table table;

  /// Empty, or a warning of the poles that all fits see, but that have not settled.
  std::string doubts;

  /// Frequencies at which more signals would help to settle them.
  std::vector<double> wanted;
};
} // namespace Polariton::internal

#endif
