#ifndef polariton_simulator_choice_h
#define polariton_simulator_choice_h

#include "method/method.h"

namespace Polariton::internal
{
/// The method for all solves of a study.
struct Choice
{
  MethodKind kind;

  /// Ends a sentence that starts with the method's name.
  std::string reason;

  /// Made for the first problem.
  std::unique_ptr<Method> first;
};

/**
 * Follow `Scheme/Method`, and check every problem with the method. Unless differences are asked
 * for, by name or by a key of theirs, a problem that one method refuses goes to the other.
 *
 * @p reason_for_differences makes them the choice whatever they cost, if it is not empty.
 */
Choice
choose_method(const std::vector<const Problem *> &problems,
              const Surroundings &surroundings,
              const std::string &reason_for_differences);
} // namespace Polariton::internal

#endif
