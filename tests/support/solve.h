#ifndef polariton_tests_support_solve_h
#define polariton_tests_support_solve_h

#include "results/results.h"

#include <polariton/parameters.h>

#include <string>
#include <vector>

namespace Polariton::Testing
{
/// Assignments as for `--set`. They may name the materials of tests/data/materials.prm.
struct Settings : std::vector<std::string>
{
  using std::vector<std::string>::vector;

  Settings
  operator+(const Settings &more) const;
};

Settings
layers(const std::string &materials, const std::string &thicknesses = "");

Settings
wire(const std::string &materials, const std::string &radii = "25 nm");

Settings
ellipse(const std::string &material);

Settings
grating(const std::string &materials);

Settings
band(const std::string &from, const std::string &to, int n_points = 11);

inline const Settings with_closed_form = {"Spectrum/Compare with closed form=true"};

struct Outcome : internal::Results
{
  std::vector<double>
  column(const std::string &table, const std::string &name) const;

  /// The largest difference between the two spectra, relative to each column's peak.
  double
  distance_to(const Outcome &other, const std::string &table = "spectrum") const;

  /// Between two levels of refinement of which this one is the coarser.
  double
  order(unsigned int level = 0, const std::string &norm = "linf") const;

  bool
  warns_of(const std::string &words) const;

  /// As summary.json has them.
  std::map<std::string, double> figures;
  std::vector<std::string> warnings;
};

Parameters
parameters_of(const Settings &settings);

/// On this rank alone, without writing files.
Outcome
solve(const Parameters &parameters, unsigned int n_threads = 1);

Outcome
solve(const Settings &settings, unsigned int n_threads = 1);

/// The message with which the input is refused before anything runs; empty if it is accepted.
std::string
refusal(const Settings &settings);

/// A new file in a directory that is removed at exit.
std::string
scratch_file(const std::string &name, const std::string &content);
} // namespace Polariton::Testing

#endif
