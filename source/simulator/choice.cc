#include "simulator/choice.h"

#include "base/text.h"
#include "differences/run/differences.h"
#include "elements/method/elements.h"
#include "layers/transfer_matrix.h"

#include <utility>

namespace Polariton::internal
{
namespace
{
/// Differences keep a scene unless they would cost this many times more.
constexpr double handicap = 10;

/// What a process costs before it solves anything, in seconds.
constexpr double start_up = 0.2;

/// Make the method for each problem. If it refuses one, the input and the log stay as they were.
Choice
attempt(const MethodKind &kind,
        const std::string &reason,
        const std::vector<const Problem *> &problems,
        const Surroundings &surroundings)
{
  Log &log = problems[0]->log;
  const std::vector<Input::Entry> entries = problems[0]->input->entries();
  const std::size_t n_warnings = log.warnings.size();
  const bool prints = std::exchange(log.prints_warnings, false);
  const auto take_new_warnings = [&] {
    std::vector<std::string> warnings(
      log.warnings.begin() + static_cast<std::ptrdiff_t>(n_warnings), log.warnings.end());
    log.warnings.resize(n_warnings);
    log.prints_warnings = prints;
    return warnings;
  };

  Choice choice = {kind, reason, nullptr};
  try
    {
      for (auto problem = problems.rbegin(); problem != problems.rend(); ++problem)
        choice.first = kind.create(**problem, surroundings);
    }
  catch (...)
    {
      take_new_warnings();
      problems[0]->input->forget_reading(entries);
      throw;
    }
  for (const std::string &warning : take_new_warnings())
    log.warn(warning);
  return choice;
}

/// The values of a sweep may need either. The log names that of the @p first.
MethodKind
elements_or_transfer_matrix(const Problem &first)
{
  const auto kind_for = [](const Problem &problem) {
    return is_for_transfer_matrix(problem) ? transfer_matrix() : elements();
  };
  MethodKind kind = kind_for(first);
  kind.cost = [=](const Problem &problem) { return kind_for(problem).cost(problem); };
  kind.create = [=](const Problem &problem, const Surroundings &surroundings) {
    return kind_for(problem).create(problem, surroundings);
  };
  return kind;
}

double
total_cost(const MethodKind &kind, const std::vector<const Problem *> &problems)
{
  double sum = start_up;
  for (const Problem *const problem : problems)
    sum += kind.cost(*problem);
  return sum;
}

/// The first sentence of a refusal, without its place in the input.
std::string
cause_of(const InputError &error)
{
  std::string text = error.what();
  for (int part = 0; part < 2 && contains(text, ": "); ++part)
    text.erase(0, text.find(": ") + 2);
  text = text.substr(0, text.find(". "));
  return text.back() == '.' ? text.substr(0, text.size() - 1) : text;
}

bool
needs_exact_outlines(const Problem &problem)
{
  return std::any_of(
    problem.scene.bodies.begin(), problem.scene.bodies.end(), [&](const Body &body) {
      return is_blended(body) && (problem.accuracy || body.shape_name == "polygon");
    });
}
} // namespace

Choice
choose_method(const std::vector<const Problem *> &problems,
              const Surroundings &surroundings,
              const std::string &reason_for_differences)
{
  const Problem &problem = *problems.at(0);
  const MethodKind harmonic = elements_or_transfer_matrix(problem);
  const auto choose = [&](const MethodKind &kind, const std::string &reason) {
    return attempt(kind, reason, problems, surroundings);
  };
  const unsigned int named =
    problem.root.subsection("Scheme").choice("Method", {"automatic", "differences", "elements"});
  if (named > 0)
    return choose(named == 1 ? differences() : harmonic, "as asked for");
  if (!problem.source)
    return choose(differences(), "since only they follow a field in time");

  const double cost_of_elements = total_cost(harmonic, problems);
  const bool elements_may_serve = std::isfinite(cost_of_elements);
  const std::optional<OwnKey> key = find_key_of_differences(*problem.input);
  const std::string preference = key ? "since the input has " + key->path : reason_for_differences;
  const double ratio = total_cost(differences(), problems) / cost_of_elements;
  if (preference.empty() && elements_may_serve && std::isfinite(ratio) &&
      (ratio > handicap || needs_exact_outlines(problem)))
    try
      {
        return choose(harmonic, ratio > handicap
                                  ? "since differences would take about " +
                                      rounded(to_number(rounded(ratio, 1)).value(), 6) +
                                      " times as long"
                                  : "since differences would blend the rounded corners");
      }
    catch (const InputError &error)
      {
        if (ratio > 100 * handicap)
          throw;
      }

  try
    {
      return choose(differences(), preference.empty() ? "since they serve this scene" : preference);
    }
  catch (const InputError &error)
    {
      if (!elements_may_serve)
        throw;
      if (key && key->is_binding)
        throw InputError(error.what() +
                         (std::isfinite(ratio) && problem.scene.bodies.empty()
                            ? ""
                            : " Without " + key->path +
                                ", which asks for differences, elements can take the scene."));
      return choose(harmonic, "since differences cannot solve this: " + cause_of(error));
    }
}
} // namespace Polariton::internal
