#include "differences/initial_data/initial_data.h"
#include "input/expression.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class UserFunction : public InitialData<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Electric field", "",
                    "`Ex; Ey; Ez` as formulas in x, y, z (nm) and t (fs). No polarisation current "
                    "flows at t = 0.");
    section.declare("History", "at rest",
                    "`at rest` starts with zero E_t. `formula` takes the step before t = 0 from "
                    "the formulas too. "
                    "`solution` also uses them for error norms and exact boundaries.");
  }

  UserFunction(const Section &section, const Geometry<dim> &geometry)
  {
    const Expression expression(section, "Electric field", "x,y,z,t", 3);
    const unsigned int history = section.choice("History", {"at rest", "formula", "solution"});
    if (history == 0 && expression.uses("t"))
      section.refuse("Electric field",
                     "a field at rest cannot depend on t. Set 'History = formula'.");
    if (history == 2 &&
        std::any_of(geometry.regions.begin(), geometry.regions.end(),
                    [](const Material *material) { return material->is_dispersive(); }))
      section.refuse("History", "a formula does not give the past that a dispersive material "
                                "remembers. Set it to 'formula'.");

    this->field.at_rest = history == 0;
    this->field.is_solution = history == 2;
    for (unsigned int c = 0; c < 3; ++c)
      this->axes[c] = !expression.is_zero(c);
    const double time_unit = section.is_dimensionless() ? 1 : Units::fs;
    this->field.value = [=](const Point<dim> &point, unsigned int /*region*/, const double time) {
      Amplitude value;
      for (unsigned int c = 0; c < 3; ++c)
        value[c] = expression(coordinates_of(point), time / time_unit, c);
      return value;
    };
  }
};

const bool registered = register_plugin<UserFunction>("function", "formulas of your own.");
} // namespace
} // namespace Polariton::internal
