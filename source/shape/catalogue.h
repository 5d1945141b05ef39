#ifndef polariton_shape_catalogue_h
#define polariton_shape_catalogue_h

#include "input/registry.h"
#include "shape/outline.h"

namespace Polariton::internal
{
/// A kind of body that the input can name.
struct ShapeKind : Registry<Shape>::Entry
{
  /// Whether its outline is in x and r, and is turned about an axis along x.
  bool is_revolved = false;

  /// Whether a plugin may take its name, as it could before this shape existed.
  bool yields_to_plugins = false;
};

/// By name.
std::map<std::string, ShapeKind> &
shape_kinds();

/// Add a built-in shape that is younger than the plugin interface.
template <typename Plugin>
bool
add_shape(const std::string &name, const std::string &description, const bool is_revolved)
{
  const auto create = [](const Section &section) { return std::make_unique<Plugin>(section); };
  return shape_kinds()
    .emplace(name, ShapeKind{{description, &Plugin::declare_parameters, create}, is_revolved, true})
    .second;
}
} // namespace Polariton::internal

#endif
