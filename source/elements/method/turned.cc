#include "elements/method/turned.h"

#include "postprocess/pictures.h"

namespace Polariton::internal::Elements
{
namespace
{
Position
moved(const Position &point, const Position &way)
{
  return {{point[0] + way[0], point[1] + way[1], point[2] + way[2]}};
}

class TurnedSolution : public Solution
{
public:
  TurnedSolution(const TurnedProblem &turn, std::unique_ptr<Solution> own)
    : turn(turn)
    , inner(std::move(own))
  {
    summary = inner->summary;
  }

  Response
  response(const double omega) const override
  {
    Response result = inner->response(omega);
    result.currents.frame = turn.frame;
    return result;
  }

  std::vector<FieldValue>
  watched(const double omega) const override
  {
    return turned_back(inner->watched(omega));
  }

  std::vector<Complex>
  signals(const double omega) const override
  {
    return inner->signals(omega);
  }

  std::vector<FieldValue>
  field_at(const double omega, const std::vector<Position> &points) const override
  {
    return turned_back(inner->field_at(omega, turn.turned(points)));
  }

  CellBlocks
  cell_blocks(const std::optional<double> omega) const override
  {
    CellBlocks result = inner->cell_blocks(omega);
    for (Position &point : result.points)
      point = moved(turn.centre, turn.frame.out_of(displacement(turn.centre, point)));
    result.fields = turned_back(std::move(result.fields));
    return result;
  }

private:
  std::vector<FieldValue>
  turned_back(std::vector<FieldValue> values) const
  {
    for (FieldValue &value : values)
      value = {turn.frame.out_of(value.field), turn.frame.out_of(value.curl)};
    return values;
  }

  const TurnedProblem &turn;
  std::unique_ptr<Solution> inner;
};

std::optional<Position>
common_centre_of_spheres(const Scene &scene)
{
  const auto is_concentric = [&](const Body &body) {
    return body.form == Body::Form::revolved && body.shape_name == "sphere" &&
           body.centre == scene.bodies[0].centre && body.axis == scene.bodies[0].axis;
  };
  if (!scene.has_lone_bodies() || !scene.host.faces.empty() ||
      !std::all_of(scene.bodies.begin(), scene.bodies.end(), is_concentric))
    return std::nullopt;
  const Body &first = scene.bodies[0];
  return Position{{first.centre.real(), first.axis.real(), first.axis.imag()}};
}
} // namespace

std::unique_ptr<const TurnedProblem>
TurnedProblem::of(const Problem &problem)
{
  const std::optional<Position> centre = common_centre_of_spheres(problem.scene);
  if (!centre || !problem.dipole())
    return nullptr;
  const Position way = displacement(*centre, problem.dipole()->position);
  if (way[1] == 0 && way[2] == 0)
    return nullptr;
  const double distance = std::sqrt(dot(way, way));
  auto result = std::make_unique<TurnedProblem>(TurnedProblem{
    problem, *centre, Frame::along({{way[0] / distance, way[1] / distance, way[2] / distance}})});

  // The domain must hold all that the user's would.
  Problem &own = result->problem;
  own.measures.clear();
  own.probes = problem.points_to_cover();
  const std::array<Position, 2> box = box_to_show(problem);
  for (int corner = 0; corner < 8 && !problem.map_frequencies.empty(); ++corner)
    own.probes.push_back({{box[corner % 2][0], box[corner / 2 % 2][1], box[corner / 4][2]}});
  own.probes = result->turned(own.probes);

  auto dipole = std::make_shared<Dipole>(*problem.dipole());
  dipole->position = moved(*centre, {{distance, 0, 0}});
  dipole->moment = result->frame.into(dipole->moment);
  own.source = dipole;
  return result;
}

std::vector<Position>
TurnedProblem::turned(std::vector<Position> points) const
{
  // A probe on the dipole must stay exactly there.
  const Position &dipole = problem.dipole()->position;
  for (Position &point : points)
    {
      point = moved(centre, frame.into(displacement(centre, point)));
      if (const Position way = displacement(dipole, point);
          dot(way, way) < 1e-24 * square(dipole[0] - centre[0]))
        point = dipole;
    }
  return points;
}

std::unique_ptr<Solution>
TurnedProblem::turned_back(std::unique_ptr<Solution> solution) const
{
  return std::make_unique<TurnedSolution>(*this, std::move(solution));
}
} // namespace Polariton::internal::Elements
