#include "base/files.h"
#include "base/text.h"
#include "simulator/declarations.h"

#include <polariton/exceptions.h>

#include <deal.II/base/parameter_handler.h>

#include <dlfcn.h>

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
  Input input;
  declare_all_parameters(input.root());
  for (const std::string &material : material_names)
    input.apply({{"Material " + material, ""}, "", "Parameters::declare", {}});
  handler.enter_subsection(own_subsection);
  input.declare_in(handler);
  handler.leave_subsection();
}

Parameters &
Parameters::read(const dealii::ParameterHandler &handler)
{
  std::ostringstream text;
  handler.print_parameters(text, dealii::ParameterHandler::ShortPRM);
  const std::size_t n_before = settings.size();
  for (Setting setting : parse_settings(text.str(), "handler"))
    if (setting.path.size() > 1 && setting.path[0] == own_subsection)
      {
        setting.path.erase(setting.path.begin());
        setting.origin = "ParameterHandler";
        settings.push_back(setting);
      }
  if (settings.size() == n_before)
    throw InputError(
      "the handler has no subsection 'Polariton'. Call Parameters::declare() on it first.");
  return *this;
}

Parameters &
Parameters::read(const std::string &file)
{
  const std::vector<Setting> more = parse_settings(read_text(as_path(file)), as_path(file));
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
