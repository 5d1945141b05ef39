#ifndef polariton_differences_run_setup_h
#define polariton_differences_run_setup_h

#include "base/input.h"
#include "differences/excitation/excitation.h"
#include "differences/scheme/stepper.h"

#include <deal.II/base/mpi.h>

namespace Polariton::internal
{
/// What a simulation may use of the computer.
struct Resources
{
  MPI_Comm communicator;

  /// Zero for all cores, shared between the ranks of a machine.
  unsigned int n_threads;
};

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

/// The input, read and checked: all that does not depend on a grid.
template <int dim>
class Setup
{
public:
  Setup(std::unique_ptr<Input> input, const std::vector<Material> &materials_in_code, Log &log);

  /// Each level of refinement in turn and, within it, each frequency if these need their own runs.
  std::vector<Plan>
  plans() const;

  /// The largest modulus of the wavenumber in any material over the band; zero without one.
  double
  largest_wavenumber() const;

  std::unique_ptr<Input> input;
  Section root;
  Log &log;

  std::vector<double> spectrum_frequencies;
  std::optional<Band> band;
  MaterialCatalogue materials;
  std::unique_ptr<Geometry<dim>> geometry;

  /// At most one of the two.
  std::unique_ptr<InitialData<dim>> initial_data;
  std::unique_ptr<Excitation<dim>> excitation;

  Scheme scheme;
  double spacing = 0;
  unsigned int n_levels = 1;
  std::vector<Point<dim>> probes;
  std::vector<double> map_frequencies;

private:
  void
  read_drive();

  void
  read_scheme();
};
} // namespace Polariton::internal

#endif
