#include "scene/models.h"

#include "base/text.h"

#include <algorithm>

namespace Polariton::internal
{
void
declare_scenes(const Section &geometry)
{
  add_models_of_shapes();
  SceneModel::Plugins::declare_choice(geometry, "Where the materials are.");
}

Scene
read_scene(const Section &geometry, const SceneInput &input)
{
  Scene scene = SceneModel::Plugins::create_chosen(geometry, input)->scene;
  if (!input.dim)
    input.input.root().note_choice("Dimension", std::to_string(scene.dim));
  return scene;
}

Host
read_host(const Section &section,
          const std::string &key,
          MaterialCatalogue &materials,
          const bool has_thicknesses)
{
  Host host;
  host.materials = materials.list(section, key);
  const std::size_t n = host.materials.size();
  if (host.materials[0] == nullptr ||
      std::count(host.materials.begin(), host.materials.end(), nullptr) > 1)
    section.refuse(key, "at most one of the materials may be 'conductor', and not the first.");

  const std::vector<double> thicknesses =
    has_thicknesses ? section.list("Thicknesses", Quantity::length) : std::vector<double>();
  if (const std::size_t n_inner = std::max<std::size_t>(n, 2) - 2; thicknesses.size() != n_inner)
    section.refuse(has_thicknesses ? "Thicknesses" : key,
                   std::to_string(n) + " materials have " + std::to_string(n_inner) +
                     " inner layers, but there are " + std::to_string(thicknesses.size()) +
                     " thicknesses.");
  host.faces.assign(n > 1 ? 1 : 0, 0.);
  for (const double thickness : thicknesses)
    {
      if (thickness <= 1e-9 * host.faces.back())
        section.refuse("Thicknesses",
                       "each must be positive. Leave out a layer that is not there.");
      host.faces.push_back(host.faces.back() + thickness);
    }
  return host;
}

void
require_no_screen(const Section &section, const std::string &key, const Host &host)
{
  if (host.up_to_conductor().materials.size() < host.materials.size())
    section.refuse(
      key, "nothing passes a 'conductor' that no body opens, so make it the last material.");
}

void
read_walls(const Section &section, Scene &scene)
{
  if (!section.has("Boundaries"))
    return;
  const std::vector<unsigned int> given =
    section.choices("Boundaries", {"periodic", "conductor", "magnetic", "absorbing", "exact"});
  if (given.size() != 1 && static_cast<int>(given.size()) != scene.dim)
    section.refuse("Boundaries", "give one value, or one for each of the " +
                                   std::to_string(scene.dim) + " axes.");
  for (int axis = 0; axis < scene.dim; ++axis)
    scene.walls[axis] = static_cast<Wall>(given[axis % given.size()]);
}

void
read_padding(const Section &section, Scene &scene)
{
  scene.padding = section.has("Padding") ? section.positive("Padding", Quantity::length) : 0;
}
} // namespace Polariton::internal
