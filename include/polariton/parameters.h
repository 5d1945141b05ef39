#ifndef polariton_parameters_h
#define polariton_parameters_h

#include <polariton/material.h>

#include <string>
#include <vector>

namespace dealii
{
class ParameterHandler;
}

namespace Polariton
{
namespace internal
{
struct Setting;
}

/**
 * The description of a simulation, with the keys of doc/parameters.md. Files, handlers and calls
 * can be mixed, and a later value replaces an earlier one. Keys and values are checked when a
 * Simulation is made.
 *
 * @code
 * Polariton::Parameters parameters;
 * parameters.read("silver-wire.prm").set("Scheme/Spacing", "1 nm");
 * @endcode
 */
class Parameters
{
public:
  Parameters();
  Parameters(const Parameters &other);
  Parameters &
  operator=(const Parameters &other);
  ~Parameters();

  /// Declare all keys in a subsection `Polariton` of a handler, with these `Material NAME` in it.
  static void
  declare(dealii::ParameterHandler &handler, const std::vector<std::string> &material_names = {});

  /// The same, with these members of the model `bodies`, such as `Cylinder left`.
  static void
  declare_with_bodies(dealii::ParameterHandler &handler,
                      const std::vector<std::string> &material_names,
                      const std::vector<std::string> &bodies);

  /// Take the values that have been set in the subsection that declare() made, wherever that is.
  Parameters &
  read(const dealii::ParameterHandler &handler);

  /// Take the values from a .prm file. Throws an InputError.
  Parameters &
  read(const std::string &file);

  /// Slashes separate the subsections and the key.
  Parameters &
  set(const std::string &path, const std::string &value);

  /// Make a material available under its name.
  Parameters &
  add_material(const Material &material);

  /// For the library's own use.
  struct Access;

private:
  std::string name = "parameters";
  std::vector<internal::Setting> settings;
  std::vector<Material> materials;
};
} // namespace Polariton

#endif
