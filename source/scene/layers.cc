#include "base/text.h"
#include "scene/models.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
struct Layers : SceneModel
{
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Materials", "",
                    "From x < 0, where light comes from, to x > 0. The last may be `conductor`, a "
                    "perfect one.");
    section.declare("Thicknesses", "", "Of the inner layers. The first face is at x = 0.");
    section.declare(
      "Incoherent", "",
      "Materials whose inner layers add powers and not fields, as a thick slide does.");
    section.declare("Padding", "",
                    "The depth kept of each outer layer. By default 12 cells beyond the faces, the "
                    "source and the probes.");
    section.declare("Width", "",
                    "Along y, and along z in 3D; centred on zero. By default 4 cells.");
    section.declare("Boundaries", "",
                    "As for the box. By default the ends absorb and the sides are periodic, with "
                    "the Bloch phase of the incident wave.");
  }

  Layers(const Section &section, const SceneInput &input)
    : SceneModel(section)
  {
    scene.dim = input.dim.value_or(1);
    if (split(section.text("Materials"), ',').size() < 2)
      section.refuse("Materials",
                     "name at least two materials, of which only the last may be 'conductor'.");
    scene.host = read_host(section, "Materials", input.materials);
    require_no_screen(section, "Materials", scene.host);
    if (section.has("Incoherent"))
      read_incoherent(section, input.materials);

    scene.walls = {{Wall::absorbing, Wall::periodic, Wall::periodic}};
    read_walls(section, scene);
    if (scene.walls[0] == Wall::periodic)
      section.refuse("Boundaries",
                     "the two ends of a stack cannot be periodic. Choose another kind for x.");
    read_padding(section, scene);
    for (int axis = 1; axis < scene.dim && section.has("Width"); ++axis)
      scene.size[axis] = section.positive("Width", Quantity::length);
  }

  void
  read_incoherent(const Section &section, MaterialCatalogue &materials)
  {
    const std::vector<const Material *> &layers = scene.host.materials;
    const std::vector<const Material *> named = materials.list(section, "Incoherent");
    for (const Material *const material : named)
      if (std::count(layers.begin() + 1, layers.end() - 1, material) == 0)
        section.refuse(
          "Incoherent",
          "name only materials of inner layers. The first and the last medium are endless.");
    for (unsigned int layer = 1; layer + 1 < layers.size(); ++layer)
      if (std::count(named.begin(), named.end(), layers[layer]) > 0)
        scene.host.incoherent_layers.push_back(layer);
  }
};

const bool registered = SceneModel::Plugins::add<Layers>("layers", "flat layers normal to x.");
} // namespace
} // namespace Polariton::internal
