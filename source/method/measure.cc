#include "method/measure.h"

#include "base/text.h"

#include <set>

namespace Polariton::internal
{
namespace
{
struct Probes : Measure
{
  explicit Probes(const Problem &problem)
    : Measure(Needs::response_or_gauge, problem.probes)
  {
  }

  Rows
  evaluate(const Problem &problem,
           const Response & /*response*/,
           const Fields &fields) const override
  {
    std::vector<Amplitude> electric(fields.size());
    std::transform(fields.begin(), fields.end(), electric.begin(),
                   [](const FieldValue &value) { return value.field; });
    return probe_rows(electric, axes_of(*problem.source, problem.scene.dim));
  }
};

/// The public interface's view of a measure.
struct ObservableMeasure : Measure
{
  explicit ObservableMeasure(std::unique_ptr<const Observable> own)
    : Measure(Needs::fields, own->points())
    , plugin(std::move(own))
  {
  }

  Rows
  evaluate(const Problem &problem, const Response &response, const Fields &fields) const override
  {
    ASSERT(fields.size() == points.size());
    std::vector<HarmonicField> harmonic(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i)
      harmonic[i] = problem.harmonic_field(fields[i], points[i], response.omega);
    return {{name, plugin->evaluate(response.omega, harmonic)}};
  }

  std::unique_ptr<const Observable> plugin;
};

void
add_observables(const Problem &problem, std::vector<std::shared_ptr<const Measure>> &measures)
{
  const Section section = problem.root.subsection("Observables");
  if (!section.has("Names"))
    return;
  std::vector<std::string> names;
  for (const auto &entry : Registry<Observable>::entries())
    names.push_back(entry.first);
  if (names.empty())
    section.refuse("Names",
                   "no observable is loaded. Name its library in 'Additional shared libraries'.");
  const std::vector<unsigned int> chosen = section.choices("Names", names);
  for (const unsigned int number : std::set<unsigned int>(chosen.begin(), chosen.end()))
    {
      const std::string &name = names[number];
      const auto measure = std::make_shared<ObservableMeasure>(
        Registry<Observable>::entries().at(name).create(section.subsection(section_name(name))));
      measure->name = name;
      measures.push_back(measure);
      for (const Position &point : measure->points)
        for (int axis = 0; axis < 3; ++axis)
          if (!std::isfinite(point[axis]) || (axis >= problem.scene.dim && point[axis] != 0))
            section.refuse("Names",
                           in_quotes(name) + " asks for a point that does not lie in the " +
                             std::to_string(problem.scene.dim) + " dimensions of this scene.");
    }
}

/// Whether a table or a file of the second release has this name, or could have.
bool
is_name_of_output(const std::string &stem)
{
  const std::string first = stem.substr(0, stem.find('-'));
  return contains(
    " amplitudes bodies checkpoint convergence far fields geometry history layers map maps "
    "material mesh orders outlines parameters probe probes resonances spectrum summary sweep ",
    " " + first + " ");
}
} // namespace

void
declare_measures(const Section &root)
{
  std::string description = "Plugins that derive from `Polariton::Observable`, separated by "
                            "commas. Each writes a table of its name.";
  for (const auto &[name, entry] : Registry<Observable>::entries())
    description += " `" + name + "`: " + entry.description;
  root.subsection("Observables").declare("Names", "", description);
  Registry<Observable>::declare_all(root.subsection("Observables"));
  for (const auto &[name, kind] : MeasureKind::all())
    kind.declare(root);
}

std::vector<std::shared_ptr<const Measure>>
read_measures(const Problem &problem)
{
  std::vector<std::shared_ptr<const Measure>> measures;
  if (!problem.probes.empty())
    measures.push_back(std::make_shared<Probes>(problem));
  add_observables(problem, measures);
  for (const auto &[name, kind] : MeasureKind::all())
    if (const std::shared_ptr<Measure> measure = kind.create(problem))
      {
        measure->name = name;
        measures.push_back(measure);
      }
  return measures;
}

Rows
body_rows(const Scene &scene, const Response &response, const double power, const std::string &unit)
{
  Rows rows;
  for (std::size_t b = 0; b < scene.bodies.size() && !scene.is_grating(); ++b)
    rows[Tables::bodies].emplace_back("A_" + std::to_string(b + 1) + "_" + scene.bodies[b].name +
                                        unit,
                                      response.absorbed[b] / power);
  return rows;
}
} // namespace Polariton::internal

bool
Polariton::register_observable(
  const std::string &name,
  const std::string &description,
  const std::function<void(const Section &)> &declare_parameters,
  const std::function<std::unique_ptr<Observable>(const Section &)> &create)
{
  using Plugins = internal::Registry<Observable>;
  return !name.empty() && name[0] != '.' && !internal::is_name_of_output(name) &&
         Plugins::entries()
           .emplace(name, Plugins::Entry{description, declare_parameters, create})
           .second;
}
