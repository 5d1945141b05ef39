#include "base/hash.h"
#include "differences/initial_data/initial_data.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class Noise : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Seed", "1", "The same seed gives the same field on any number of ranks.");
    section.declare("Tangential wavenumber", "",
                    "The Bloch wavenumber of periodic sides; 0 if not given.");
    declare_polarization(section);
  }

  Noise(const Section &section, const Geometry<dim> & /*geometry*/)
  {
    this->axes = dim == 3 ? Axes{{true, true, true}} : axes_of(read_polarization(section));
    if (section.has("Tangential wavenumber"))
      this->wavenumber = section.quantity("Tangential wavenumber", Quantity::wavenumber);
    this->field.at_rest = true;

    // The value depends on the rounded position alone, so it does not depend on the partition.
    const std::uint64_t seed = section.integer("Seed", 0, 1000000000);
    this->field.value = [seed](const Point<dim> &point, unsigned int /*region*/, double /*time*/) {
      std::uint64_t key = seed;
      for (int axis = 0; axis < dim; ++axis)
        key = scramble(key) + std::llrint(point[axis] * 1000003);
      key = scramble(key);
      Amplitude value;
      for (Complex &component : value)
        {
          component = {uniform_from(key), uniform_from(key + 1)};
          key += 2;
        }
      return value;
    };
  }
};

const bool registered =
  register_plugin<Noise>("noise", "uniform in [−1, 1] in each component, at rest.");
} // namespace
} // namespace Polariton::internal
