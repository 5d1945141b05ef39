#ifndef polariton_differences_monitors_maps_h
#define polariton_differences_monitors_maps_h

#include "differences/monitors/sampling.h"

namespace Polariton::internal
{
/// The complex field and the absorbed power everywhere, at the run's map frequencies.
template <int dim>
class Maps : public Postprocessor<dim>
{
public:
  static void
  declare_parameters(const Section &section);

  Maps(const Section &section, const RunContext<dim> &context);

  long
  interval() const override;

  int
  n_auxiliary_fields() const override;

  void
  observe(Solver<dim> &solver) override;

  void
  finish(Solver<dim> &solver, Results &results) override;

  struct Value
  {
    /// The total field, for a source of unit strength.
    Amplitude field;

    /// Per volume, over the intensity of a plane wave or the power of a dipole in its own material
    /// alone.
    double absorbed_power;
  };

  /// On all ranks, which must give the same points. Zero outside the domain.
  std::vector<Value>
  values_at(const Solver<dim> &solver,
            std::size_t map,
            const std::vector<Point<dim>> &points) const;

private:
  int
  field(std::size_t map, int part) const;

  /// Turns the sums of a transform at a point of a patch into a Value.
  std::function<Value(const Amplitude &sums, const Point<dim> &point)>
  converter(std::size_t map, unsigned int patch) const;

  Table
  picture(const Solver<dim> &solver, std::size_t map) const;

  const RunContext<dim> &context;
};
} // namespace Polariton::internal

#endif
