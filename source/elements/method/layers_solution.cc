#include "elements/method/solution.h"
#include "postprocess/pictures.h"

namespace Polariton::internal::Elements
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
    const HostWave wave = HostWave::of(*problem.light->wave, host, omega);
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
    const HostWave wave = HostWave::of(*problem.light->wave, host, omega);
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
        const HostWave wave =
          HostWave::of(*problem.light->wave, host, omega.value_or(problem.band->lowest));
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
} // namespace

std::unique_ptr<Solution>
solution_of_layers(const Problem &problem, const std::vector<Position> &watched)
{
  return std::make_unique<LayersSolution>(problem, watched);
}
} // namespace Polariton::internal::Elements
