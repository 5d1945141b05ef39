#ifndef polariton_material_fit_problem_h
#define polariton_material_fit_problem_h

#include "material/fit.h"
#include "material/fit_model.h"

namespace Polariton::internal::Fitting
{
/// What the samples suggest for a frequency between them.
struct Guide
{
  double omega;
  std::complex<double> epsilon;
  double weight;
  double loss_weight;
};

/// Fits models with a given list of terms to the samples.
class Problem
{
public:
  /// The samples must be in ascending order.
  Problem(const std::vector<OpticalSample> &samples, double tolerance);

  /// The number of parameters of a model.
  [[nodiscard]] std::size_t
  n_parameters(const Model &model) const;

  /// Whether the samples determine a model. Even one sample of a metal needs a Drude term.
  [[nodiscard]] bool
  determines(const Model &model) const;

  /// Whether a model has loss if the samples have.
  [[nodiscard]] bool
  keeps_loss(const Model &model) const;

  /// Whether a model is within both tolerances.
  [[nodiscard]] bool
  is_accurate(const Model &model) const;

  /// This problem with a ceiling on the loss at each sample: a few times the sum of the measured
  /// loss and that of a tangent which is @p floor times the largest.
  [[nodiscard]] Problem
  with_ceiling(double floor) const;

  /// This problem with the condition that the model has some of the loss of the most lossy sample.
  [[nodiscard]] Problem
  demanding_loss() const;

  /// This problem with @p factor times the weight on the misfit of the loss.
  [[nodiscard]] Problem
  with_loss_emphasis(double factor) const;

  /// What ranks models of equally many terms. Near-ties go to the simpler kinds of term.
  [[nodiscard]] double
  score(const Model &model) const;

  /// The frequency of the sample that the model misses most.
  [[nodiscard]] double
  worst_frequency(const Model &model) const;

  /// The model with the best strengths for its poles; its misfit is infinite if that fails.
  [[nodiscard]] Model
  with_best_strengths(Model model) const;

  /// The model after at most @p n_steps Levenberg-Marquardt steps.
  [[nodiscard]] Model
  refined(Model model, unsigned int n_steps) const;

  /// The model without the gain that slipped between the frequencies at which it was forbidden.
  [[nodiscard]] Model
  made_passive(Model model) const;

  /// The model in the units of the caller.
  [[nodiscard]] Material
  material(const Model &model) const;

  const double tolerance;
  const double loss_tolerance;
  const bool lossless;
  const Basis basis;

private:
  /// A sample with what the objective needs of it. The weights turn sums into means.
  struct Point : OpticalSample
  {
    double weight;
    double loss_weight;
    double loss_penalty_weight;
    double strength_weight;
  };

  static std::vector<Point>
  weigh(const std::vector<OpticalSample> &samples);

  static Vector
  frequencies(const std::vector<OpticalSample> &samples);

  /// The unit of the penalties.
  [[nodiscard]] double
  scale(const Model &model) const;

  /// Set the misfits, the error and the penalty.
  void
  assess(Model &model) const;

  /// The rows whose squared residuals add up to the cost.
  Matrix
  equations(Linearization &linear, double scale) const;

  /// The conditions on the strengths. Vacuum meets them all, unless loss is demanded.
  Matrix
  inequalities(Linearization &linear, const Model &model) const;

  /// One Gauss-Newton step for the poles, which is shorter for a larger @p restraint.
  [[nodiscard]] Model
  stepped(Model model, double restraint) const;

  /// The local minima of the loss that are negative or too close to it.
  [[nodiscard]] Vector
  find_dips(const Model &model) const;

  double unit;

  /// What the misfit of the loss is multiplied by in the error.
  double loss_emphasis;

  std::vector<Point> points;
  std::vector<Guide> guides;
  double peak_tangent;

  /// The sample at which the model must have loss, if any.
  std::optional<OpticalSample> lossy_sample;

  /// The loss tangent that the ceiling adds to the measured one, if there is a ceiling.
  std::optional<double> ceiling_floor;
};
} // namespace Polariton::internal::Fitting

#endif
