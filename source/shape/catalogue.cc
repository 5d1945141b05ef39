#include "shape/catalogue.h"

#include "base/text.h"

namespace Polariton
{
std::map<std::string, internal::ShapeKind> &
internal::shape_kinds()
{
  static std::map<std::string, ShapeKind> all;
  return all;
}

bool
register_shape(const std::string &name,
               const std::string &description,
               const std::function<void(const Section &)> &declare_parameters,
               const std::function<std::unique_ptr<Shape>(const Section &)> &create)
{
  auto &kinds = internal::shape_kinds();
  for (const char *const model : {"", "box", "layers", "grating", "bodies"})
    if (name == model)
      return false;
  if (const auto taken = kinds.find(internal::folded(name));
      taken != kinds.end() && taken->second.yields_to_plugins)
    kinds.erase(taken);
  if (kinds.count(name) != 0)
    return false;
  kinds[name] = {{description, declare_parameters, create}};
  return true;
}
} // namespace Polariton
