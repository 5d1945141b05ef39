// For fixed poles, the permittivity is linear in the strengths, and so are the conditions for
// passivity and the ceiling on the loss. The best strengths therefore solve a least-squares
// problem with linear inequalities. Levenberg-Marquardt steps under the same inequalities move the
// poles, and a beam search adds one term at a time.

#include "material/fit.h"

#include "material/fit_problem.h"

#include <cmath>
#include <stdexcept>

namespace Polariton::internal
{
namespace
{
using namespace Fitting;

/// Whether two models have the same kinds of term and fit so alike that they are the same minimum.
bool
alike(const Model &a, const Model &b)
{
  const auto same_kind = [](const Term &s, const Term &t) { return s.kind == t.kind; };
  return std::abs(a.misfit - b.misfit) <= 0.005 * a.misfit &&
         std::is_permutation(a.terms.begin(), a.terms.end(), b.terms.begin(), b.terms.end(),
                             same_kind);
}

/// The @p n best distinct models, the best first.
std::vector<Model>
best_of(const Problem &problem, std::vector<Model> models, const std::size_t n)
{
  std::stable_sort(models.begin(), models.end(), [&](const Model &a, const Model &b) {
    return problem.score(a) < problem.score(b);
  });
  std::vector<Model> best;
  for (Model &model : models)
    if (best.size() < n && model.misfit < infinity &&
        std::none_of(best.begin(), best.end(), [&](const Model &b) { return alike(model, b); }))
      best.push_back(std::move(model));
  return best;
}

/// Refine ever fewer of the starting points ever further, and return the best few.
std::vector<Model>
race(const Problem &problem, const std::vector<Model> &starts)
{
  std::vector<Model> models;
  for (const Model &start : starts)
    if (problem.determines(start))
      {
        models.push_back(start);
        models.back().watched.clear();
        models.back() = problem.with_best_strengths(std::move(models.back()));
      }

  for (const auto &[n_models, n_steps] : {std::pair{24U, 3U}, {8U, 8U}, {3U, 40U}})
    {
      models = best_of(problem, std::move(models), n_models);
      for (Model &model : models)
        model = problem.refined(std::move(model), n_steps);
    }
  return models;
}

/// The models with one more term.
std::vector<Model>
extensions(const Problem &problem, const std::vector<Model> &models)
{
  std::vector<Model> result;
  for (const Model &model : models)
    for (const Term &seed : problem.basis.seeds(problem.worst_frequency(model)))
      {
        result.push_back(model);
        result.back().terms.push_back(seed);
      }
  return result;
}

/// The models with one term fewer.
std::vector<Model>
reductions(const Model &model)
{
  std::vector<Model> result(model.terms.size(), model);
  for (std::size_t t = 0; t < result.size(); ++t)
    result[t].terms.erase(result[t].terms.begin() + static_cast<std::ptrdiff_t>(t));
  return result;
}

/// The models with one term of another kind.
std::vector<Model>
substitutions(const Problem &problem, const Model &model)
{
  std::vector<Model> result;
  for (std::size_t t = 0; t < model.terms.size(); ++t)
    for (const Term &substitute : problem.basis.substitutes(model.terms[t]))
      {
        result.push_back(model);
        result.back().terms[t] = substitute;
      }
  return result;
}

/// The best few passive models that these starting points lead to, the best first.
std::vector<Model>
explore(const Problem &problem, const std::vector<Model> &starts)
{
  constexpr std::size_t beam_width = 3;
  std::vector<Model> models = best_of(problem, race(problem, starts), beam_width);

  // The kind that suited a term when it was added need not suit it next to the later ones.
  for (unsigned int round = 0; round < 3 && !models.empty(); ++round)
    {
      const double before = problem.score(models.front());
      const std::vector<Model> others = race(problem, substitutions(problem, models.front()));
      models.insert(models.end(), others.begin(), others.end());
      models = best_of(problem, std::move(models), beam_width);
      if (problem.score(models.front()) > 0.98 * before)
        break;
    }

  // Removing gain costs accuracy, most of which the poles win back once they know of it.
  for (Model &model : models)
    {
      model = problem.made_passive(std::move(model));
      for (unsigned int round = 0; round < 2 && !model.watched.empty(); ++round)
        {
          Model other = problem.made_passive(problem.refined(model, 8));
          if (problem.score(other) >= problem.score(model))
            break;
          model = std::move(other);
        }
    }
  return best_of(problem, std::move(models), beam_width);
}

/// The first of the models that is within the tolerance.
std::optional<Model>
first_accurate(const Problem &problem, const std::vector<Model> &models)
{
  for (const Model &model : models)
    if (model.misfit <= problem.tolerance)
      return model;
  return std::nullopt;
}

/// An accurate model without the terms that later ones have made unnecessary.
Model
pruned(const Problem &problem, Model model)
{
  while (auto smaller = first_accurate(problem, explore(problem, reductions(model))))
    model = std::move(*smaller);
  return model;
}

Model
search(const Problem &problem, const unsigned int max_terms)
{
  // Short of the tolerance, each term must earn its cost in every time step.
  constexpr double worthwhile = 0.93;

  Model best = problem.with_best_strengths({});
  std::vector<Model> beam = {best};
  for (unsigned int n = 1; n <= max_terms && best.misfit > problem.tolerance; ++n)
    {
      beam = explore(problem, extensions(problem, beam));
      if (const std::optional<Model> model = first_accurate(problem, beam))
        return pruned(problem, *model);
      if (beam.empty())
        break;

      const std::size_t n_added = n - best.terms.size();
      if (beam.front().misfit < best.misfit * std::pow(worthwhile, n_added))
        best = beam.front();
      else if (n_added == 2)
        break;
    }
  return best;
}
} // namespace

Fit
fit_material(const std::vector<OpticalSample> &samples,
             const double tolerance,
             const unsigned int max_terms)
{
  const auto is_usable = [](const OpticalSample &sample) {
    return sample.omega > 0 && std::isfinite(sample.omega + std::abs(sample.epsilon));
  };
  if (samples.empty() || !std::all_of(samples.begin(), samples.end(), is_usable))
    throw std::invalid_argument("A fit needs finite samples at positive frequencies.");

  std::vector<OpticalSample> sorted = samples;
  std::stable_sort(
    sorted.begin(), sorted.end(),
    [](const OpticalSample &a, const OpticalSample &b) { return a.omega < b.omega; });
  const Problem problem(sorted, tolerance);
  const Model model = search(problem, max_terms);
  return {problem.material(model), model.misfit};
}
} // namespace Polariton::internal
