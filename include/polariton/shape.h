#ifndef polariton_shape_h
#define polariton_shape_h

#include <polariton/section.h>

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace Polariton
{
/**
 * The outline of a body in the plane: a plugin. Polariton adds the keys that all bodies share
 * (materials, coatings, place and rotation) and builds the grids.
 *
 * @code
 * class Egg : public Polariton::Shape
 * {
 * public:
 *   static void declare_parameters(const Polariton::Section &section);
 *   explicit Egg(const Polariton::Section &section);
 *   std::array<double, 2> point(double t) const override;
 * };
 * const bool registered = Polariton::register_shape<Egg>("egg", "An egg.");
 * @endcode
 */
class Shape
{
public:
  virtual ~Shape() = default;

  /// A point of the outline, in nm. It goes round once, at any speed, as t goes from 0 to 1.
  virtual std::array<double, 2>
  point(double t) const = 0;

  /// The length over which to smooth an outline whose curvature jumps; 0 to take it as it is.
  virtual double
  smoothing() const
  {
    return 0;
  }

  /// The distances from the outline of further interfaces that the shape itself defines.
  virtual std::vector<double>
  offsets() const
  {
    return {};
  }
};

/// Make a shape available as a geometry model, and as a member of the model `bodies`.
bool
register_shape(const std::string &name,
               const std::string &description,
               const std::function<void(const Section &)> &declare_parameters,
               const std::function<std::unique_ptr<Shape>(const Section &)> &create);

template <typename Plugin>
bool
register_shape(const std::string &name, const std::string &description)
{
  return register_shape(name, description, &Plugin::declare_parameters,
                        [](const Section &section) { return std::make_unique<Plugin>(section); });
}
} // namespace Polariton

#endif
