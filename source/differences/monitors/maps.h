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

  /// The total field, for a source of unit strength. On all ranks, which must give the same points.
  std::vector<FieldValue>
  values_at(const Solver<dim> &solver,
            std::size_t map,
            const std::vector<Position> &points,
            bool with_curl) const;

private:
  struct Value
  {
    Amplitude field;

    /// Per volume, over the power of the source.
    double absorbed_power;
  };

  /// What turns the sums of a transform into amplitudes.
  Complex
  scale(std::size_t map) const;

  int
  field(std::size_t map, int part) const;

  /// Turns the sums of a transform at a point of a patch into a Value.
  std::function<Value(const Amplitude &sums, const Point<dim> &point)>
  converter(std::size_t map, unsigned int patch) const;

  const RunContext<dim> &context;
};
} // namespace Polariton::internal

#endif
