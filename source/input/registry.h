#ifndef polariton_input_registry_h
#define polariton_input_registry_h

#include <polariton/section.h>

#include <cctype>
#include <map>
#include <memory>
#include <string>

namespace Polariton::internal
{
/// The subsection of a plugin is its name with a capital.
inline std::string
section_name(std::string plugin_name)
{
  plugin_name[0] = static_cast<char>(std::toupper(plugin_name[0]));
  return plugin_name;
}

/**
 * The plugins that implement one interface, by name. A plugin has a static
 * `declare_parameters(const Section &)` and is constructed from its Section and @p Arguments.
 */
template <typename Interface, typename... Arguments>
class Registry
{
public:
  struct Entry
  {
    std::string description;
    std::function<void(const Section &)> declare;
    std::function<std::unique_ptr<Interface>(const Section &, Arguments...)> create;
  };

  static std::map<std::string, Entry> &
  entries()
  {
    static std::map<std::string, Entry> all;
    return all;
  }

  template <typename Plugin>
  static bool
  add(const std::string &name, const std::string &description)
  {
    entries()[name] = {description, &Plugin::declare_parameters,
                       [](const Section &section, Arguments... arguments) {
                         return std::make_unique<Plugin>(section, arguments...);
                       }};
    return true;
  }

  /// Declare the subsection of each plugin.
  static void
  declare_all(const Section &section)
  {
    for (const auto &[name, entry] : entries())
      entry.declare(section.subsection(section_name(name)));
  }

  /// The same, with the key `Model name` that selects one.
  static void
  declare_choice(const Section &section, std::string description)
  {
    for (const auto &[name, entry] : entries())
      description += " `" + name + "`: " + entry.description;
    section.declare("Model name", "", description);
    declare_all(section);
  }

  static std::unique_ptr<Interface>
  create_chosen(const Section &section, Arguments... arguments)
  {
    std::vector<std::string> names;
    for (const auto &entry : entries())
      names.push_back(entry.first);
    const std::string &name = names[section.choice("Model name", names)];
    return entries().at(name).create(section.subsection(section_name(name)), arguments...);
  }
};

/// Register a plugin for one, two and three dimensions.
template <template <int> class Plugin>
bool
register_plugin(const std::string &name, const std::string &description)
{
  return Plugin<1>::Plugins::template add<Plugin<1>>(name, description) &&
         Plugin<2>::Plugins::template add<Plugin<2>>(name, description) &&
         Plugin<3>::Plugins::template add<Plugin<3>>(name, description);
}
} // namespace Polariton::internal

#endif
