#ifndef polariton_observable_h
#define polariton_observable_h

#include <polariton/section.h>

#include <array>
#include <complex>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace Polariton
{
/// The complex field at one point and one frequency, for a source of unit strength.
struct HarmonicField
{
  /// Ex, Ey and Ez. The time dependence is exp(-i omega t).
  std::array<std::complex<double>, 3> electric;

  /// Z0 H, so that a plane wave in vacuum has |H| = |E|.
  std::array<std::complex<double>, 3> magnetic;

  /// Of the material at the point.
  std::complex<double> permittivity;
  double permeability;
};

/**
 * A quantity against frequency that follows from the field at some points: a plugin. It works with
 * both methods. `set Names = flux` in subsection Observables switches it on, its keys are in
 * `Observables/Flux`, and its table is `flux.csv`.
 *
 * @code
 * class Flux : public Polariton::Observable
 * {
 * public:
 *   static void declare_parameters(const Polariton::Section &section);
 *   explicit Flux(const Polariton::Section &section);
 *   std::vector<std::array<double, 3>> points() const override;
 *   Columns evaluate(double omega, const std::vector<HarmonicField> &fields) const override;
 * };
 * const bool registered = Polariton::register_observable<Flux>("flux", "Power through a line.");
 * @endcode
 */
class Observable
{
public:
  /// The name and the value of each column of one row.
  using Columns = std::vector<std::pair<std::string, double>>;

  virtual ~Observable() = default;

  /// In nm, with zeros beyond the dimension. The domain grows to hold them.
  virtual std::vector<std::array<double, 3>>
  points() const = 0;

  /// @p fields are the total fields at points(). This may be called more than once for a frequency.
  virtual Columns
  evaluate(double omega, const std::vector<HarmonicField> &fields) const = 0;
};

/// Make an observable available under its name. Returns false if that is taken.
bool
register_observable(const std::string &name,
                    const std::string &description,
                    const std::function<void(const Section &)> &declare_parameters,
                    const std::function<std::unique_ptr<Observable>(const Section &)> &create);

template <typename Plugin>
bool
register_observable(const std::string &name, const std::string &description)
{
  return register_observable(
    name, description, &Plugin::declare_parameters,
    [](const Section &section) { return std::make_unique<Plugin>(section); });
}
} // namespace Polariton

#endif
