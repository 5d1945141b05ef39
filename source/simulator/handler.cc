#include "simulator/handler.h"

#include "base/text.h"

#include <polariton/exceptions.h>

#include <sstream>

namespace Polariton::internal
{
namespace
{
using Handler = dealii::ParameterHandler;

void
within_section_of(Handler &handler, const Path &path, const std::function<void()> &work)
{
  for (std::size_t level = 1; level < path.size(); ++level)
    handler.enter_subsection(path[level - 1]);
  work();
  for (std::size_t level = 1; level < path.size(); ++level)
    handler.leave_subsection();
}
} // namespace

void
declare_in(Handler &handler,
           const Input::Key &key,
           const std::function<void(const std::string &)> &action)
{
  within_section_of(handler, key.path, [&] {
    handler.declare_entry(key.path.back(), key.default_value, dealii::Patterns::Anything(),
                          key.description);
    if (action)
      handler.add_action(key.path.back(), action);
  });
}

std::string
list_through_handler(const Input &input, const std::string &format)
{
  const bool is_json = folded(format) == "json";
  if (!is_json && folded(format) != "xml")
    throw InputError("--parameters-as " + in_quotes(format) + ": choose json or xml.");

  Handler handler;
  for (const Input::Entry &entry : input.entries())
    {
      declare_in(handler, *entry.key);
      within_section_of(handler, entry.key->path,
                        [&] { handler.set(entry.key->path.back(), entry.value); });
    }
  std::ostringstream text;
  handler.print_parameters(text, (is_json ? Handler::JSON : Handler::XML) |
                                   Handler::KeepDeclarationOrder);
  return text.str();
}
} // namespace Polariton::internal
