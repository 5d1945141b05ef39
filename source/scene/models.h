#ifndef polariton_scene_models_h
#define polariton_scene_models_h

#include "input/input.h"
#include "input/registry.h"
#include "material/catalogue.h"
#include "scene/scene.h"

namespace Polariton::internal
{
/// What a model needs beside its own subsection.
struct SceneInput
{
  Input &input;
  MaterialCatalogue &materials;

  /// As the user gave it.
  std::optional<int> dim;

  /// For a scene that could have any dimension: that of the points in the input, or else 1.
  int dim_of_points;
};

/// A way to write a scene: a plugin, whose constructor only parses.
struct SceneModel
{
  using Plugins = Registry<SceneModel, const SceneInput &>;

  virtual ~SceneModel() = default;

  explicit SceneModel(const Section &section)
    : scene{section}
  {
  }

  Scene scene;
};

/// Declare `Model name` and the keys of all models. Each shape is a model of its own.
void
declare_scenes(const Section &geometry);

Scene
read_scene(const Section &geometry, const SceneInput &input);

/// The materials in @p key with the section's `Thicknesses`.
Host
read_host(const Section &section,
          const std::string &key,
          MaterialCatalogue &materials,
          bool has_thicknesses = true);

/// Refuse a conductor among the inner layers.
void
require_no_screen(const Section &section, const std::string &key, const Host &host);

/// Take `Boundaries`, if given: one value, or as many as there are axes.
void
read_walls(const Section &section, Scene &scene);

void
read_padding(const Section &section, Scene &scene);

/// Bring the models up to date with the shapes, which libraries may have added to.
void
add_models_of_shapes();
} // namespace Polariton::internal

#endif
