#ifndef polariton_method_problem_h
#define polariton_method_problem_h

#include "input/input.h"
#include "light/dipole.h"
#include "light/plane_wave.h"
#include "light/rows.h"
#include "material/catalogue.h"

#include <polariton/observable.h>

namespace Polariton::internal
{
class Measure;

/// The input of one solve, read and checked: all that does not depend on a method.
struct Problem
{
  static void
  declare_parameters(const Section &root);

  Problem(const std::shared_ptr<Input> &input,
          const std::vector<Material> &materials_in_code,
          FitStore &fits,
          Log &log);

  /// The probes, the emitter and the points of the measures.
  std::vector<Position>
  points_to_cover() const;

  /// The source, if it is of a kind that closed forms and differences know.
  const PlaneWave *
  wave() const
  {
    return dynamic_cast<const PlaneWave *>(source.get());
  }

  const Dipole *
  dipole() const
  {
    return dynamic_cast<const Dipole *>(source.get());
  }

  /// What results are shares of.
  double
  source_power(const double omega) const
  {
    return source->power(scene, omega);
  }

  /// Whether what the scene sends out has a pattern, and not orders.
  bool
  has_far_field() const
  {
    return scene.has_lone_bodies() ||
           (source->emitter() != nullptr && scene.is_open() && scene.dim > 1);
  }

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
  std::shared_ptr<const Source> source;

  std::vector<Position> probes;
  std::vector<std::shared_ptr<const Measure>> measures;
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
};

/// A row of the table of signals, from all values that are linear in the field.
Rows
signal_rows(const std::vector<Complex> &values);

} // namespace Polariton::internal

#endif
