#ifndef polariton_tests_support_materials_h
#define polariton_tests_support_materials_h

#include "material/catalogue.h"
#include "simulator/declarations.h"
#include "support/solve.h"

namespace Polariton::Testing
{
/// A material of tests/data/materials.prm, or a built-in one.
inline Material
material_called(const std::string &name, const Settings &settings = {})
{
  const auto input = Parameters::Access::create_input(
    parameters_of(settings + Settings{"Geometry/Box/Material=" + name}));
  internal::Log log;
  return internal::MaterialCatalogue(input->root(), {}, {}, log)
    .single(input->root().subsection("Geometry").subsection("Box"), "Material");
}

inline const std::vector<std::string> one_material_of_each_kind = {
  "glass", "silver", "plasma", "dye", "relaxor", "brine", "interband", "magnetic", "silica", "Au"};
} // namespace Polariton::Testing

#endif
