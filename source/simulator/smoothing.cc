#include "simulator/smoothing.h"

#include "simulator/refinement.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// No result is taken to change by more than this times the outline's shift over its size.
constexpr double greatest_sensitivity = 1000;

/// A cubic spline moves a wave by (kh)⁴/720, and the default smoothing by (kh)⁴/16.
constexpr double spline_over_smoothing = 16. / 720;
constexpr double margin = 1.5;
constexpr int most_halvings = 3;

class Resmoothed : public TabulatedShape
{
public:
  Resmoothed(std::shared_ptr<const Shape> shape, const double factor)
    : shape(std::move(shape))
    , factor(factor)
  {
    has_default_smoothing = true;
  }

  std::array<double, 2>
  point(const double t) const override
  {
    return shape->point(t);
  }

  double
  smoothing() const override
  {
    return factor * shape->smoothing();
  }

private:
  std::shared_ptr<const Shape> shape;
  double factor;
};

bool
has_default_smoothing(const Body &body)
{
  const auto *const shape = dynamic_cast<const TabulatedShape *>(body.shape.get());
  return shape != nullptr && shape->has_default_smoothing;
}

Problem
resmoothed(Problem problem, const double factor)
{
  for (Body &body : problem.scene.bodies)
    if (has_default_smoothing(body))
      {
        body.shape = std::make_shared<Resmoothed>(body.shape, factor);
        body.outline = Outline::of(body.shape).moved(std::polar(1., body.rotation), body.centre);
      }
  return problem;
}

/// How far the smoothing moves an outline, over its thickness. Noise averages out within each
/// stretch.
double
relative_shift(const Problem &problem)
{
  constexpr int n_stretches = 24;
  constexpr int n_points = 41;
  double largest = 0;
  for (const Body &body : problem.scene.bodies)
    if (has_default_smoothing(body))
      {
        const auto point = points_of(body.shape);
        std::array<double, n_stretches> sums = {};
        for (int i = 0; i < n_stretches * n_points; ++i)
          sums[i / n_points] += body.outline.distance(
            body.centre + std::polar(1., body.rotation) * point(1. * i / (n_stretches * n_points)));
        double mean = 0;
        for (const double sum : sums)
          mean += std::abs(sum) / (n_stretches * n_points);
        largest = std::max(largest, mean / body.outline.mean_thickness());
      }
  return largest;
}

/// The error of the less smoothed of two, if it goes as the shift.
double
error_from(const double change, const double shift, const double larger_shift)
{
  constexpr double least_share = 1 / 15.;
  constexpr double greatest_share = 2;
  return std::min(margin * change *
                    std::clamp(shift / std::abs(larger_shift - shift), least_share, greatest_share),
                  greatest_sensitivity * shift);
}
} // namespace

double
settle_smoothing(Problem &problem,
                 std::unique_ptr<Method> &method,
                 const std::function<std::unique_ptr<Method>(const Problem &)> &create,
                 Supervisor &supervisor)
{
  const std::optional<double> accuracy =
    problem.accuracy ? problem.accuracy : method->usual_accuracy();
  double shift = accuracy ? relative_shift(problem) : 0;
  if (!accuracy || greatest_sensitivity * shift < *accuracy / 10)
    return greatest_sensitivity * shift;

  // Only one solve at a time can have its state in the checkpoint.
  const auto coarsest_of = [&](const Problem &other, const std::string &ending) {
    Supervisor aside = supervisor;
    aside.name += ending;
    aside.saves_state = false;
    return solve_level(other, *create(other), aside, 0);
  };
  Results results = solve_level(problem, *method, supervisor, 0);
  double error = greatest_sensitivity * shift;
  double of_spline = 0;
  try
    {
      const Problem smoother = resmoothed(problem, 2);
      error = error_from(change_between(coarsest_of(smoother, " smoother"), results), shift,
                         relative_shift(smoother));
      of_spline = spline_over_smoothing * error;
      for (int halving = 0;
           halving < most_halvings && error > std::max(*accuracy / 4, of_spline / 2); ++halving)
        {
          const Problem sharper = resmoothed(problem, 0.5);
          const Results before = std::exchange(results, coarsest_of(sharper, " sharper"));
          const double larger_shift = std::exchange(shift, relative_shift(sharper));
          error = error_from(change_between(before, results), shift, larger_shift);
          method.reset();
          problem.scene = sharper.scene;
          method = create(problem);
          supervisor.name += " sharper";
        }
    }
  catch (const InputError &) // the method cannot take that outline, so the last error stands
    {
    }
  return error + of_spline;
}
} // namespace Polariton::internal
