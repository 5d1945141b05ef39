// For fixed poles, the permittivity is linear in the strengths, and so are the conditions for
// passivity and the bounds on the loss. The best strengths therefore solve a least-squares problem
// with linear inequalities, which weighs the errors of epsilon and of the loss together.
// Levenberg-Marquardt steps under the same inequalities move the poles, and a beam search adds one
// term at a time.

#include "material/fit.h"

#include "material/fit_loss.h"
#include "material/fit_problem.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace Polariton::internal
{
namespace
{
using namespace Fitting;

/// Short of the tolerances, each term must earn its cost in every time step.
constexpr double worthwhile = 0.93;

/// Whether two models have the same kinds of term and fit so alike that they are the same minimum.
bool
alike(const Model &a, const Model &b)
{
  const auto same_kind = [](const Term &s, const Term &t) { return s.kind == t.kind; };
  return std::abs(a.error - b.error) <= 0.005 * a.error &&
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

/// The first of the models that is within the tolerances.
std::optional<Model>
first_accurate(const Problem &problem, const std::vector<Model> &models)
{
  for (const Model &model : models)
    if (problem.is_accurate(model))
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

/**
 * The model under the lowest ceiling on its loss that costs it next to nothing. This keeps
 * transparent parts of the band clear far below the floor of the misfit. Imposed during the search,
 * the ceiling would forbid each single term of an edge, whose wings cancel only in the sum.
 */
Model
cleared(const Problem &problem, const Model &model)
{
  constexpr double affordable = 1.05;
  Model best = model;
  Model trial = model;
  for (const double floor : {1e-2, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6})
    {
      const Problem capped = problem.with_ceiling(floor);
      trial = capped.made_passive(capped.refined(capped.with_best_strengths(std::move(trial)), 20));
      if (trial.error == infinity)
        break;
      const bool is_close =
        trial.misfit <= std::max(problem.tolerance, affordable * model.misfit) &&
        trial.loss_misfit <= std::max(problem.loss_tolerance, affordable * model.loss_misfit);
      if (problem.keeps_loss(trial) &&
          (problem.is_accurate(model) ? problem.is_accurate(trial) : is_close))
        best = trial;
    }
  return best;
}

struct Outcome
{
  Model model;
  bool ran_out_of_terms;
};

Outcome
search(const Problem &problem, const unsigned int max_terms)
{
  // An edge takes several terms before any of them helps.
  constexpr std::size_t patience = 3;

  Model best = problem.with_best_strengths({});
  if (problem.is_accurate(best))
    return {best, false};

  std::vector<Model> beam = {best};
  for (unsigned int n = 1; n <= max_terms; ++n)
    {
      beam = explore(problem, extensions(problem, beam));
      if (const std::optional<Model> model = first_accurate(problem, beam))
        return {pruned(problem, *model), false};
      if (beam.empty())
        return {best, false};

      const std::size_t n_added = n - best.terms.size();
      if (beam.front().error < best.error * std::pow(worthwhile, n_added))
        best = beam.front();
      else if (n_added >= patience)
        return {best, false};
    }

  // The early terms were chosen without the later ones, so try to exchange one.
  const bool terms_helped = best.terms.size() + 2 > max_terms;
  for (unsigned int round = 0; round < 2 && max_terms > 1 && terms_helped; ++round)
    {
      beam = explore(problem, extensions(problem, explore(problem, reductions(beam.front()))));
      if (const std::optional<Model> model = first_accurate(problem, beam))
        return {pruned(problem, *model), false};
      if (beam.empty() || beam.front().error >= worthwhile * best.error)
        break;
      best = beam.front();
    }

  // More terms are no remedy if the last two did nothing, unless there were too few for an edge.
  return {best, terms_helped || max_terms < patience};
}

/// The outcome of a search or, if it falls short, that of a second along another path.
Outcome
search_twice(const Problem &problem, const unsigned int max_terms)
{
  Outcome first = search(problem, max_terms);
  const bool lost = !problem.keeps_loss(first.model);
  if (problem.lossless || (problem.is_accurate(first.model) && !lost))
    return first;

  // Where each single term does more harm than good, the search must be made to start on the loss.
  if (lost || first.model.loss_misfit > loss_misfit_limit / 2)
    {
      const Outcome second = search(problem.demanding_loss(), max_terms);
      return second.model.error < (lost ? infinity : worthwhile * first.model.error) ? second
                                                                                     : first;
    }

  // Otherwise the loss may have taken the terms that the real part needs.
  constexpr double lesser_emphasis = 0.2;
  if (!first.ran_out_of_terms)
    return first;
  Outcome second = search(problem.with_loss_emphasis(lesser_emphasis), max_terms);
  if (!problem.is_accurate(second.model))
    {
      const std::vector<Model> models = explore(problem, {second.model});
      if (models.empty() || models.front().error >= worthwhile * first.model.error)
        return first;
      second = {models.front(), !problem.is_accurate(models.front())};
    }
  return problem.keeps_loss(second.model) ? second : first;
}

/// The samples in ascending order.
std::vector<OpticalSample>
checked_and_sorted(std::vector<OpticalSample> samples)
{
  const auto is_usable = [](const OpticalSample &sample) {
    return sample.omega > 0 && std::isfinite(sample.omega + std::abs(sample.epsilon));
  };
  if (samples.empty() || !std::all_of(samples.begin(), samples.end(), is_usable))
    throw std::invalid_argument("A fit needs finite samples at positive frequencies.");

  std::stable_sort(
    samples.begin(), samples.end(),
    [](const OpticalSample &a, const OpticalSample &b) { return a.omega < b.omega; });
  return samples;
}
} // namespace

double
default_tolerance(const std::vector<OpticalSample> &samples, const bool is_formula)
{
  constexpr double for_formula = 1e-4;
  constexpr double for_transparent = 1e-3;
  constexpr double for_opaque = 0.015;

  // Over one absorption length, the phase errs by the misfit times n / 4k.
  constexpr double per_extinction = 0.04;

  if (is_formula && largest_tangent(samples) <= for_formula)
    return for_formula;
  double tolerance = for_opaque;
  for (const OpticalSample &sample : samples)
    {
      const std::complex<double> index =
        std::sqrt(std::complex(sample.epsilon.real(), loss(sample)));
      if (per_extinction * index.imag() < tolerance * index.real())
        tolerance = per_extinction * index.imag() / index.real();
    }
  return std::max(tolerance, for_transparent);
}

Fit
assess_fit(const Material &material, const std::vector<OpticalSample> &samples)
{
  const std::vector<OpticalSample> sorted = checked_and_sorted(samples);
  const LossMeasure measure(sorted);
  double square = 0;
  double loss_square = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i)
    {
      const std::complex<double> epsilon = material.epsilon(sorted[i].omega);
      square += std::norm((epsilon - sorted[i].epsilon) / magnitude(sorted[i]));
      loss_square += std::norm((epsilon.imag() - loss(sorted[i])) / measure.scales[i]);
    }
  const auto n = static_cast<double>(sorted.size());
  return {material, std::sqrt(square / n), measure.mean * std::sqrt(loss_square), false};
}

namespace
{
/// The material whose ε - 1 is @p factor times this one's.
Material
with_contrast_times(Material material, const double factor)
{
  material.permittivity = 1 + factor * (material.permittivity - 1);
  material.conductivity *= factor;
  for (Material::Drude &term : material.drude_terms)
    term.plasma *= std::sqrt(factor);
  for (Material::Lorentz &term : material.lorentz_terms)
    term.strength *= factor;
  for (Material::Debye &term : material.debye_terms)
    term.strength *= factor;
  for (Material::CriticalPoint &term : material.critical_point_terms)
    term.amplitude *= factor;
  return material;
}
} // namespace

Fit
fit_material(const std::vector<OpticalSample> &samples,
             const double tolerance,
             const unsigned int max_terms)
{
  // For X-rays all depends on how far ε lies below 1, so that is magnified for the fit.
  constexpr double weak_contrast = 0.1;
  double contrast = 0;
  for (const OpticalSample &sample : samples)
    contrast = std::max(contrast, sample.epsilon.real() < 1 ? std::abs(sample.epsilon - 1.) : 1);
  if (contrast > 0 && contrast < weak_contrast)
    {
      const double gain = 3 * weak_contrast / contrast;
      std::vector<OpticalSample> magnified = samples;
      for (OpticalSample &sample : magnified)
        sample.epsilon = 1. + gain * (sample.epsilon - 1.);
      Fit fit = fit_material(magnified, tolerance, max_terms);
      fit.material = with_contrast_times(fit.material, 1 / gain);
      return fit;
    }

  const Problem problem(checked_and_sorted(samples), tolerance);
  const auto [model, ran_out_of_terms] = search_twice(problem, max_terms);
  Fit fit =
    assess_fit(problem.material(problem.lossless ? model : cleared(problem, model)), samples);
  fit.ran_out_of_terms = ran_out_of_terms;
  return fit;
}
} // namespace Polariton::internal
