#include "layers/transfer_matrix.h"

#include "analytic/closed_forms.h"
#include "harmonic/harmonic_method.h"
#include "method/measure.h"
#include "postprocess/pictures.h"

namespace Polariton::internal
{
namespace
{
class LayersSolution : public Solution
{
public:
  LayersSolution(const Problem &problem, std::vector<Position> points)
    : problem(problem)
    , host(problem.scene.host)
    , points(std::move(points))
  {
  }

  Response
  response(const double omega) const override
  {
    return {omega};
  }

  std::vector<FieldValue>
  watched(const double omega) const override
  {
    return field_at(omega, points);
  }

  std::vector<Complex>
  signals(const double omega) const override
  {
    const HostWave wave = problem.wave()->in(host, omega);
    std::vector<Complex> values;
    for (unsigned int face = 0; face < host.faces.size(); ++face)
      {
        const auto [field, curl] = wave.profile(host.faces[face], face);
        values.insert(values.end(), {field[1], field[2], curl[1] / omega, curl[2] / omega});
      }
    return values;
  }

  std::vector<FieldValue>
  field_at(const double omega, const std::vector<Position> &places) const override
  {
    const HostWave wave = problem.wave()->in(host, omega);
    std::vector<FieldValue> values(places.size());
    std::transform(places.begin(), places.end(), values.begin(),
                   [&](const Position &place) { return wave.at(place, host.layer_at(place[0])); });
    return values;
  }

  /// One for each layer.
  CellBlocks
  cell_blocks(const std::optional<double> omega) const override
  {
    const int dim = problem.scene.dim;
    CellBlocks result = {dim == 1 ? 256 : dim == 2 ? 64 : 24};
    const int n = result.n_subdivisions + 1;
    const std::array<Position, 2> box = box_to_show(problem);
    for (unsigned int layer = 0; layer < host.materials.size(); ++layer)
      {
        auto [lower, upper] = box;
        lower[0] = layer > 0 ? host.faces[layer - 1] : lower[0];
        upper[0] = layer < host.faces.size() ? host.faces[layer] : upper[0];
        result.materials.push_back(host.materials[layer]);
        const HostWave wave = problem.wave()->in(host, omega.value_or(problem.band->lowest));
        for (int number = 0; number < std::pow(n, dim); ++number)
          {
            Position &point = result.points.emplace_back();
            for (int axis = 0, rest = number; axis < dim; ++axis, rest /= n)
              point[axis] = lower[axis] + (upper[axis] - lower[axis]) * (rest % n) / (n - 1);
            if (omega)
              result.fields.push_back(wave.at(point, layer));
          }
      }
    return result;
  }

private:
  const Problem &problem;
  const Host &host;
  std::vector<Position> points;
};

/// R, T, A, the amplitudes and the absorption of each layer.
struct StackPowers : Measure
{
  StackPowers()
    : Measure(Needs::response_or_gauge)
  {
  }

  static bool
  applies(const Problem &problem)
  {
    return is_for_transfer_matrix(problem);
  }

  Rows
  evaluate(const Problem &problem,
           const Response &response,
           const Fields & /*fields*/) const override
  {
    return closed_form(problem.scene, *problem.source, {}, response.omega);
  }
};

const bool registered = register_measure<StackPowers>("layers");

class TransferMatrix : public HarmonicMethod
{
public:
  TransferMatrix(const Problem &problem, const Surroundings &surroundings)
    : HarmonicMethod(problem, surroundings)
    , solution(problem, watched)
  {
  }

  std::string
  describe(bool /*thorough*/) const override
  {
    return "The field of bare layers is known in closed form at each frequency.";
  }

  std::optional<double>
  usual_accuracy() const override
  {
    return 1e-3;
  }

  bool
  is_exact() const override
  {
    return true;
  }

  double
  error_over_change(unsigned int /*level*/) const override
  {
    return 0;
  }

  std::size_t
  n_nodes() const override
  {
    return 0;
  }

  void
  write_mesh() const override
  {
    write("mesh", solution.cell_blocks(std::nullopt), std::nullopt);
  }

private:
  Summary
  find_solutions(unsigned int /*level*/, const Supervisor & /*supervisor*/) override
  {
    return {};
  }

  const Solution &
  solution_at(double /*omega*/) const override
  {
    return solution;
  }

  LayersSolution solution;
};
} // namespace

bool
is_for_transfer_matrix(const Problem &problem)
{
  return problem.scene.is_stack() && problem.wave() != nullptr;
}

MethodKind
transfer_matrix()
{
  constexpr double seconds_for_frequency = 1e-5;
  return {"elements", "transfer matrix",
          [](const Problem &problem) {
            return seconds_for_frequency * static_cast<double>(problem.frequencies.size());
          },
          [](const Problem &problem, const Surroundings &surroundings) {
            return std::make_unique<TransferMatrix>(problem, surroundings);
          }};
}
} // namespace Polariton::internal
