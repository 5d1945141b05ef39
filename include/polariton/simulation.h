#ifndef polariton_simulation_h
#define polariton_simulation_h

#include <polariton/exceptions.h>
#include <polariton/observable.h>
#include <polariton/parameters.h>
#include <polariton/units.h>

#include <deal.II/base/function.h>
#include <deal.II/base/mpi.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace Polariton
{
template <int dim>
struct GridPatch;

/// How a Simulation uses the computer.
struct Options
{
  MPI_Comm communicator = MPI_COMM_WORLD;

  /// Zero for all cores, shared between the ranks of a machine, within deal.II's limit on threads.
  unsigned int n_threads = 0;

  /// Whether results, fields and checkpoints go to the output directory, as in the program.
  bool writes_files = false;

  /// Warnings go to std::cerr in any case.
  bool prints_progress = false;
};

/**
 * The solver, for use in your own program. MPI must have been initialised. On several ranks every
 * call is collective, also those to the functions that it returns, and needs the same arguments.
 *
 * Lengths are in nm, and times and frequencies in the units of <polariton/units.h>. Bad input
 * throws an InputError, and a run that fails a RunError, on all ranks. The calls that step, set or
 * read the field in time need differences, and throw an InputError if elements solve the scene.
 *
 * @code
 * Polariton::Simulation<2> simulation(Polariton::Parameters().read("silver-wire.prm"));
 * simulation.run();
 * const std::vector<double> widths = simulation.column("spectrum", "scattering_nm");
 * @endcode
 */
template <int dim>
class Simulation
{
public:
  explicit Simulation(const Parameters &parameters, const Options &options = {});
  Simulation(Simulation &&other) noexcept;
  Simulation &
  operator=(Simulation &&other) noexcept;
  ~Simulation();

  /// Go on to the end, through all levels and angles. The field stays that of the last run.
  void
  run();

  /**
   * The same, but it asks @p cancels now and then, perhaps from other threads. Once that holds on
   * any rank, the run stops with a RunError. The tables then have what was found so far, and
   * another call goes on.
   */
  void
  run_until(const std::function<bool()> &cancels);

  /// Take some steps of the present run, whatever its end time.
  void
  step(unsigned long n_steps = 1);

  double
  time() const;

  double
  time_step() const;

  std::size_t
  n_nodes() const;

  /**
   * Replace the field by one at rest. The function has the three components Ex, Ey and Ez. This
   * suits a simulation that has neither initial data nor a source.
   */
  void
  set_electric_field(const dealii::Function<dim> &field);

  /**
   * Ex, Ey and Ez at the present time, interpolated at full order within each point's own material,
   * and zero outside the domain. Like the next, the function is valid while the simulation lives.
   */
  std::unique_ptr<dealii::Function<dim>>
  electric_field() const;

  /**
   * Copies of the grids with the present field, whole on every rank. They take some ten times the
   * memory of the field. Include <polariton/grid_patch.h> to use them.
   */
  std::vector<std::shared_ptr<GridPatch<dim>>>
  patches() const;

  /**
   * After run(), the absorbed power per volume at one of `Maps/Wavelengths`, over the incident
   * intensity. Its integral is the absorption width, or the absorptance.
   */
  std::unique_ptr<dealii::Function<dim>>
  absorbed_power(double wavelength) const;

  /**
   * The same at this rank's own points, which may differ in number and place from those of the
   * others. Every rank must make the call, if need be with no points.
   */
  std::vector<double>
  absorbed_power_at(double wavelength, const std::vector<dealii::Point<dim>> &own_points) const;

  /**
   * After run(), the complex E and H at one of `Maps/Wavelengths`, at this rank's own points as
   * above. They are not finite outside the domain, which `Padding` and `Probes` enlarge.
   */
  std::vector<HarmonicField>
  harmonic_field_at(double wavelength, const std::vector<dealii::Point<dim>> &own_points) const;

  /// After run(), the names of the tables, each with those of its columns.
  std::map<std::string, std::vector<std::string>>
  tables() const;

  /// After run(), a column of a table. The names are those of the CSV files and their headers.
  std::vector<double>
  column(const std::string &table, const std::string &name) const;

  const std::vector<std::string> &
  warnings() const;

private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation;
};
} // namespace Polariton

#endif
