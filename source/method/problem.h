#ifndef polariton_method_problem_h
#define polariton_method_problem_h

#include "input/input.h"
#include "light/host_wave.h"
#include "light/rows.h"
#include "material/catalogue.h"

#include <polariton/observable.h>

namespace Polariton::internal
{
/// An observable of the user's, as the input has set it up.
struct ChosenObservable
{
  std::string name;
  std::shared_ptr<const Observable> plugin;
  std::vector<Position> points;
};

/// The input of one solve, read and checked: all that does not depend on a method.
struct Problem
{
  static void
  declare_parameters(const Section &root);

  Problem(const std::shared_ptr<Input> &input,
          const std::vector<Material> &materials_in_code,
          FitStore &fits,
          Log &log);

  /// The probes, the dipole and the points of the observables.
  std::vector<Position>
  points_to_cover() const;

  /// What results are shares of: the wave's intensity, or the dipole's power in its own material
  /// alone. Zero if that absorbs.
  double
  source_power(double omega) const;

  /// E and curl E at a point as the public interface gives them.
  HarmonicField
  harmonic_field(const FieldValue &value, const Position &point, double omega) const;

  std::shared_ptr<Input> input;
  Section root;
  Log &log;
  bool is_dimensionless;

  /// Of the spectrum, in the order of its rows. Without a band there is no light.
  std::vector<double> frequencies;
  std::optional<Band> band;

  std::shared_ptr<MaterialCatalogue> materials;
  Scene scene;
  std::optional<Light> light;

  std::vector<Position> probes;
  std::vector<ChosenObservable> observables;
  std::vector<double> map_frequencies;

  /// None for that of the spectrum's peak.
  std::vector<double> far_field_frequencies;

  /// At which to find the signals that resonances are fitted to; none if they are not wanted.
  std::vector<double> signal_frequencies;

  std::optional<double> accuracy;
  bool compares_with_closed_form = false;

  /// Ends the names of the files of fields, if several solves write to one directory.
  std::string suffix;

private:
  void
  read_spectrum();

  void
  read_observables();
};

/// A row of the table of signals, from all values that are linear in the field.
Rows
signal_rows(const std::vector<Complex> &values);

/// Whether a table or a file of the program has this name, or could have.
bool
is_name_of_output(const std::string &stem);
} // namespace Polariton::internal

#endif
