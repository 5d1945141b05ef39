#include "scene/models.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
struct UniformBox : SceneModel
{
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Material", "vacuum", "What fills the box.");
    section.declare("Size", "",
                    "One length, or one for each axis. Absorbing layers are added outside. With "
                    "absorbing walls all round, the default holds the source and the probes.");
    section.declare(
      "Boundaries", "",
      "One value, or one for each axis: periodic, conductor, magnetic, absorbing (the "
      "default), or exact for the values of closed-form initial data.");
  }

  UniformBox(const Section &section, const SceneInput &input)
    : SceneModel(section)
  {
    scene.host.materials = {&input.materials.single(section, "Material")};
    const std::vector<double> lengths = section.list("Size", Quantity::length);
    const auto n_lengths = static_cast<int>(lengths.size());
    scene.dim = input.dim.value_or(lengths.empty() ? 2 : std::min(n_lengths, 3));
    read_walls(section, scene);
    if (lengths.empty() && scene.is_open())
      return;
    if ((n_lengths != 1 && n_lengths != scene.dim) ||
        *std::min_element(lengths.begin(), lengths.end()) <= 0)
      section.refuse("Size", "give one positive length, or one for each of the " +
                               std::to_string(scene.dim) + " axes.");
    for (int axis = 0; axis < scene.dim; ++axis)
      scene.size[axis] = lengths[axis % n_lengths];
  }
};

const bool registered =
  SceneModel::Plugins::add<UniformBox>("box", "one material, centred on the origin.");
} // namespace
} // namespace Polariton::internal
