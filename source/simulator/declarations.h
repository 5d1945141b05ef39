#ifndef polariton_simulator_declarations_h
#define polariton_simulator_declarations_h

#include "input/input.h"

#include <polariton/parameters.h>

namespace Polariton
{
struct Parameters::Access
{
  static const std::vector<Material> &
  materials(const Parameters &parameters);

  /// Load the libraries that the parameters name, declare all keys, and give them their values.
  static std::unique_ptr<internal::Input>
  create_input(const Parameters &parameters);

  /// Like set(), but naming the command line as the origin. @p assignment is `PATH=VALUE`.
  static void
  set_from_command_line(Parameters &parameters, const std::string &assignment);
};

namespace internal
{
/// The keys of the program and of all plugins.
void
declare_all_parameters(const Section &root);
} // namespace internal
} // namespace Polariton

#endif
