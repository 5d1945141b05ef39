#ifndef polariton_differences_run_setup_h
#define polariton_differences_run_setup_h

#include "differences/excitation/excitation.h"
#include "differences/scheme/stepper.h"
#include "method/problem.h"

namespace Polariton::internal
{
/// One of the runs that answer a problem.
struct Plan
{
  unsigned int level;
  std::vector<double> spectrum_frequencies;
  std::vector<double> map_frequencies;

  /// What its source has to cover.
  std::optional<Band> band;

  /// Whether fields are written.
  bool is_finest;
};

/// What differences make of a problem before they lay out a grid.
template <int dim>
class Setup
{
public:
  /// Refuses a problem that differences cannot solve.
  explicit Setup(const Problem &problem);

  /// Each level of refinement in turn and, within it, each frequency if these need their own runs.
  std::vector<Plan>
  plans() const;

  /// The largest modulus of the wavenumber in any material over the band; zero without one.
  double
  largest_wavenumber() const;

  const Problem &problem;
  Section root;
  Log &log;

  std::unique_ptr<Geometry<dim>> geometry;

  /// At most one of the two.
  std::unique_ptr<InitialData<dim>> initial_data;
  std::unique_ptr<Excitation<dim>> excitation;

  Scheme scheme;
  double spacing = 0;
  bool is_spacing_given = false;
  unsigned int n_levels = 1;
  std::vector<Point<dim>> probes;

private:
  void
  read_drive();

  void
  read_scheme();
};
} // namespace Polariton::internal

#endif
