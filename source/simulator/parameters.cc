#include "base/files.h"
#include "base/text.h"
#include "input/tree_settings.h"
#include "simulator/declarations.h"
#include "simulator/handler.h"

#include <polariton/exceptions.h>

#include <deal.II/base/parameter_handler.h>

#include <dlfcn.h>

#include <mutex>
#include <sstream>

namespace Polariton
{
using namespace internal;

namespace
{
const char *const own_subsection = "Polariton";
const char *const libraries_key = "Additional shared libraries";

/// Libraries stay loaded, since the registries point into them. Returns their absolute paths.
std::string
load_libraries(const Setting &setting)
{
  std::vector<std::string> paths;
  for (const std::string &name :
       split(setting.typed.empty() ? setting.value : as_path(setting.typed).string(), ','))
    {
      paths.push_back((setting.directory / as_path(name)).string());
      if (dlopen(paths.back().c_str(), RTLD_NOW | RTLD_GLOBAL) == nullptr)
        throw InputError(setting.origin + ": " + libraries_key + ": " + dlerror() +
                         ". Build the library against this Polariton, and give its path from the "
                         "file that names it.");
    }
  return join(paths, ", ");
}

/**
 * The keys that have been set in each handler. A handler cannot tell a default from an equal value
 * that a user has given, so an action on each entry notes it. The actions keep the set alive.
 */
std::weak_ptr<std::set<Path>> &
keys_set_in(const dealii::ParameterHandler &handler)
{
  static std::map<const dealii::ParameterHandler *, std::weak_ptr<std::set<Path>>> all;
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  return all[&handler];
}

/// The statements of each subsection `Polariton` in a handler, by the path that leads to it.
std::map<Path, std::vector<Setting>>
own_subsections_of(const dealii::ParameterHandler &handler)
{
  std::ostringstream text;
  handler.print_parameters(text, dealii::ParameterHandler::ShortPRM |
                                   dealii::ParameterHandler::KeepDeclarationOrder);
  std::map<Path, std::vector<Setting>> found;
  for (Setting setting : parse_settings(text.str(), "handler"))
    if (const auto own =
          std::find(setting.path.rbegin() + 1, setting.path.rend(), own_subsection).base();
        own != setting.path.begin())
      {
        const Path outer(setting.path.begin(), own);
        setting.path.erase(setting.path.begin(), own);
        setting.origin = "ParameterHandler";
        found[outer].push_back(setting);
      }

  // The host may have a subsection of that name too.
  const auto is_ours = [](const Setting &setting) { return setting.path == Path{libraries_key}; };
  for (auto entry = found.begin(); entry != found.end();)
    entry = std::any_of(entry->second.begin(), entry->second.end(), is_ours) ? std::next(entry)
                                                                             : found.erase(entry);
  return found;
}

/// The only one or, of several, the one within the subsection that the handler is in.
std::vector<Setting>
own_subsection_of(const dealii::ParameterHandler &handler)
{
  const std::map<Path, std::vector<Setting>> found = own_subsections_of(handler);
  if (found.empty())
    throw InputError(
      "the handler has no subsection 'Polariton'. Call Parameters::declare() on it first.");
  const auto is_current = [&](const Setting &setting) {
    Path section = {own_subsection};
    section.insert(section.end(), setting.path.begin(), setting.path.end() - 1);
    return handler.subsection_path_exists(section) &&
           (setting.path.back().empty() ||
            trim(plain(handler.get(section, setting.path.back()))) == setting.value);
  };
  for (const auto &[outer, settings] : found)
    if (found.size() == 1 || std::all_of(settings.begin(), settings.end(), is_current))
      return settings;
  throw InputError("the handler has several subsections 'Polariton'. Enter the subsection around "
                   "the one to read.");
}
} // namespace

Parameters::Parameters() = default;

Parameters::Parameters(const Parameters &other) = default;

Parameters &
Parameters::operator=(const Parameters &other) = default;

Parameters::~Parameters() = default;

void
Parameters::declare(dealii::ParameterHandler &handler,
                    const std::vector<std::string> &material_names)
{
  declare_with_bodies(handler, material_names, {});
}

void
Parameters::declare_with_bodies(dealii::ParameterHandler &handler,
                                const std::vector<std::string> &material_names,
                                const std::vector<std::string> &bodies)
{
  Input input;
  declare_all_parameters(input.root());
  for (const std::string &material : material_names)
    input.apply({{"Material " + material, ""}, "", "Parameters::declare", {}});
  for (const std::string &body : bodies)
    input.apply({{"Geometry", "Bodies", body, ""}, "", "Parameters::declare", {}});

  std::shared_ptr<std::set<Path>> keys = keys_set_in(handler).lock();
  keys_set_in(handler) = keys = keys ? keys : std::make_shared<std::set<Path>>();
  const std::set<Path> before = *keys;
  handler.enter_subsection(own_subsection);
  for (const Input::Entry &entry : input.entries())
    declare_in(handler, *entry.key, [keys, path = entry.key->path](const std::string & /*value*/) {
      keys->insert(path);
    });
  handler.leave_subsection();
  *keys = before; // deal.II tries each action on the default
}

Parameters &
Parameters::read(const dealii::ParameterHandler &handler)
{
  Input defaults;
  declare_all_parameters(defaults.root());
  const std::shared_ptr<const std::set<Path>> keys = keys_set_in(handler).lock();
  for (const Setting &setting : own_subsection_of(handler))
    if (setting.path.back().empty())
      defaults.apply(setting);
    else if ((keys && keys->count(setting.path) != 0) ||
             setting.value != defaults.default_of(setting.path))
      settings.push_back(setting);
  return *this;
}

Parameters &
Parameters::read(const std::string &file)
{
  const std::filesystem::path path = as_path(file);
  const std::vector<Setting> more =
    (holds_tree(path) ? parse_tree_settings : parse_settings)(read_text(path), path);
  settings.insert(settings.end(), more.begin(), more.end());
  name = file;
  return *this;
}

Parameters &
Parameters::set(const std::string &path, const std::string &value)
{
  const Path parts = split(path, '/');
  if (parts.empty() || parts.back().empty())
    throw InputError(in_quotes(path) + " names no key. Write SUBSECTION/KEY.");
  settings.push_back({parts, trim(plain(decode(value))), "Parameters::set",
                      std::filesystem::current_path(), decode(value)});
  return *this;
}

Parameters &
Parameters::add_material(const Material &material)
{
  materials.insert(materials.begin(), material);
  return *this;
}

const std::vector<Material> &
Parameters::Access::materials(const Parameters &parameters)
{
  return parameters.materials;
}

void
Parameters::Access::set_from_command_line(Parameters &parameters, const std::string &assignment)
{
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || contains(assignment, "\n"))
    throw InputError("--set " + in_quotes(assignment) +
                     ": write --set \"SUBSECTION/KEY=VALUE\" on one line.");
  parameters.set(assignment.substr(0, equals), assignment.substr(equals + 1));
  parameters.settings.back().origin = "--set";
}

std::unique_ptr<Input>
Parameters::Access::create_input(const Parameters &parameters)
{
  std::vector<Setting> settings = parameters.settings;
  const auto names_libraries = [](const Setting &s) {
    return s.path.size() == 1 && folded(s.path[0]) == folded(libraries_key);
  };
  if (const auto last = std::find_if(settings.rbegin(), settings.rend(), names_libraries);
      last != settings.rend())
    last->value = load_libraries(*last);

  auto input = std::make_unique<Input>();
  input->name = parameters.name;
  declare_all_parameters(input->root());
  for (const Setting &setting : settings)
    input->apply(setting);
  input->root().has(libraries_key); // so that parameters.prm lists it
  return input;
}
} // namespace Polariton
